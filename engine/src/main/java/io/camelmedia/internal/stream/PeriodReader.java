package io.camelmedia.internal.stream;

import io.camelmedia.internal.av.Packet;
import org.jspecify.annotations.Nullable;

/** Gives a stream period by period, to one thread. Its calls block until there is an answer, and cancel by throwing. */
public interface PeriodReader extends AutoCloseable {
    /**
     * Returns the next period, or null at the end of the stream. It comes first, and then whenever {@link #read} has returned
     * null. The period stays the reader's, and is open until another is returned or the reader is closed.
     */
    @Nullable
    Period nextPeriod();

    /** Returns the period's next packet, or null at its end. The caller owns it, and its stream is its track's place in the period. */
    @Nullable
    Packet read();

    /** Returns how the stream ended, once there is no next period. */
    default EndReason ending() {
        return EndReason.COMPLETE;
    }

    @Override
    void close();
}
