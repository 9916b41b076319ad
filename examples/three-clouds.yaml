# One encode goes to S3, Google Cloud Storage and Azure at once. A file counts as stored when all three have it.
- from:
    uri: file:inbox?filter=#class:io.camelmedia.ffmpeg.FinishedUploads&moveFailed=.failed
    steps:
      - to: ffmpeg:transcode?ladder=auto
      - to: ffmpeg:package?sink=direct:clouds

- from:
    uri: direct:clouds
    steps:
      - multicast:
          parallelProcessing: true
          stopOnException: true
          steps:
            - to: aws2-s3://media?useDefaultCredentialsProvider=true
            - to: google-storage://media?autoCreateBucket=false
            - to: azure-storage-blob://{{azure.account}}/media
