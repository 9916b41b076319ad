package io.camelmedia.ndi.internal.runtime;

import io.camelmedia.internal.base.NativeHandle;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Size;
import java.nio.ByteBuffer;
import java.util.function.IntFunction;

/** What a receiver has been sent. Times are in units of 100 ns. The loan must be closed, once, when the bytes are no longer needed. */
public sealed interface CapturedFrame {
    int TICKS_PER_MICROSECOND = 10;

    /** What stands for a time that the sender did not give. */
    long NO_TIME = Long.MAX_VALUE;

    /** Which rows of a frame a capture holds. */
    enum Scan {
        BOTH_FIELDS,
        PROGRESSIVE,
        TOP_FIELD,
        BOTTOM_FIELD;

        public boolean field() {
            return this == TOP_FIELD || this == BOTTOM_FIELD;
        }
    }

    /**
     * The format of a frame.
     *
     * @param size of the whole frame, also if it is a field
     * @param aspect width over height on the screen, or 0 for square pixels
     */
    record Format(Size size, String fourCc, Rational frameRate, float aspect) {}

    /** Its bytes are asked for by their number, which follows from the format. */
    record Video(
            Format format,
            Scan scan,
            long timecode,
            IntFunction<ByteBuffer> bytes,
            int stride,
            String metadata,
            long timestamp,
            NativeHandle loan)
            implements CapturedFrame {}

    /** Floating-point samples, one channel after another. */
    record Audio(
            int sampleRate,
            int channels,
            int samples,
            long timecode,
            ByteBuffer bytes,
            int stride,
            long timestamp,
            NativeHandle loan)
            implements CapturedFrame {}

    /** XML. */
    record Metadata(long timecode, String xml) implements CapturedFrame {}
}
