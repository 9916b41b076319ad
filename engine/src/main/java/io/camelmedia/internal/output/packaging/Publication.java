package io.camelmedia.internal.output.packaging;

import io.camelmedia.internal.output.segments.TrackWriter;
import io.camelmedia.internal.stream.Period;
import io.camelmedia.internal.stream.StreamEnd;
import java.util.function.Consumer;

/**
 * What differs between packaging a file and a live stream.
 *
 * <ul>
 *   <li>{@link OnDemandPublication} cuts each track on a grid, waits for a slow sink, keeps every segment, and writes the
 *       manifests once.
 *   <li>{@link LivePublication} cuts all tracks together, drops what a slow sink cannot take, lets segments expire, and
 *       writes the manifests after each segment.
 * </ul>
 */
interface Publication<R> extends AutoCloseable {
    /** Returns whether its manifests follow the stream, which takes any number of periods, interleaved. */
    boolean live();

    /** Hands over a writer for each of the period's tracks, in their order, whose segments come back to it. */
    void begin(Period period, Consumer<TrackWriter> writers);

    /** Returns whether it can take no more. */
    default boolean full() {
        return false;
    }

    /** Returns once everything is stored. */
    R finish(StreamEnd end);

    @Override
    void close();
}
