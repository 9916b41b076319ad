package io.camelmedia.internal.av;

import static org.bytedeco.ffmpeg.global.avutil.av_get_pix_fmt;
import static org.bytedeco.ffmpeg.global.swscale.SWS_BICUBIC;
import static org.bytedeco.ffmpeg.global.swscale.sws_freeContext;
import static org.bytedeco.ffmpeg.global.swscale.sws_getCoefficients;
import static org.bytedeco.ffmpeg.global.swscale.sws_getContext;
import static org.bytedeco.ffmpeg.global.swscale.sws_scale;
import static org.bytedeco.ffmpeg.global.swscale.sws_setColorspaceDetails;

import io.camelmedia.internal.base.format.Colour;
import io.camelmedia.internal.base.format.VideoFormat;
import java.nio.ByteBuffer;
import java.util.List;
import org.bytedeco.ffmpeg.swscale.SwsContext;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.IntPointer;
import org.bytedeco.javacpp.PointerPointer;

/** Changes the size, the layout, the matrix and the range of frames. */
public final class Scaler extends NativeObject {
    /** What vector instructions may write beyond a frame's last byte. */
    public static final int PADDING_BYTES = 256;

    /** Rows of a multiple of this many pixels need no padding of their own. */
    private static final int ALIGNED_PIXELS = 32;

    private static final int ONE = 1 << 16;

    private SwsContext context = new SwsContext(null);
    private List<VideoFormat> formats = List.of();

    /** Returns a new frame with the same times, which the caller owns. */
    public Frame scale(Frame frame, VideoFormat to) {
        Frame scaled = Pixels.blank(to);
        scaled.initialise(() -> {
            run(frame, to, scaled.pointer().data(), scaled.pointer().linesize());
            scaled.setTime(frame.pts(), frame.duration(), frame.timeBase());
        });
        return scaled;
    }

    /** Writes the frame, with no padding between rows, to a direct buffer that has {@link #PADDING_BYTES} to spare. */
    public void scale(Frame frame, VideoFormat to, ByteBuffer into) {
        if (into.capacity() < Pixels.size(to) + PADDING_BYTES || !into.isDirect()) {
            throw new IllegalArgumentException("the buffer cannot take the frame");
        }
        if (frame.videoFormat().equals(to)) {
            Pixels.copy(frame, into);
        } else if (to.size().width() % ALIGNED_PIXELS != 0) {
            try (Frame padded = scale(frame, to)) {
                Pixels.copy(padded, into);
            }
        } else {
            try (Frame view = Pixels.view(to, into)) {
                run(frame, to, view.pointer().data(), view.pointer().linesize());
            }
        }
    }

    private void run(Frame frame, VideoFormat to, PointerPointer<?> planes, IntPointer strides) {
        checkOpen();
        VideoFormat from = frame.videoFormat();
        if (!formats.equals(List.of(from, to))) {
            sws_freeContext(context);
            formats = List.of();
            context = new SwsContext(null);
            SwsContext made = sws_getContext(
                    from.size().width(),
                    from.size().height(),
                    frame.pointer().format(),
                    to.size().width(),
                    to.size().height(),
                    av_get_pix_fmt(to.pixelFormat()),
                    SWS_BICUBIC,
                    null,
                    null,
                    (DoublePointer) null);
            if (!Av.present(made)) {
                throw new AvException("cannot turn " + from.size() + " " + from.pixelFormat() + " into " + to.size()
                        + " " + to.pixelFormat());
            }
            context = made;
            // Between two layouts of YUV, different matrices make it convert; one that has none must not.
            int matrix = from.colour().matrix();
            sws_setColorspaceDetails(
                    context,
                    sws_getCoefficients(matrix),
                    from.colour().fullRange() ? 1 : 0,
                    sws_getCoefficients(
                            to.colour().matrix() == Colour.RGB
                                    ? matrix
                                    : to.colour().matrix()),
                    to.colour().fullRange() ? 1 : 0,
                    0,
                    ONE,
                    ONE);
            formats = List.of(from, to);
        }
        Av.check(
                sws_scale(
                        context,
                        frame.pointer().data(),
                        frame.pointer().linesize(),
                        0,
                        from.size().height(),
                        planes,
                        strides),
                "scale a frame");
    }

    @Override
    void free() {
        sws_freeContext(context);
    }
}
