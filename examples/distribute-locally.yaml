# One job as chunks on two workers of this machine, with no broker.
- from:
    uri: file:inbox?filter=#class:io.camelmedia.ffmpeg.FinishedUploads&moveFailed=.failed
    steps:
      - to: ffmpeg:transcode?ladder=auto
      - to: ffmpeg:distribute?sink=file:streams&tasks=seda:tasks&results=seda:results

- from:
    uri: seda:tasks?concurrentConsumers=2
    steps:
      - to: ffmpeg:work?inputs=inbox&sink=file:streams
      - to: seda:results
