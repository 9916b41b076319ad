package io.camelmedia.internal.output.segments;

import io.camelmedia.internal.base.Time;

/**
 * Decides where a live stream's segments begin. A playlist's target duration may never change (RFC 8216, 6.2.1), so the
 * first segment settles it, and a later GOP that would overrun it is cut between keyframes. Times are microseconds.
 */
public final class TargetDurationCuts implements CutRule {
    /** A segment's duration may round down to the target, and its audio may be a packet longer. */
    private static final long OVERRUN = 350 * Time.MILLISECOND;

    private static final long HEADROOM = 200 * Time.MILLISECOND;
    private static final long SHORTEST = 250 * Time.MILLISECOND;
    private static final long LONGEST_FIRST = 20 * Time.SECOND;

    private final long wanted;
    private long frameDuration;
    private int target;
    private long start = Time.NONE;
    private long lastKeyframe;
    private long longestGop;

    public TargetDurationCuts(long wanted) {
        this.wanted = wanted;
    }

    /** Begins a period whose frames last so long. The target duration stays. */
    public void begin(long nextFrameDuration) {
        frameDuration = nextFrameDuration;
        start = Time.NONE;
        longestGop = 0;
    }

    @Override
    public boolean cutsBefore(long time, long dts, boolean keyframe) {
        if (start == Time.NONE) {
            start = dts;
            lastKeyframe = dts;
            return false;
        }
        long elapsed = dts - start;
        long limit = target == 0 ? Math.max(LONGEST_FIRST, 2 * wanted) : target * Time.SECOND + OVERRUN;
        longestGop = Math.max(longestGop, dts - lastKeyframe);
        lastKeyframe = keyframe ? dts : lastKeyframe;
        boolean due = keyframe
                && (elapsed >= wanted - Math.min(wanted / 4, frameDuration * 3 / 2)
                        || (elapsed >= SHORTEST && elapsed + longestGop > limit));
        if (!due && elapsed + frameDuration <= limit) {
            return false;
        }
        target = target == 0 ? targetFor(elapsed) : target;
        start = dts;
        return true;
    }

    private int targetFor(long first) {
        return (int) Math.max(1, Math.round((Math.max(first, wanted) + HEADROOM) / (double) Time.SECOND));
    }

    /** Returns the target duration in seconds, which is a guess until the first cut. */
    public int target() {
        return target == 0 ? targetFor(0) : target;
    }

    public long longestGop() {
        return longestGop;
    }
}
