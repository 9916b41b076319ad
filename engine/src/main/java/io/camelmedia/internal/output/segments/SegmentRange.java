package io.camelmedia.internal.output.segments;

import io.camelmedia.internal.base.Time;

/**
 * How one run's segments of a track lie among the others'. Times are the packets' own.
 *
 * @param before how many segments come before them
 * @param first when the track's very first segment begins, if there are any before
 * @param until when the next run's begin, or {@link Time#NEVER}
 */
public record SegmentRange(int before, long first, long until) {
    public static final SegmentRange WHOLE = new SegmentRange(0, Time.NONE, Time.NEVER);
}
