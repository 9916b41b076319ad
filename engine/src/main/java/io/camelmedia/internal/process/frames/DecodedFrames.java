package io.camelmedia.internal.process.frames;

import io.camelmedia.internal.av.Frame;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.StreamInfo;
import org.jspecify.annotations.Nullable;

/** One track's decoded frames, in the order in which they are shown. One thread uses it. */
public interface DecodedFrames extends AutoCloseable {
    /** Returns the next frame, which the caller owns, or null at the end. Its times are microseconds. */
    @Nullable
    Decoded next();

    @Override
    void close();

    /** A frame, with the track that it is of, since that of a live stream may change. */
    record Decoded(Frame frame, StreamInfo stream) implements AutoCloseable {
        public long time() {
            return frame.pts();
        }

        public long end() {
            return frame.pts() + frame.duration();
        }

        @Override
        public void close() {
            frame.close();
        }
    }

    /** Gives a decoder's frame a time and a duration in microseconds. It takes the time to use if the frame has none. */
    static Decoded timed(Frame frame, StreamInfo stream, long offset, long otherwise) {
        long duration = stream.video() == null
                ? frame.audioFormat().timeBase().toMicros(frame.samples())
                : frame.duration() > 0
                        ? frame.timeBase().toMicros(frame.duration())
                        : stream.video().frameRate().inverse().toMicros(1);
        frame.setTime(frame.pts() == Time.NONE ? otherwise : frame.time() + offset, duration, Rational.MICROS);
        return new Decoded(frame, stream);
    }
}
