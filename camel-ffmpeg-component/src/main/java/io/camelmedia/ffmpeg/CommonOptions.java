package io.camelmedia.ffmpeg;

import io.camelmedia.ffmpeg.internal.OptionGroup;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.job.Retries;
import io.camelmedia.internal.base.text.Values;
import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;
import org.jspecify.annotations.Nullable;

/** The options that say what to read and write, and which part of it. */
@UriParams
public class CommonOptions extends OptionGroup {
    @UriParam(
            label = "source,write",
            description =
                    "A path, or an http, https, rtmp, rtmps, rtsp, rtsps, udp or rtp URL. For source it may also be an HLS or "
                            + "DASH manifest, an SDP file, a device such as v4l2:/dev/video0, or test for a moving pattern with a tone. "
                            + "It may be a Simple expression.")
    private @Nullable String url;

    @UriParam(
            label = "source,write",
            description = "The folder that a url with an expression must stay in. By default it is the folder that "
                    + "the url begins with.")
    private @Nullable String allowedFolder;

    @UriParam(
            label = "source,package,distribute,snapshot,record,recordings,playback",
            description = "The name of the stream, and of its folder in the sink. It may be a Simple expression. By "
                    + "default it is the CamelMediaName header, which is the base name of the file.")
    private @Nullable String name;

    @UriParam(
            label = "package,write,distribute,snapshot,record",
            description =
                    "Whether a name that is derived from the input keeps its folders below the inbox or bucket, so that"
                            + " x/video.mp4 is named x/video. A name that the route sets stays as it is.")
    private boolean keepFolders;

    @UriParam(
            label = "source,snapshot",
            description =
                    "How long the test pattern lasts. Without it, the pattern is an endless live stream. For snapshot, how long a GIF lasts: by default 3s.")
    private @Nullable String duration;

    @UriParam(
            label = "select",
            description = "The tracks to keep, by type and index (a:1), by language (a:eng, or eng for any type), by "
                    + "type (s:all) or all. A question mark after one makes it optional.")
    private @Nullable String tracks;

    @UriParam(
            label = "transcode,frames,snapshot,record,recordings,playback",
            description =
                    "Where in the media to start, such as 90s or 1:30. Copied video starts at the keyframe "
                            + "before it. For recordings it is a time of day, in ISO 8601 or Unix seconds, and may be a Simple expression.")
    private @Nullable String start;

    @UriParam(
            label = "transcode,frames,recordings,playback",
            description = "Where in the media to end. For recordings it is a time of day, as start is.")
    private @Nullable String end;

    @UriParam(
            label = "write,snapshot,record",
            description =
                    "The name that FFmpeg has for the container. By default it follows from the extension. For snapshot: jpeg (the default), png, webp, gif or storyboard. For record: mp4 (the default), ts or flv.")
    private @Nullable String format;

    @UriParam(
            label = "package,write,distribute",
            description = "An endpoint that gets a Progress body twice a second, and once more when the output is "
                    + "complete.")
    private @Nullable String progress;

    @UriParam(
            label = "source,write",
            description =
                    "What a url with an expression may open, and any redirect or manifest may lead to: some of the "
                            + "protocols of url. By default it is the one that url begins with, file if there is a folder, and otherwise "
                            + "https; a url that begins with http:// or is spelt out whole gets both http and https.")
    private @Nullable String allowedProtocols;

    @UriParam(
            label = "source,package,write,distribute,work,snapshot,record",
            defaultValue = "1m",
            description = "How long a request to a sink or a server is tried again after time-outs, lost connections,"
                    + " 429 and 5xx.")
    private String retryFor = "1m";

    @UriParam(
            label = "source,package,distribute,work,snapshot,record",
            defaultValue = "1m",
            description = "How long a sink may take over one file, or a server may stay silent, before the request is"
                    + " tried again.")
    private String requestTimeout = "1m";

    public @Nullable String getUrl() {
        return url;
    }

    public void setUrl(@Nullable String url) {
        this.url = url;
    }

    public @Nullable String getAllowedFolder() {
        return allowedFolder;
    }

    public void setAllowedFolder(@Nullable String allowedFolder) {
        this.allowedFolder = allowedFolder;
    }

    public @Nullable String getName() {
        return name;
    }

    public void setName(@Nullable String name) {
        this.name = name;
    }

    public boolean isKeepFolders() {
        return keepFolders;
    }

    public void setKeepFolders(boolean keepFolders) {
        this.keepFolders = keepFolders;
    }

    public @Nullable String getDuration() {
        return duration;
    }

    public void setDuration(@Nullable String duration) {
        this.duration = duration;
    }

    public @Nullable String getTracks() {
        return tracks;
    }

    public void setTracks(@Nullable String tracks) {
        this.tracks = tracks;
    }

    public @Nullable String getStart() {
        return start;
    }

    public void setStart(@Nullable String start) {
        this.start = start;
    }

    public @Nullable String getEnd() {
        return end;
    }

    public void setEnd(@Nullable String end) {
        this.end = end;
    }

    public @Nullable String getFormat() {
        return format;
    }

    public void setFormat(@Nullable String format) {
        this.format = format;
    }

    public @Nullable String getProgress() {
        return progress;
    }

    public void setProgress(@Nullable String progress) {
        this.progress = progress;
    }

    public @Nullable String getAllowedProtocols() {
        return allowedProtocols;
    }

    public void setAllowedProtocols(@Nullable String allowedProtocols) {
        this.allowedProtocols = allowedProtocols;
    }

    public String getRetryFor() {
        return retryFor;
    }

    public void setRetryFor(String retryFor) {
        this.retryFor = retryFor;
    }

    public String getRequestTimeout() {
        return requestTimeout;
    }

    public void setRequestTimeout(String requestTimeout) {
        this.requestTimeout = requestTimeout;
    }

    public long startMicros() {
        return start == null ? 0 : Values.duration("start", start);
    }

    public long endMicros() {
        long micros = end == null ? Time.NEVER : Values.duration("end", end);
        if (micros <= startMicros()) {
            throw Values.invalid("end", String.valueOf(end), "it must be after start");
        }
        return micros;
    }

    public Retries toRetries() {
        return new Retries(
                Time.duration(Values.duration("retryFor", retryFor)),
                Time.duration(Values.duration("requestTimeout", requestTimeout, 100 * Time.MILLISECOND, Time.NEVER)));
    }
}
