package io.camelmedia.internal.stream.clock;

import io.camelmedia.internal.base.Time;

/**
 * Decides which keyframes begin a segment. It looks at nothing but their times, so tracks with the same keyframes are
 * cut alike. Cuts follow a fixed grid, so a late one does not delay those after it.
 */
public final class SegmentGrid {
    /** Covers the rounding of timestamps that were stored as milliseconds. */
    private static final long TOLERANCE = 2 * Time.MILLISECOND;

    private final long target;
    private long first = Time.NONE;
    private long due;

    /** Takes the segment duration to aim for, in microseconds. */
    public SegmentGrid(long target) {
        this.target = target;
    }

    /** Takes each keyframe's time in turn, and returns whether a segment begins there. The first always does. */
    public boolean startsSegment(long keyframe) {
        if (first == Time.NONE) {
            first = keyframe;
        }
        long elapsed = keyframe - first + TOLERANCE;
        if (elapsed < due) {
            return false;
        }
        due = Math.max((elapsed / target + 1) * target, elapsed - TOLERANCE + target / 2);
        return true;
    }

    /** Returns the length under which a last segment joins the one before it. */
    public long shortestTail() {
        return Math.min(400 * Time.MILLISECOND, target / 4);
    }
}
