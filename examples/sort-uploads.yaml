# Probes each file: video gets two rungs and an MP4 to download, and audio becomes an MP3.
- from:
    uri: file:inbox?filter=#class:io.camelmedia.ffmpeg.FinishedUploads&moveFailed=.failed
    steps:
      - to: ffmpeg:probe
      - choice:
          when:
            - simple: "${header.CamelMediaVideoTracks} > 0"
              steps:
                - to: ffmpeg:select?tracks=v:0,a:0?
                - to: ffmpeg:transcode?ladder=720p,360p
                - multicast:
                    steps:
                      - to: ffmpeg:package?sink=file:streams&progress=direct:progress
                      - to: ffmpeg:write?url=downloads/${header.CamelMediaName}.mp4
          otherwise:
            steps:
              - to: ffmpeg:transcode?audioBitrate=192k
              - to: ffmpeg:write?url=downloads/${header.CamelMediaName}.mp3
      - marshal:
          json: {}
      - log: "${body}"

- from:
    uri: direct:progress
    steps:
      - log: "${body.name}: ${body.percent}%"
