package io.camelmedia.internal.process.transcode;

import io.camelmedia.internal.base.Time;

/**
 * Keeps a track's samples where their timestamps say, from time zero on: encoders count samples, so a gap or an
 * overlap left alone would move all later audio against the video. It works in samples.
 */
final class SampleClock {
    private final long tolerance;
    private final long end;
    private long position;

    /** What to do with a run of samples: put silence first, skip some, and keep some of the rest. */
    record Placement(long silence, int skip, int keep) {}

    /**
     * Makes a clock.
     *
     * @param tolerance the drift that is taken for rounding in the timestamps
     */
    SampleClock(long tolerance, long end) {
        this.tolerance = tolerance;
        this.end = end;
    }

    Placement place(long pts, int samples) {
        long drift = pts == Time.NONE ? 0 : pts - position;
        if (position > 0 && Math.abs(drift) <= tolerance) {
            drift = 0;
        }
        long silence = fill(position + drift);
        int skip = (int) Math.min(samples, Math.max(0, -drift));
        int keep = (int) Math.min(samples - skip, end - position);
        position += keep;
        return new Placement(silence, skip, keep);
    }

    /** Returns the silence that brings the track up to a position. */
    long fill(long until) {
        long silence = Math.max(0, Math.min(until, end) - position);
        position += silence;
        return silence;
    }
}
