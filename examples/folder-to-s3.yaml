# Every file dropped in inbox/ becomes HLS and DASH in the bucket "media". Credentials are found as by any AWS tool.
- from:
    uri: file:inbox?filter=#class:io.camelmedia.ffmpeg.FinishedUploads&moveFailed=.failed
    steps:
      - to: ffmpeg:transcode?ladder=auto
      - to: ffmpeg:package?formats=hls,dash&sink=aws2-s3://media
      - log: "published ${header.CamelMediaName}"
