<routes xmlns="http://camel.apache.org/schema/xml-io">
  <route>
    <from uri="file:inbox/xml?filter=#class:io.camelmedia.ffmpeg.FinishedUploads&amp;moveFailed=.failed"/>
    <to uri="ffmpeg:transcode?ladder=auto"/>
    <to uri="ffmpeg:package?sink=file:streams"/>
    <log message="published ${header.CamelMediaName}"/>
  </route>
</routes>
