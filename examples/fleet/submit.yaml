# Sends a job for each file that appears in the inputs, and logs how it ends.
- from:
    uri: file:{{media.inputs}}?noop=true&filter=#class:io.camelmedia.ffmpeg.FinishedUploads
    steps:
      - setBody:
          simple: ${empty(map)}
      - script:
          simple: ${body.put('version', ${val(1)})}
      - script:
          simple: ${body.put('input', ${header.CamelFileName})}
      - marshal:
          json: {}
      - to: kafka:media-jobs?brokers={{kafka.brokers}}

- from:
    uri: kafka:media-events?brokers={{kafka.brokers}}&autoOffsetReset=earliest
    steps:
      - filter:
          simple: ${body} !contains '"type":"progress"'
          steps:
            - log: ${body}
