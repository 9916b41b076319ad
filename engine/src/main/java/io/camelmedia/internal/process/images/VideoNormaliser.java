package io.camelmedia.internal.process.images;

import io.camelmedia.internal.av.EncoderInfo;
import io.camelmedia.internal.av.FilterGraph;
import io.camelmedia.internal.av.Frame;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Size;
import io.camelmedia.internal.base.format.Colour;
import io.camelmedia.internal.base.format.Orientation;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.base.format.VideoFormat;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Makes decoded frames upright, and states their colours in full. */
public final class VideoNormaliser implements AutoCloseable {
    /** Puts HDR's reference white (203 nits, ITU-R BT.2408) near SDR's white, and rolls the highlights off above it. */
    public static final String TONE_MAP = "zscale=t=linear:npl=203,format=gbrpf32le,zscale=p=bt709,"
            + "tonemap=mobius:desat=0,zscale=t=bt709:m=bt709:r=tv,format=yuv444p10le,sidedata=delete:MASTERING_DISPLAY_METADATA,"
            + "sidedata=delete:CONTENT_LIGHT_LEVEL";

    public static final String DEINTERLACE = "bwdif=mode=send_frame:deint=interlaced";

    private final StreamInfo.Video source;
    private final Treatment treatment;
    private @Nullable FilterGraph graph;
    private @Nullable VideoFormat format;
    private boolean deinterlacing;

    /** What is done beyond turning. */
    public enum Treatment {
        NONE,
        /** HDR is mapped to what eight bits can show. */
        TONES,
        /** That, and interlaced frames are made whole, which holds one back. */
        TONES_AND_FIELDS
    }

    public VideoNormaliser(StreamInfo.Video source, Treatment treatment) {
        this.source = source;
        this.treatment = treatment;
    }

    /** Returns the filters that turn a frame. */
    public static String turn(Orientation orientation) {
        boolean across = orientation.flipHorizontally();
        boolean down = orientation.flipVertically();
        if (orientation.transposed()) {
            return "transpose=" + (across ? "clock" : "cclock") + (across == down ? "_flip" : "");
        }
        return (across ? "hflip" : "null") + (down ? ",vflip" : "");
    }

    /** Gives a decoded frame what its bitstream leaves unsaid, and returns its format. */
    public static VideoFormat complete(Frame frame, VideoFormat stated) {
        VideoFormat decoded = frame.videoFormat();
        // The container's pixel aspect overrules the bitstream's, but describes only the size that it knows.
        Rational aspect = decoded.size().equals(stated.size()) ? stated.pixelAspect() : decoded.pixelAspect();
        Colour colour = decoded.colour().completedFor(stated.size());
        boolean rgb = EncoderInfo.isRgb(decoded.pixelFormat());
        int matrix = colour.matrix() == Colour.RGB ? Colour.BT709 : colour.matrix();
        boolean fullRange = rgb || colour.fullRange() || decoded.pixelFormat().startsWith("yuvj");
        frame.describe(aspect, new Colour(colour.primaries(), colour.transfer(), rgb ? Colour.RGB : matrix, fullRange));
        return frame.videoFormat();
    }

    /** Returns the size of an upright frame of this track once its pixels are square. */
    public Size shownSize(Frame upright) {
        VideoFormat current = upright.videoFormat();
        return source.orientation().transposed()
                ? current.size()
                        .transposed()
                        .withPixelAspect(current.pixelAspect().inverse())
                        .transposed()
                : current.squareSize();
    }

    /** Takes a frame, which stays the caller's. The output owns what it is given. */
    public void accept(Frame frame, Consumer<Frame> output) {
        VideoFormat current = complete(frame, source.format());
        boolean fields = deinterlacing || (treatment == Treatment.TONES_AND_FIELDS && frame.interlaced());
        if (!current.equals(format) || fields != deinterlacing) {
            flush(output);
            format = current;
            deinterlacing = fields;
            boolean tones = treatment != Treatment.NONE && current.colour().hdr();
            if (fields || tones || !source.orientation().equals(Orientation.UPRIGHT)) {
                String filters =
                        (fields ? DEINTERLACE + "," : "") + turn(source.orientation()) + (tones ? "," + TONE_MAP : "");
                graph = FilterGraph.video(
                        current, frame.timeBase(), source.frameRate(), filters + "," + FilterGraph.videoOutput(0), 1);
            }
        }
        if (graph == null) {
            output.accept(frame.share());
        } else {
            graph.push(frame);
            graph.drain(output);
        }
    }

    /** Returns one frame on its own, which the caller owns. */
    public Frame of(Frame frame) {
        List<Frame> made = new ArrayList<>();
        accept(frame, made::add);
        if (made.isEmpty()) {
            flush(made::add);
        }
        return made.get(0);
    }

    public void flush(Consumer<Frame> output) {
        if (graph != null) {
            graph.push(null);
            graph.drain(output);
        }
        close();
    }

    @Override
    public void close() {
        format = null;
        if (graph != null) {
            graph.close();
            graph = null;
        }
    }
}
