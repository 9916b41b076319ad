package io.camelmedia.ffmpeg;

import io.camelmedia.ffmpeg.internal.OptionGroup;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.job.Retries;
import io.camelmedia.internal.base.text.Values;
import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;
import org.jspecify.annotations.Nullable;

/** The options that say what to read and write, and which part of it. Each operation says what they mean to it. */
@UriParams
public class CommonOptions extends OptionGroup {
    @UriParam(
            label = "source,write,common",
            description = "The path or the URL to read or to write. It may be a Simple expression.")
    private @Nullable String url;

    @UriParam(
            label = "source,write,security",
            description =
                    "The folder that a url with an expression must stay in. By default it is the folder that url begins with.")
    private @Nullable String allowedFolder;

    @UriParam(
            label = "source,package,distribute,snapshot,record,recordings,playback,common",
            description = "The name of the stream. It may be a Simple expression.")
    private @Nullable String name;

    @UriParam(
            label = "package,write,distribute,snapshot,record,producer",
            description =
                    "Whether a name that is derived from the input keeps its folders below the inbox or bucket, so that x/video.mp4 is named x/video. A name that the route sets stays as it is.")
    private boolean keepFolders;

    @UriParam(label = "source,snapshot,common", description = "The length of the media to make, such as 10s.")
    private @Nullable String duration;

    @UriParam(
            label = "producer,select",
            description =
                    "The tracks to keep, which is required. Name each by type and index (a:1), by language (a:eng, or eng for any type) or by type (s:all), or write all. A question mark after one makes it optional.")
    private @Nullable String tracks;

    @UriParam(
            label = "transcode,frames,snapshot,record,recordings,playback,common",
            description = "The time at which the operation starts.")
    private @Nullable String start;

    @UriParam(
            label = "transcode,frames,recordings,playback,common",
            description = "The time at which the operation ends.")
    private @Nullable String end;

    @UriParam(label = "write,snapshot,record,producer", description = "The format of the output.")
    private @Nullable String format;

    @UriParam(
            label = "package,write,distribute,producer",
            description =
                    "An endpoint that gets a Progress body twice a second, and once more when the output is complete.")
    private @Nullable String progress;

    @UriParam(
            label = "source,write,security",
            description = "The protocols that a url with an expression may use, separated by commas.")
    private @Nullable String allowedProtocols;

    @UriParam(
            label = "source,package,write,distribute,work,snapshot,record,common",
            defaultValue = "1m",
            description = "How long a request to a sink or a server is tried again after a failure that may pass.")
    private String retryFor = "1m";

    @UriParam(
            label = "source,package,distribute,work,snapshot,record,common",
            defaultValue = "1m",
            description = "How long a sink or a server may take before the request is tried again.")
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

    Retries toRetries() {
        return new Retries(
                Time.duration(Values.duration("retryFor", retryFor)),
                Time.duration(Values.duration("requestTimeout", requestTimeout, 100 * Time.MILLISECOND, Time.NEVER)));
    }
}
