package io.camelmedia.ffmpeg;

import io.camelmedia.ffmpeg.internal.OptionGroup;
import io.camelmedia.ffmpeg.internal.operation.output.SnapshotOperation;
import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;
import org.jspecify.annotations.Nullable;

/** The options for frames and stills. */
@UriParams
public class FrameOptions extends OptionGroup {
    @UriParam(label = "frames,snapshot,producer", description = "How many frames to take for each second of video.")
    private @Nullable String fps;

    @UriParam(label = "producer,frames", description = "Whether to decode only keyframes, which is much quicker.")
    private boolean keyframesOnly;

    @UriParam(
            label = "producer,frames",
            description = "Makes each item a list of this many frames. The last list may have fewer.")
    private @Nullable Integer batch;

    @UriParam(
            label = "producer,frames",
            defaultValue = "4",
            description =
                    "How many of a live stream's latest frames are kept for a route that is behind. If a batch has more, one batch is kept.")
    private int ring = 4;

    @UriParam(
            label = "producer,snapshot",
            description =
                    "When the still is taken or the GIF begins: a time, or a percentage such as 25%, which is written 25%25 in a URI. The default, auto, passes over black frames.")
    private @Nullable String at;

    @UriParam(
            label = "producer,snapshot",
            description = "Takes a still at this interval, or spaces the tiles of a storyboard.")
    private @Nullable String every;

    @UriParam(
            label = "producer,snapshot",
            defaultValue = "" + SnapshotOperation.QUALITY,
            description = "The quality of JPEG and WebP, from 1 to 100.")
    private int quality = SnapshotOperation.QUALITY;

    @UriParam(
            label = "producer,snapshot",
            description =
                    "The path of the image in the sink. With every, each still replaces the last. It may be a Simple expression. By default the image is in a folder named after the stream.")
    private @Nullable String file;

    @UriParam(
            label = "producer,package",
            description =
                    "Adds poster.jpg, taken at a time, at a percentage, or with auto at a frame that is not black. A live stream gets none.")
    private @Nullable String poster;

    @UriParam(
            label = "producer,package",
            description =
                    "Adds storyboard.vtt and its sheets of tiles. Write the time between tiles, or auto. A live stream gets none.")
    private @Nullable String storyboard;

    public @Nullable String getFps() {
        return fps;
    }

    public void setFps(@Nullable String fps) {
        this.fps = fps;
    }

    public boolean isKeyframesOnly() {
        return keyframesOnly;
    }

    public void setKeyframesOnly(boolean keyframesOnly) {
        this.keyframesOnly = keyframesOnly;
    }

    public @Nullable Integer getBatch() {
        return batch;
    }

    public void setBatch(@Nullable Integer batch) {
        this.batch = batch;
    }

    public int getRing() {
        return ring;
    }

    public void setRing(int ring) {
        this.ring = ring;
    }

    public @Nullable String getAt() {
        return at;
    }

    public void setAt(@Nullable String at) {
        this.at = at;
    }

    public @Nullable String getEvery() {
        return every;
    }

    public void setEvery(@Nullable String every) {
        this.every = every;
    }

    public int getQuality() {
        return quality;
    }

    public void setQuality(int quality) {
        this.quality = quality;
    }

    public @Nullable String getFile() {
        return file;
    }

    public void setFile(@Nullable String file) {
        this.file = file;
    }

    public @Nullable String getPoster() {
        return poster;
    }

    public void setPoster(@Nullable String poster) {
        this.poster = poster;
    }

    public @Nullable String getStoryboard() {
        return storyboard;
    }

    public void setStoryboard(@Nullable String storyboard) {
        this.storyboard = storyboard;
    }
}
