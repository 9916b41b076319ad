package io.camelmedia.ffmpeg;

import io.camelmedia.ffmpeg.internal.OptionGroup;
import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;
import org.jspecify.annotations.Nullable;

/** The options for packaging a live stream. They have no effect on a finite one. */
@UriParams
public class WindowOptions extends OptionGroup {
    @UriParam(
            label = "producer,package",
            defaultValue = "60s",
            description = "How much of a live stream the manifests list, or event for all of it.")
    private String window = "60s";

    @UriParam(
            label = "producer,package",
            description = "Whether a live stream is low-latency HLS. It needs sink=ffmpeg:origin.")
    private boolean lowLatency;

    @UriParam(
            label = "producer,package",
            defaultValue = "200ms",
            description = "With lowLatency, the length of a partial segment. Players stay three of them behind.")
    private String partDuration = "200ms";

    @UriParam(
            label = "producer,package",
            defaultValue = "512MB",
            description =
                    "How much of a live stream waits for a sink that is down. Past it the oldest segments are lost.")
    private String maxBacklog = "512MB";

    @UriParam(
            label = "producer,package",
            description =
                    "A URL that gives DASH players the time in ISO 8601. By default a live MPD states the time at which it was written.")
    private @Nullable String utcTimingUrl;

    @UriParam(
            label = "producer,package",
            description =
                    "Where a live stream notes how far it has come, if its sink is no folder or cloud. By default it is in the temporary folder.")
    private @Nullable String stateFolder;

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
