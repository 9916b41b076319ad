# Each blob put in the container "uploads" becomes a stream in "media", and is deleted once that is complete.
- from:
    uri: azure-storage-blob://{{azure.account}}/uploads?deleteAfterRead=true
    steps:
      - to: ffmpeg:transcode?ladder=auto
      - to: ffmpeg:package?sink=azure-storage-blob://{{azure.account}}/media&keepFolders=true
