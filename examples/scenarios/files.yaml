# Files that are hardly containers, other codecs, and streams with one track.
cases:
  - name: MPEG-PS
    steps:
      - record: { url: test, file: clip.mpg, duration: 2s, videoCodec: mpeg2video, audioCodec: mp2 }
      - read:
          url: clip.mpg
          expect: { video: mpeg2video, audio: mp2, picture: pattern, sound: 440Hz }
      - snapshot: { url: clip.mpg, at: 1s }

  - name: Annex B $codec
    for:
      codec: { H.264: h264, HEVC: h265 }
    steps:
      - record: { url: test, file: clip.$codec, duration: 1s, only: video, videoCodec: $codec }
      - read:
          url: clip.$codec
          expect: { video: $codec, audio: none, picture: pattern }

  - name: sound alone over SRT, from a publisher who comes late
    steps:
      - relay: { from: "srt://127.0.0.1:$port", to: radio.ts, duration: 2s }
      - push: { url: "srt://127.0.0.1:$port?streamid=$stream", only: audio, audioCodec: mp3, delay: 500ms }
      - pull:
          url: radio.ts
          duration: 1s
          timeout: 20s
          expect: { video: none, audio: mp3, sound: 440Hz }
