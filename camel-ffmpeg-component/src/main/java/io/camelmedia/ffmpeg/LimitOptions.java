package io.camelmedia.ffmpeg;

import io.camelmedia.ffmpeg.internal.OptionGroup;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.text.Values;
import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;

/** The limits on an input. Those of the step that opens it hold for its whole job. */
@UriParams
public class LimitOptions extends OptionGroup {
    @UriParam(
            label = "limits",
            defaultValue = "8192x8192",
            description = "The widest and tallest video frame to accept.")
    private String maxSize = "8192x8192";

    @UriParam(label = "limits", defaultValue = "128", description = "The most tracks to accept in one input.")
    private int maxTracks = 128;

    @UriParam(label = "limits", defaultValue = "24h", description = "The longest input to accept.")
    private String maxDuration = "24h";

    @UriParam(
            label = "limits",
            defaultValue = "64GB",
            description =
                    "The largest input to copy to the temporary folder. Every input that is not a local file is copied there.")
    private String maxSpoolSize = "64GB";

    @UriParam(
            label = "limits",
            defaultValue = "10",
            description =
                    "The percentage of packets that may be damaged and concealed. Unless it is 0, ten damaged packets are always allowed.")
    private int maxDamagedPercent = 10;

    @UriParam(
            label = "limits",
            defaultValue = "5m",
            description = "How long a step may make no progress before it fails.")
    private String stallTimeout = "5m";

    Limits toLimits() {
        return new Limits(
                Values.size("maxSize", maxSize),
                Values.inRange("maxTracks", maxTracks, 1, 10_000),
                Values.duration("maxDuration", maxDuration, Time.SECOND, Time.NEVER),
                Values.bytes("maxSpoolSize", maxSpoolSize),
                Values.inRange("maxDamagedPercent", maxDamagedPercent, 0, 100));
    }

    public String getMaxSize() {
        return maxSize;
    }

    public void setMaxSize(String maxSize) {
        this.maxSize = maxSize;
    }

    public int getMaxTracks() {
        return maxTracks;
    }

    public void setMaxTracks(int maxTracks) {
        this.maxTracks = maxTracks;
    }

    public String getMaxDuration() {
        return maxDuration;
    }

    public void setMaxDuration(String maxDuration) {
        this.maxDuration = maxDuration;
    }

    public String getMaxSpoolSize() {
        return maxSpoolSize;
    }

    public void setMaxSpoolSize(String maxSpoolSize) {
        this.maxSpoolSize = maxSpoolSize;
    }

    public int getMaxDamagedPercent() {
        return maxDamagedPercent;
    }

    public void setMaxDamagedPercent(int maxDamagedPercent) {
        this.maxDamagedPercent = maxDamagedPercent;
    }

    public String getStallTimeout() {
        return stallTimeout;
    }

    public void setStallTimeout(String stallTimeout) {
        this.stallTimeout = stallTimeout;
    }
}
