- route:
    from:
      uri: file:inbox/yaml?filter=#class:io.camelmedia.ffmpeg.FinishedUploads&moveFailed=.failed
      steps:
        - to:
            uri: ffmpeg:transcode?ladder=auto
        - to:
            uri: ffmpeg:package?sink=file:streams
        - log:
            message: "published ${header.CamelMediaName}"
