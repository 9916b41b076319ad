package io.camelmedia.internal.stream.transport;

import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.av.Uncompressed;
import io.camelmedia.internal.base.NativeHandle;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.format.VideoFormat;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Uncompressed media in native memory: a video frame whose rows have no padding, or interleaved floating-point samples. Times are
 * microseconds.
 */
public final class RawFrame implements AutoCloseable {
    final Packet packet;

    @Nullable
    Format format;

    sealed interface Format {}

    record Video(VideoFormat format, Rational frameRate, boolean interlaced) implements Format {}

    record Audio(int sampleRate, int channels) implements Format {}

    private RawFrame(Packet packet) {
        this.packet = packet;
    }

    /** Returns one whose bytes are the caller's to fill. */
    public static RawFrame allocate(int size) {
        return new RawFrame(Uncompressed.allocate(size));
    }

    /** Returns one of a direct buffer's bytes, and takes over the loan, which their last user closes on its own thread. */
    public static RawFrame borrow(ByteBuffer bytes, NativeHandle loan) {
        return new RawFrame(Uncompressed.borrow(bytes, loan));
    }

    public ByteBuffer data() {
        return packet.data();
    }

    /** Says that it holds video, with the top field first if it is interlaced, and returns it. */
    public RawFrame asVideo(VideoFormat video, Rational frameRate, boolean interlaced, long time) {
        return as(new Video(video, frameRate, interlaced), time);
    }

    /** Says that it holds audio, and returns it. */
    public RawFrame asAudio(int sampleRate, int channels, long time) {
        return as(new Audio(sampleRate, channels), time);
    }

    private RawFrame as(Format described, long time) {
        format = described;
        packet.setTimes(time, time);
        return this;
    }

    @Override
    public void close() {
        packet.close();
    }
}
