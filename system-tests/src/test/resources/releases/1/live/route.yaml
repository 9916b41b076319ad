- from:
    uri: ffmpeg:source?url=test&size=64x36&frameRate=5&name=folder
    steps:
      - to: ffmpeg:select?tracks=v
      - to: ffmpeg:package?segmentDuration=1s&sink=file:out
- from:
    uri: ffmpeg:source?url=test&size=64x36&frameRate=5&name=route
    steps:
      - to: ffmpeg:select?tracks=v
      - to: ffmpeg:package?segmentDuration=1s&sink=direct:sink&stateFolder=state
- from:
    uri: direct:sink
    steps:
      - to: file:out
