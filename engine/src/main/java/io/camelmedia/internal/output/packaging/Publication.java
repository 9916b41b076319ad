package io.camelmedia.internal.output.packaging;

import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.output.segments.Segmenter;
import io.camelmedia.internal.output.segments.WebVttTrack;
import io.camelmedia.internal.stream.Period;
import io.camelmedia.internal.stream.StreamEnd;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;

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
    /** How one track of a period is cut, and where its segments go. */
    interface Track extends Segmenter.Listener {
        Segmenter.Plan plan();

        /** Takes the clock of the segments' times, before any segment. */
        void begin(Rational timeBase);
    }

    /** Returns whether its manifests follow the stream, which takes any number of periods, interleaved. */
    boolean live();

    /** Returns one for each of the period's tracks. It takes what cuts a track at once. */
    List<? extends Track> begin(Period period, IntConsumer forceCut);

    /** Ends the period, whose last segments it has been given. It takes the subtitles by their track. */
    void end(Map<Integer, WebVttTrack> subtitles);

    /** Returns whether it can take no more. */
    default boolean full() {
        return false;
    }

    /** Returns once everything is stored. */
    R finish(StreamEnd end);

    @Override
    void close();
}
