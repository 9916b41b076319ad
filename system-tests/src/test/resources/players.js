// Drives hls.js, dash.js and Shaka Player through one interface, and reports what the video element really did.
const video = document.querySelector('video');
const errors = [];
const cues = () => [...video.textTracks].flatMap((track) => [...(track.cues ?? [])]);
// A live stream's server goes away on purpose, so there only an error that stops the player counts.
let watching = false;
let playing = '';
// How many seconds ahead each player loads a file. A longer one is never in the buffer whole.
const AHEAD = 20;
let source;
let appends = 0;
const {addSourceBuffer} = MediaSource.prototype;
MediaSource.prototype.addSourceBuffer = function (type) {
  source = this;
  return addSourceBuffer.call(this, type);
};
const {appendBuffer} = SourceBuffer.prototype;
SourceBuffer.prototype.appendBuffer = function (data) {
  appends++;
  appendBuffer.call(this, data);
};
const buffered = () => Array.from({length: video.buffered.length}, (_, i) => [video.buffered.start(i), video.buffered.end(i)]);
video.addEventListener('error', () => errors.push(`element: ${video.error.message}`));

async function until(what, condition) {
  const deadline = performance.now() + 30000;
  while (!condition()) {
    if (errors.length || performance.now() > deadline) {
      throw new Error(`${playing} waiting for ${what} at ${video.currentTime} of ${video.duration}, height ${video.videoHeight}, `
        + `buffered ${JSON.stringify(buffered())}: ${errors.join('; ')}`);
    }
    await new Promise((resume) => setTimeout(resume, 20));
  }
}

const firstCue = () => until('a cue', () => cues().length);

const players = {
  async hls(url) {
    const hls = new Hls(watching ? {} : {maxBufferLength: AHEAD, maxMaxBufferLength: AHEAD, startLevel: 0});
    if (!watching) {
      // As in the other players, only the test changes the quality.
      hls.on(Hls.Events.MANIFEST_PARSED, () => { hls.loadLevel = 0; });
    }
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
      showText: () => {
        hls.subtitleTrack = 0;
        return firstCue();
      },
    };
  },

  async dash(url) {
    const player = dashjs.MediaPlayer().create();
    let ready = false;
    player.updateSettings({streaming: {text: {defaultEnabled: false}, abr: {autoSwitchBitrate: {video: false}}}});
    if (!watching) {
      // It loads no segment that would end past its goal, and the tests' longest last four seconds.
      player.updateSettings({streaming: {buffer: {bufferTimeDefault: AHEAD + 4, bufferTimeAtTopQuality: AHEAD + 4}}});
    }
    player.on('error', (event) => errors.push(JSON.stringify(event.error)));
    player.on('streamInitialized', () => { ready = true; });
    player.initialize(video, url, false);
    await until('the manifest', () => ready);
    const rungs = () => player.getRepresentationsByType('video');
    return {
      heights: () => rungs().map((rung) => rung.height),
      choose: (height) => player.setRepresentationForTypeById('video', rungs().find((rung) => rung.height === height).id, true),
      languages: () => player.getTracksFor('audio').map((track) => track.lang),
      showText: () => {
        let loaded = false;
        player.on('fragmentLoadingCompleted', ({request}) => {
          loaded ||= request.mediaType === 'text' && request.type === 'MediaSegment';
        });
        player.setTextTrack(0);
        // It hands its cues over only at the next seek.
        return until('the subtitles', () => loaded);
      },
    };
  },

  async shaka(url, options) {
    const player = new shaka.Player();
    await player.attach(video);
    player.configure({abr: {enabled: false}, textDisplayFactory: () => new shaka.text.NativeTextDisplayer(player), ...options});
    if (!watching) {
      player.configure('streaming.bufferingGoal', AHEAD);
    }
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
      showText: () => {
        let loaded = false;
        player.getNetworkingEngine().registerResponseFilter((type, {uri}) => { loaded ||= uri.endsWith('.vtt'); });
        player.selectTextTrack(player.getTextTracks()[0]);
        // In HLS it holds the cues back until it next appends video, which the change of quality makes it do.
        return url.endsWith('.mpd') ? firstCue() : until('the subtitles', () => loaded);
      },
    };
  },
};

// Pauses, and waits until the player has loaded all that it will. Every seek and change of tracks begins from here, since
// the players mishandle a request that is cut short, whoever made the stream. docs/development.md has the cases.
async function rest() {
  video.pause();
  await until('the player to finish loading', () => ![...source.sourceBuffers].some((buffer) => buffer.updating)
    && buffered().some(([start, end]) => start <= video.currentTime
      && (source.readyState === 'ended' ? end > video.duration - 0.5 : end >= video.currentTime + AHEAD)));
}

async function seek(time) {
  await rest();
  video.currentTime = time;
  await until(`a seek to ${time}`, () => !video.seeking && video.readyState >= 2);
}

async function playUntil(what, condition) {
  // A pause rejects this promise, and a stall leaves it open.
  video.play().catch((error) => error.name === 'AbortError' || errors.push(`play: ${error}`));
  await until(what, condition);
}

async function exercise({player, url, options, text}) {
  playing = `${player} ${url}`;
  const control = await players[player](url, JSON.parse(options));
  await playUntil('playback', () => video.currentTime > 0.3);
  const heights = video.videoHeight ? [video.videoHeight] : [];
  const report = {duration: video.duration, languages: control.languages()};

  if (text) {
    await seek(0.2);
    await control.showText();
  }
  for (const height of new Set(control.heights().filter((other) => other !== heights[0]))) {
    await seek(0.2);
    await rest();
    const before = appends;
    control.choose(height);
    await until(`segments of height ${height}`, () => appends > before);
    // The seek drops what was decoded of the old quality.
    await seek(0.2);
    await playUntil(`height ${height}`, () => video.videoHeight === height && video.currentTime > 0.3);
    heights.push(video.videoHeight);
  }
  if (text) {
    await seek(0.2);
    await firstCue();
    report.cue = {start: cues()[0].startTime, text: cues()[0].text};
  }

  // A short clip plays through every segment, and a long one seeks far past its buffer. Then both seek back a little.
  video.playbackRate = 4;
  for (const from of [video.duration > 30 ? video.duration - 5 : 0.2, video.duration - 1]) {
    await seek(from);
    await playUntil('the end', () => video.ended);
  }
  heights.sort((a, b) => b - a);
  return JSON.stringify({...report, heights, endedAt: video.currentTime, audioBytes: video.webkitAudioDecodedByteCount, errors});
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
