# Each of these must fail.
cases:
  - name: a picture that is $fault
    for:
      fault: { black: "drawbox=t=fill", frozen: "loop=loop=60:size=1", garbled: "negate=enable='gt(t,0.5)'" }
    steps:
      - record: { url: test, file: clip.mp4, duration: 1s, videoFilter: $fault }
      - read: { url: clip.mp4, duration: 1s, expect: { picture: pattern } }

  - name: sound that is silent
    steps:
      - push: { url: "udp://127.0.0.1:$port", audioFilter: volume=0 }
      - pull: { url: "udp://127.0.0.1:$port", duration: 1s, expect: { sound: audible } }

  - name: a stream that never comes
    steps:
      - pull: { url: "rtmp://127.0.0.1:$port/live/$stream", timeout: 2s }

  - name: a push over $protocol that no server takes
    for:
      protocol: { RTMP: rtmp, SRT: srt }
    steps:
      - push: { url: "$protocol://127.0.0.1:$port", size: 160x90, timeout: 5s }
