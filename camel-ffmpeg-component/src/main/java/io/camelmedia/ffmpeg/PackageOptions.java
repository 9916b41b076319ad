package io.camelmedia.ffmpeg;

import io.camelmedia.ffmpeg.internal.OptionGroup;
import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;
import org.jspecify.annotations.Nullable;

/** The options for packaging. */
@UriParams
public class PackageOptions extends OptionGroup {
    @UriParam(
            label = "package,distribute,work,snapshot,record,producer",
            description = "The endpoint that gets each finished file, such as file:streams.")
    private @Nullable String sink;

    @UriParam(label = "package,distribute,producer", description = "The manifests to write: hls, dash or hls,dash.")
    private @Nullable String formats;

    @UriParam(label = "package,distribute,producer", description = "The length of a segment to aim for.")
    private @Nullable String segmentDuration;

    @UriParam(
            label = "package,distribute,producer",
            defaultValue = "cmaf",
            enums = "cmaf,ts",
            description =
                    "The container of the segments: cmaf for fragmented MP4 that HLS and DASH share, or ts for HLS over MPEG-TS.")
    private String segmentFormat = "cmaf";

    @UriParam(
            label = "package,distribute,producer",
            description =
                    "The URL at which the root of the sink is served. It makes the links in the manifests absolute.")
    private @Nullable String baseUrl;

    @UriParam(
            label = "package,distribute,producer",
            description = "Whether to write straight into the sink, with no folder named after the stream.")
    private boolean flat;

    @UriParam(
            label = "package,distribute,work,producer",
            defaultValue = "8",
            description = "How many files a job sends to its sink at once.")
    private int parallelUploads = 8;

    @UriParam(
            label = "package,distribute,producer",
            defaultValue = "true",
            description =
                    "Whether HLS gets I-frame playlists for trick play. Segments that are encrypted with aes-128 get none.")
    private @Nullable Boolean iFramePlaylists;

    @UriParam(
            label = "producer,package,distribute,security",
            defaultValue = "none",
            enums = "none,aes-128,cenc",
            description = "How to encrypt the segments.")
    private String encryption = "none";

    @UriParam(
            label = "producer,package,security",
            description = "With aes-128, the endpoint that gets each key. It must be apart from sink.")
    private @Nullable String keySink;

    @UriParam(label = "producer,package,distribute,security", description = "The URL from which players get the keys.")
    private @Nullable String keyUrl;

    @UriParam(
            label = "producer,package,security",
            description = "With aes-128, how many segments share a key. By default they all share one.")
    private @Nullable Integer keyRotation;

    @UriParam(
            label = "producer,package,distribute,work,security",
            secret = true,
            description = "With cenc, the key, as 32 hexadecimal digits.")
    private @Nullable String key;

    @UriParam(
            label = "producer,package,distribute,security",
            description = "With cenc, the id of the key, as 32 hexadecimal digits.")
    private @Nullable String keyId;

    @UriParam(
            label = "producer,package",
            description =
                    "A folder in which the job notes what the sink has acknowledged, so that after a crash it encodes only the rest. A live stream needs none.")
    private @Nullable String checkpoint;

    public @Nullable String getSink() {
        return sink;
    }

    public void setSink(@Nullable String sink) {
        this.sink = sink;
    }

    public @Nullable String getFormats() {
        return formats;
    }

    public void setFormats(@Nullable String formats) {
        this.formats = formats;
    }

    public @Nullable String getSegmentDuration() {
        return segmentDuration;
    }

    public void setSegmentDuration(@Nullable String segmentDuration) {
        this.segmentDuration = segmentDuration;
    }

    public String getSegmentFormat() {
        return segmentFormat;
    }

    public void setSegmentFormat(String segmentFormat) {
        this.segmentFormat = segmentFormat;
    }

    public @Nullable String getBaseUrl() {
        return baseUrl;
    }

    public void setBaseUrl(@Nullable String baseUrl) {
        this.baseUrl = baseUrl;
    }

    public boolean isFlat() {
        return flat;
    }

    public void setFlat(boolean flat) {
        this.flat = flat;
    }

    public int getParallelUploads() {
        return parallelUploads;
    }

    public void setParallelUploads(int parallelUploads) {
        this.parallelUploads = parallelUploads;
    }

    public @Nullable Boolean getIFramePlaylists() {
        return iFramePlaylists;
    }

    public void setIFramePlaylists(@Nullable Boolean iFramePlaylists) {
        this.iFramePlaylists = iFramePlaylists;
    }

    public String getEncryption() {
        return encryption;
    }

    public void setEncryption(String encryption) {
        this.encryption = encryption;
    }

    public @Nullable String getKeySink() {
        return keySink;
    }

    public void setKeySink(@Nullable String keySink) {
        this.keySink = keySink;
    }

    public @Nullable String getKeyUrl() {
        return keyUrl;
    }

    public void setKeyUrl(@Nullable String keyUrl) {
        this.keyUrl = keyUrl;
    }

    public @Nullable Integer getKeyRotation() {
        return keyRotation;
    }

    public void setKeyRotation(@Nullable Integer keyRotation) {
        this.keyRotation = keyRotation;
    }

    public @Nullable String getKey() {
        return key;
    }

    public void setKey(@Nullable String key) {
        this.key = key;
    }

    public @Nullable String getKeyId() {
        return keyId;
    }

    public void setKeyId(@Nullable String keyId) {
        this.keyId = keyId;
    }

    public @Nullable String getCheckpoint() {
        return checkpoint;
    }

    public void setCheckpoint(@Nullable String checkpoint) {
        this.checkpoint = checkpoint;
    }
}
