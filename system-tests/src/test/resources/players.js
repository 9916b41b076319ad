// Drives hls.js, dash.js and Shaka Player through one interface, and reports what the video element really did.
const video = document.querySelector('video');
const errors = [];
const cues = () => [...video.textTracks].flatMap((track) => [...(track.cues ?? [])]);
// A live stream's server goes away on purpose, so there only an error that stops the player counts.
let watching = false;
let playing = '';
video.addEventListener('error', () => errors.push(`element: ${video.error.message}`));

async function until(what, condition) {
  const deadline = performance.now() + 30000;
  while (!condition()) {
    if (errors.length || performance.now() > deadline) {
      const buffered = Array.from({length: video.buffered.length}, (_, i) => [video.buffered.start(i), video.buffered.end(i)]);
      throw new Error(`${playing} waiting for ${what} at ${video.currentTime} of ${video.duration}, height ${video.videoHeight}, `
        + `buffered ${JSON.stringify(buffered)}: ${errors.join('; ')}`);
    }
    await new Promise((resume) => setTimeout(resume, 20));
  }
}

const players = {
  async hls(url) {
    const hls = new Hls();
    hls.on(Hls.Events.ERROR, (event, error) => {
      if (watching && error.fatal && error.type === Hls.ErrorTypes.NETWORK_ERROR) {
        // It never retries a refused connection by itself.
        setTimeout(() => hls.startLoad(), 1000);
        return;
      }
      // A stall is the test machine's doing. "No progress" comes with any MPEG-TS that has B-frames, FFmpeg's too.
      if (error.fatal || (!watching && !/buffer(Stalled|SeekOver|Nudge|AppendNoProgress)|aborted/i.test(error.details))) {
        errors.push(`${error.details} ${error.error?.message}`);
      }
    });
    hls.loadSource(url);
    hls.attachMedia(video);
    await until('the manifest', () => hls.levels.length);
    return {
      heights: () => hls.levels.map((level) => level.height).filter(Boolean),
      choose: (height) => { hls.currentLevel = hls.levels.findIndex((level) => level.height === height); },
      languages: () => hls.audioTracks.map((track) => track.lang),
      showText: () => { hls.subtitleTrack = 0; },
    };
  },

  async dash(url) {
    const player = dashjs.MediaPlayer().create();
    let ready = false;
    player.updateSettings({streaming: {text: {defaultEnabled: false}, abr: {autoSwitchBitrate: {video: false}}}});
    player.on('error', (event) => errors.push(JSON.stringify(event.error)));
    player.on('streamInitialized', () => { ready = true; });
    player.initialize(video, url, false);
    await until('the manifest', () => ready);
    const rungs = () => player.getRepresentationsByType('video');
    return {
      heights: () => rungs().map((rung) => rung.height),
      choose: (height) => player.setRepresentationForTypeById('video', rungs().find((rung) => rung.height === height).id, true),
      languages: () => player.getTracksFor('audio').map((track) => track.lang),
      showText: () => player.setTextTrack(0),
    };
  },

  async shaka(url, options) {
    const player = new shaka.Player();
    await player.attach(video);
    player.configure({abr: {enabled: false}, textDisplayFactory: () => new shaka.text.NativeTextDisplayer(player), ...options});
    player.addEventListener('error', ({detail}) => {
      // It calls a failed request critical before it decides to try again.
      if (!watching || detail.category !== shaka.util.Error.Category.NETWORK) {
        errors.push(JSON.stringify(detail));
      }
    });
    await player.load(url).catch((error) => { throw new Error(error.stack ?? JSON.stringify(error)); });
    return {
      heights: () => player.getVideoTracks().map((track) => track.height),
      choose: (height) => player.selectVideoTrack(player.getVideoTracks().find((track) => track.height === height), true),
      languages: () => player.getAudioTracks().map((track) => track.language),
      showText: async () => {
        player.selectTextTrack(player.getTextTracks()[0]);
        // In DASH, a seek now could abort the text's init segment, which it never asks for again.
        if (url.endsWith('.mpd')) {
          await until('the first cue', () => cues().length);
        }
      },
    };
  },
};

async function seek(time) {
  video.currentTime = time;
  await until(`a seek to ${time}`, () => !video.seeking && video.readyState >= 2);
}

async function playFromTheStart() {
  await seek(0.2);
  await video.play();
}

async function exercise({player, url, options, text}) {
  playing = `${player} ${url}`;
  const control = await players[player](url, JSON.parse(options));
  await video.play();
  await until('playback', () => video.currentTime > 0.3);
  const report = {duration: video.duration, languages: control.languages(), heights: []};

  // Before the changes of quality, which load video anew: in HLS, Shaka holds cues back until it next appends video.
  if (text) {
    video.pause();
    await seek(0.2);
    await control.showText();
  }
  for (const height of [...new Set(control.heights())].sort((a, b) => b - a)) {
    control.choose(height);
    await playFromTheStart();
    await until(`height ${height}`, () => video.videoHeight === height || video.ended);
    // On a busy machine, a short clip can play out in the old quality before hls.js has replaced it.
    if (video.videoHeight !== height) {
      await playFromTheStart();
      await until(`height ${height} on a second pass`, () => video.videoHeight === height);
    }
    report.heights.push(video.videoHeight);
  }
  if (text) {
    await seek(0.2);
    await until('a cue', () => cues().length);
    report.cue = {start: cues()[0].startTime, text: cues()[0].text};
  }

  // A short clip plays through every segment, and a long one seeks far past its buffer. Then both seek back a little.
  // (dash.js stalls on anyone's streams if a seek forward is at once followed by one back.)
  video.playbackRate = 4;
  for (const from of [video.duration > 30 ? video.duration - 5 : 0.2, video.duration - 1]) {
    await seek(from);
    await video.play();
    await until('the end', () => video.ended);
  }
  return JSON.stringify({...report, endedAt: video.currentTime, audioBytes: video.webkitAudioDecodedByteCount, errors});
}

async function watch({player, url}) {
  watching = true;
  playing = `${player} ${url}`;
  // In HLS, Shaka closes the gap that an outage leaves but moves its window on by the clock, so it needs a wide one.
  await players[player](url, url.endsWith('m3u8') ? {manifest: {availabilityWindowOverride: 60}} : {});
  video.play();
}

async function playsAt(height) {
  await until(`height ${height}`, () => video.videoHeight === height);
  const frames = video.getVideoPlaybackQuality().totalVideoFrames;
  const sound = video.webkitAudioDecodedByteCount;
  await until('more of it', () => video.getVideoPlaybackQuality().totalVideoFrames > frames + 15
    && video.webkitAudioDecodedByteCount > sound);
}
