# Every finished upload in inbox/ becomes HLS and DASH: inbox/news/clip.mp4 in streams/news/clip/.
- from:
    uri: file:inbox?recursive=true&filter=#class:io.camelmedia.ffmpeg.FinishedUploads&moveFailed=.failed
    steps:
      - to: ffmpeg:transcode?ladder=auto
      - to: ffmpeg:package?sink=file:streams&keepFolders=true
      - log: "published ${header.CamelMediaName}"
