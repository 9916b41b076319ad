package io.camelmedia.internal.av;

import static org.bytedeco.ffmpeg.global.avutil.av_frame_copy;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_get_buffer;
import static org.bytedeco.ffmpeg.global.avutil.av_get_pix_fmt;
import static org.bytedeco.ffmpeg.global.avutil.av_image_copy_to_buffer;
import static org.bytedeco.ffmpeg.global.avutil.av_image_fill_arrays;
import static org.bytedeco.ffmpeg.global.avutil.av_image_get_buffer_size;

import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.format.VideoFormat;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.stream.IntStream;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.javacpp.BytePointer;

/** Moves video and audio between frames and plain bytes, in which rows have no padding. */
public final class Pixels {
    private static final int MOST_PLANES = 4;

    private Pixels() {}

    public static int size(VideoFormat format) {
        return Av.check(
                av_image_get_buffer_size(
                        av_get_pix_fmt(format.pixelFormat()),
                        format.size().width(),
                        format.size().height(),
                        1),
                "measure a frame of " + format.size());
    }

    /** Returns where each plane begins, and where the last ends. */
    public static int[] planeBorders(VideoFormat format) {
        try (Frame view = described(format);
                BytePointer base = new BytePointer(new Opaque(1))) {
            av_image_fill_arrays(
                    view.pointer().data(),
                    view.pointer().linesize(),
                    base,
                    view.pointer().format(),
                    format.size().width(),
                    format.size().height(),
                    1);
            return IntStream.concat(
                            IntStream.range(0, MOST_PLANES)
                                    .mapToObj(view.pointer()::data)
                                    .filter(Av::present)
                                    .mapToInt(plane -> (int) (plane.address() - 1)),
                            IntStream.of(size(format)))
                    .toArray();
        }
    }

    private static Frame described(VideoFormat format) {
        Frame frame = new Frame(Rational.MICROS);
        frame.pointer()
                .format(av_get_pix_fmt(format.pixelFormat()))
                .width(format.size().width())
                .height(format.size().height());
        frame.describe(format.pixelAspect(), format.colour());
        return frame;
    }

    /** Returns a frame whose pixels are not set. */
    static Frame blank(VideoFormat format) {
        Frame frame = described(format);
        frame.initialise(() -> Av.check(av_frame_get_buffer(frame.pointer(), 0), "allocate a frame"));
        return frame;
    }

    /** Returns a frame that lies in a direct buffer, which the caller must keep. */
    static Frame view(VideoFormat format, ByteBuffer direct) {
        Frame frame = described(format);
        av_image_fill_arrays(
                frame.pointer().data(),
                frame.pointer().linesize(),
                new BytePointer(direct.duplicate().clear()),
                frame.pointer().format(),
                format.size().width(),
                format.size().height(),
                1);
        return frame;
    }

    /** Returns a frame that holds a copy of the bytes, which the caller owns. */
    public static Frame videoFrame(VideoFormat format, ByteBuffer bytes) {
        if (bytes.remaining() != size(format)) {
            throw new IllegalArgumentException("A frame of " + format.size() + " in " + format.pixelFormat() + " has "
                    + size(format) + " bytes, not " + bytes.remaining());
        }
        try (Packet copy = Uncompressed.allocate(bytes.remaining());
                Frame view = view(format, copy.data().put(bytes.duplicate()))) {
            Frame frame = blank(format);
            av_frame_copy(frame.pointer(), view.pointer());
            return frame;
        }
    }

    /** Writes a frame to the start of a direct buffer. */
    public static void copy(Frame frame, ByteBuffer direct) {
        AVFrame pointer = frame.pointer();
        try {
            Av.check(
                    av_image_copy_to_buffer(
                            new BytePointer(direct.duplicate().clear()),
                            direct.capacity(),
                            pointer.data(),
                            pointer.linesize(),
                            pointer.format(),
                            pointer.width(),
                            pointer.height(),
                            1),
                    "copy a frame");
        } finally {
            Reference.reachabilityFence(direct);
        }
    }

    /** Returns a copy of a frame's bytes. */
    public static byte[] bytes(Frame frame) {
        byte[] bytes = new byte[size(frame.videoFormat())];
        try (Packet scratch = Uncompressed.allocate(bytes.length)) {
            copy(frame, scratch.data());
            scratch.data().get(bytes);
        }
        return bytes;
    }

    /** Returns a copy of audio that is in interleaved floats. */
    public static float[] samples(Frame audio) {
        float[] samples = new float[audio.samples() * audio.audioFormat().channels()];
        Av.view(audio.pointer().data(0), samples.length * Float.BYTES)
                .order(ByteOrder.nativeOrder())
                .asFloatBuffer()
                .get(samples);
        return samples;
    }
}
