# Records what is published to rtmp://127.0.0.1:1935/live/studio for a week.
# Play any of it at http://127.0.0.1:8080/recordings/studio.m3u8?start=2026-03-01T14:30:00Z, or as .mp4, .flv or .ts.
- from:
    uri: ffmpeg:source?url=rtmp://127.0.0.1:{{rtmp.port:1935}}/live/studio&listen=true&name=studio
    steps:
      - to: ffmpeg:record?directory=recordings&maxAge=7d&maxTotalSize=100GB

- from:
    uri: platform-http:/recordings?matchOnUriPrefix=true
    steps:
      - to: ffmpeg:serve?directory=recordings
