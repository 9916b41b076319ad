package io.camelmedia.ndi;

import io.camelmedia.ffmpeg.internal.transport.TransportOptions;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.Colour;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.ndi.internal.FormatSettings;
import io.camelmedia.ndi.internal.NdiDialer;
import io.camelmedia.ndi.internal.runtime.Receiver;
import io.camelmedia.ndi.internal.runtime.Search;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;
import org.jspecify.annotations.Nullable;

/** Where an endpoint looks for sources, and how it takes them. */
@UriParams
public class NdiOptions extends TransportOptions {
    private static final Pattern DECIBELS = Pattern.compile("[+-]?(\\d{1,2}(?:\\.\\d{1,3})?) ?(?:db|dbfs)?");

    @UriParam(
            description =
                    "The NDI groups to look in or to send to, separated by commas. By default they are those of the runtime, usually public.")
    private @Nullable String groups;

    @UriParam(
            description =
                    "Machines to ask for their sources directly, separated by commas: those on another network, or all where there is no Avahi.")
    private @Nullable String extraIps;

    @UriParam(
            description =
                    "An endpoint that gets each NdiMetadata of a receiver, or the NdiStatus of a sender whenever it changes.")
    private @Nullable String events;

    @UriParam(label = "consumer", description = "The host and port of the source, which is then not looked for.")
    private @Nullable String address;

    @UriParam(
            label = "consumer",
            defaultValue = "full",
            enums = "full,preview",
            description = "The quality to receive: full, or preview for small video.")
    private String bandwidth = "full";

    @UriParam(
            defaultValue = "auto",
            enums = "auto,bt601,bt709,bt2020",
            description =
                    "The colour matrix of YCbCr video: bt601, bt709 or bt2020. With auto it is bt601 for the sizes of SD television, and else bt709.")
    private String matrix = "auto";

    @UriParam(
            defaultValue = "uyvy",
            enums = "uyvy,p216,bgra",
            description =
                    "The pixel format of the frames that are exchanged with the runtime: uyvy, p216 for 16 bits and HDR, or bgra.")
    private String colorFormat = "uyvy";

    @UriParam(
            defaultValue = "20dB",
            description =
                    "How far full scale is above the reference level of NDI audio: 20dB as in SMPTE practice, 14dB as in EBU practice, or 0dB to pass samples unchanged. Received audio is lowered by it, and sent audio is raised by it.")
    private String audioReferenceLevel = "20dB";

    @UriParam(
            label = "consumer",
            description = "The name of the stream. By default it is that of the source, as it is written in the URI.")
    private @Nullable String name;

    @UriParam(
            label = "consumer",
            defaultValue = "10s",
            description = "How long a source may send nothing before it is connected anew.")
    private String timeout = "10s";

    @UriParam(
            label = "consumer",
            defaultValue = "30s",
            description = "How long a stream waits for its source to return before it ends.")
    private String reconnectGrace = "30s";

    @UriParam(
            label = "consumer",
            defaultValue = "10s",
            description = "How far an encoder or an output may fall behind a stream before it skips ahead.")
    private String maxLag = "10s";

    @UriParam(
            label = "producer",
            defaultValue = "3s",
            description = "How long after its start ndi:discover looks before it first answers.")
    private String wait = "3s";

    Search toSearch() {
        if (extraIps != null && !Values.list(extraIps).stream().allMatch(host -> host.matches("[\\w.:-]+"))) {
            throw Values.invalid(
                    "extraIps", extraIps, "write addresses separated by commas, such as 10.0.0.5,10.0.1.7");
        }
        return new Search(groups, extraIps == null ? null : String.join(",", Values.list(extraIps)));
    }

    FormatSettings toFormats() {
        return new FormatSettings(
                Receiver.ColourFormat.valueOf(Values.oneOf("colorFormat", colorFormat, List.of("uyvy", "p216", "bgra"))
                        .toUpperCase(Locale.ROOT)),
                switch (Values.oneOf("matrix", matrix, List.of("auto", "bt601", "bt709", "bt2020"))) {
                    case "bt601" -> Colour.BT601;
                    case "bt709" -> Colour.BT709;
                    case "bt2020" -> Colour.BT2020;
                    default -> Colour.UNSPECIFIED;
                },
                fullScale());
    }

    /** NDI's SDK counts up from the reference level, as 20 dB, and other tools count down from full scale, as -20 dBFS. */
    private float fullScale() {
        Matcher level = DECIBELS.matcher(Values.plain(audioReferenceLevel));
        if (!level.matches() || Double.parseDouble(level.group(1)) > 40) {
            throw Values.invalid("audioReferenceLevel", audioReferenceLevel, "write 0dB to 40dB, such as 20dB");
        }
        return (float) Math.pow(10, Double.parseDouble(level.group(1)) / 20);
    }

    NdiDialer.Settings toReceiverSettings(String source) {
        if (address != null && !address.matches("([\\w.-]+|\\[[\\w:.%]+]):\\d{1,5}")) {
            throw Values.invalid("address", address, "write a host and a port, such as 10.0.0.5:5961");
        }
        if (address != null) {
            Values.inRange("the port of address", Integer.parseInt(address.replaceFirst(".*:", "")), 1, 65_535);
        }
        String stream =
                Objects.requireNonNullElse(name, Values.printable(source).replaceAll("[/\\\\]", "-"));
        return new NdiDialer.Settings(
                source,
                address,
                toSearch(),
                toFormats(),
                Values.oneOf("bandwidth", bandwidth, List.of("full", "preview")).equals("preview"),
                settings(
                                "NDI source " + Values.printable(source),
                                stream,
                                events,
                                Values.duration("timeout", timeout, Time.SECOND, Time.NEVER),
                                reconnectGrace,
                                maxLag)
                        .forConsumer());
    }

    public @Nullable String getGroups() {
        return groups;
    }

    public void setGroups(@Nullable String groups) {
        this.groups = groups;
    }

    public @Nullable String getExtraIps() {
        return extraIps;
    }

    public void setExtraIps(@Nullable String extraIps) {
        this.extraIps = extraIps;
    }

    public @Nullable String getEvents() {
        return events;
    }

    public void setEvents(@Nullable String events) {
        this.events = events;
    }

    public @Nullable String getAddress() {
        return address;
    }

    public void setAddress(@Nullable String address) {
        this.address = address;
    }

    public String getBandwidth() {
        return bandwidth;
    }

    public void setBandwidth(String bandwidth) {
        this.bandwidth = bandwidth;
    }

    public String getColorFormat() {
        return colorFormat;
    }

    public void setColorFormat(String colorFormat) {
        this.colorFormat = colorFormat;
    }

    public @Nullable String getName() {
        return name;
    }

    public void setName(@Nullable String name) {
        this.name = name;
    }

    public String getTimeout() {
        return timeout;
    }

    public void setTimeout(String timeout) {
        this.timeout = timeout;
    }

    public String getReconnectGrace() {
        return reconnectGrace;
    }

    public void setReconnectGrace(String reconnectGrace) {
        this.reconnectGrace = reconnectGrace;
    }

    public String getMaxLag() {
        return maxLag;
    }

    public void setMaxLag(String maxLag) {
        this.maxLag = maxLag;
    }

    public String getWait() {
        return wait;
    }

    public void setWait(String wait) {
        this.wait = wait;
    }

    public String getAudioReferenceLevel() {
        return audioReferenceLevel;
    }

    public void setAudioReferenceLevel(String audioReferenceLevel) {
        this.audioReferenceLevel = audioReferenceLevel;
    }

    public String getMatrix() {
        return matrix;
    }

    public void setMatrix(String matrix) {
        this.matrix = matrix;
    }
}
