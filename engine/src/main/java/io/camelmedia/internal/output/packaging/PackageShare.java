package io.camelmedia.internal.output.packaging;

import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.output.presentation.TrackTimeline;
import io.camelmedia.internal.output.segments.SegmentRange;
import io.camelmedia.internal.output.segments.Segmenter;
import io.camelmedia.internal.stream.TrackRange;
import java.util.List;

/**
 * What one run makes of a file's segments, and what becomes of them. The defaults are those of a run that makes them all.
 * One that resumes, or that is a worker's part, must join up with the segments of other runs.
 */
public interface PackageShare<R> extends AutoCloseable {
    Publisher publisher();

    /** Returns what is left to make of each track, or nothing if that is all of it. */
    default List<TrackRange> remainder() {
        return List.of();
    }

    /** Takes the layout of this run's tracks. It returns the one that all runs keep to, or throws if they cannot. */
    default TrackLayout agree(TrackLayout own) {
        return own;
    }

    /** Returns how this run's segments of a rendition lie among the others'. */
    default SegmentRange range(String id) {
        return SegmentRange.WHOLE;
    }

    /** Returns where the tracks that other runs make end, in the packets' time, or {@link Time#NONE}. */
    default long othersEnd() {
        return Time.NONE;
    }

    /** Is told, on a thread that uploads, that the sink has a segment and its init segment. */
    default void stored(String id, Segmenter.Cut cut) {}

    /** Takes the tracks that are not empty, once all their segments are stored. */
    R finish(TrackLayout layout, List<TrackTimeline> tracks, long damagedPackets);

    @Override
    void close();
}
