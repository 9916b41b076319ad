package io.camelmedia.internal.stream.clock;

import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.job.Job;

/** Holds media back to the speed of the clock. */
public final class Pacer {
    /** After a longer delay it does not hurry to catch up. */
    private static final long MOST_LATENESS = 2 * Time.SECOND;

    private final Job job;
    private final long lead;
    private long zeroNanos = Time.NONE;

    /** Takes how far ahead of the clock the media may run, in microseconds. */
    public Pacer(Job job, long lead) {
        this.job = job;
        this.lead = lead;
    }

    /** Waits until this time of the media is due. The first time given is due at once. */
    public void awaitTime(long time) {
        long now = System.nanoTime();
        if (zeroNanos == Time.NONE || (now - zeroNanos) / 1000 - time > MOST_LATENESS) {
            zeroNanos = now - time * 1000;
        }
        job.pause((time - lead - (now - zeroNanos) / 1000) / Time.MILLISECOND);
    }
}
