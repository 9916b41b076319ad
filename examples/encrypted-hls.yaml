# HLS under a new random key every ten segments. Serve keys/ at key.url, and only to viewers who may watch.
- from:
    uri: file:inbox?filter=#class:io.camelmedia.ffmpeg.FinishedUploads&moveFailed=.failed
    steps:
      - to: ffmpeg:transcode?ladder=auto
      - to: ffmpeg:package?sink=file:streams&encryption=aes-128&keyRotation=10&keySink=file:keys&keyUrl={{key.url}}
