package io.camelmedia.internal.stream;

import io.camelmedia.internal.av.Frame;
import org.jspecify.annotations.Nullable;

/**
 * Where a pipeline's packets go. Calls come from several threads but never at once: {@link #start}, any number of
 * {@link #write}, then {@link #finish}. Closing it before that leaves no output that looks complete.
 */
public interface Terminal<R> extends SupportedCodecs, PacketSink, AutoCloseable {
    /** Returns whether {@link #start} may come again, with other tracks. */
    default boolean restarts() {
        return false;
    }

    /** Returns what borrows each picture of the first encoded rung, on a thread of its own, or null for nothing. */
    default java.util.function.@Nullable Consumer<Frame> watcher() {
        return null;
    }

    /** Says that no packet will come for a while. */
    default void idle() {}

    /** Returns once the output is complete and acknowledged. */
    R finish(long damagedPackets);

    @Override
    void close();

    /**
     * What comes before time zero, in microseconds: zero or less.
     *
     * @param firstShown the earliest picture, which is early only where an edit list hid the start of a copied track
     * @param firstDecoded the earliest decoding time, which B-frames and the priming of audio encoders make early
     */
    record LeadIn(long firstShown, long firstDecoded) {}
}
