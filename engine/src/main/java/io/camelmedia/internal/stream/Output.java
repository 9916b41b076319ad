package io.camelmedia.internal.stream;

import io.camelmedia.internal.av.Frame;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Where a stream goes, be it a file or live: its periods, and then {@link #finish}. Whoever made it closes it. Closing it before it
 * has finished leaves nothing that looks complete.
 *
 * @param <R> the result, which becomes the exchange's body
 */
public interface Output<R> extends PeriodWriter, AutoCloseable {
    /** Returns what it can hold, and what it asks of an encoder. */
    SupportedCodecs codecs();

    /** Returns whether it can begin again with other tracks. If not, the stream's periods are joined into one for it. */
    default boolean takesPeriods() {
        return false;
    }

    /** Returns whether it needs the packets of all tracks in the order of their times. Otherwise no track waits for another. */
    default boolean interleaved() {
        return false;
    }

    /** Returns what borrows each frame of the first encoded rung, on a thread of its own, or null for nothing. */
    default @Nullable Consumer<Frame> frameListener() {
        return null;
    }

    /** Returns whether it can take no more, so that the stream is complete for it. */
    default boolean full() {
        return false;
    }

    /** Returns once what it was given is stored and acknowledged. */
    R finish(StreamEnd end);

    @Override
    default void close() {}
}
