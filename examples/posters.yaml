# Each upload gets a poster and a short GIF, in previews/<name>/.
- from:
    uri: file:inbox?filter=#class:io.camelmedia.ffmpeg.FinishedUploads&moveFailed=.failed
    steps:
      - multicast:
          steps:
            - to: ffmpeg:snapshot?size=1280x720&sink=file:previews
            - to: ffmpeg:snapshot?format=gif&duration=3s&sink=file:previews
