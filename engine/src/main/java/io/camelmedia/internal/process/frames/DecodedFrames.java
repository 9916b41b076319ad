package io.camelmedia.internal.process.frames;

import io.camelmedia.internal.av.Frame;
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
}
