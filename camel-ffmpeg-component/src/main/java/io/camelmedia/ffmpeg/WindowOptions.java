package io.camelmedia.ffmpeg;

import io.camelmedia.ffmpeg.internal.OptionGroup;
import io.camelmedia.ffmpeg.internal.operation.output.Publishing;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.files.LocalFolders;
import io.camelmedia.internal.base.job.Retries;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.output.presentation.LiveSpec;
import java.nio.file.Path;
import java.util.Set;
import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;
import org.jspecify.annotations.Nullable;

/** The options for packaging a live stream. They have no effect on a finite one. */
@UriParams
public class WindowOptions extends OptionGroup {
    @UriParam(
            label = "package",
            defaultValue = "60s",
            description = "How much of a live stream the manifests list, or event for all of it.")
    private String window = "60s";

    @UriParam(label = "package", description = "Whether a live stream is low-latency HLS. It needs sink=ffmpeg:origin.")
    private boolean lowLatency;

    @UriParam(
            label = "package",
            defaultValue = "200ms",
            description = "With lowLatency, the length of a partial segment. Players stay three of them behind.")
    private String partDuration = "200ms";

    @UriParam(
            label = "package",
            defaultValue = "512MB",
            description = "How much of a live stream waits for a sink that is down. Past it the oldest segments are "
                    + "lost.")
    private String maxBacklog = "512MB";

    @UriParam(
            label = "package",
            description = "A URL that gives DASH players the time in ISO 8601. By default a live MPD states the time at"
                    + " which it was written.")
    private @Nullable String utcTimingUrl;

    @UriParam(
            label = "package",
            description = "Where a live stream notes how far it has come, if its sink is no folder or cloud. By default"
                    + " it is in the temporary folder.")
    private @Nullable String stateFolder;

    public LiveSpec toSpec(Retries retries, long segmentDuration) {
        // A wrong one is refused even where it is not used.
        Values.duration("partDuration", partDuration);
        return new LiveSpec(
                Set.of("event", "0").contains(Values.plain(window))
                        ? Time.NEVER
                        : Values.duration("window", window, Time.SECOND, Time.NEVER),
                lowLatency
                        ? Values.duration(
                                "partDuration",
                                partDuration,
                                50 * Time.MILLISECOND,
                                Math.max(200 * Time.MILLISECOND, segmentDuration))
                        : 0,
                Values.bytes("maxBacklog", maxBacklog),
                utcTimingUrl == null ? null : Publishing.url("utcTimingUrl", utcTimingUrl, false),
                stateFolder != null
                        ? LocalFolders.of("stateFolder", stateFolder)
                        : Path.of(
                                System.getProperty("java.io.tmpdir"),
                                "camel-media-live-"
                                        + System.getProperty("user.name").replaceAll("\\W", "_")),
                retries.patience());
    }

    public String getWindow() {
        return window;
    }

    public void setWindow(String window) {
        this.window = window;
    }

    public boolean isLowLatency() {
        return lowLatency;
    }

    public void setLowLatency(boolean lowLatency) {
        this.lowLatency = lowLatency;
    }

    public String getPartDuration() {
        return partDuration;
    }

    public void setPartDuration(String partDuration) {
        this.partDuration = partDuration;
    }

    public String getMaxBacklog() {
        return maxBacklog;
    }

    public void setMaxBacklog(String maxBacklog) {
        this.maxBacklog = maxBacklog;
    }

    public @Nullable String getUtcTimingUrl() {
        return utcTimingUrl;
    }

    public void setUtcTimingUrl(@Nullable String utcTimingUrl) {
        this.utcTimingUrl = utcTimingUrl;
    }

    public @Nullable String getStateFolder() {
        return stateFolder;
    }

    public void setStateFolder(@Nullable String stateFolder) {
        this.stateFolder = stateFolder;
    }
}
