package io.camelmedia.internal.stream;

import io.camelmedia.internal.base.Time;

/**
 * Lays periods end to end. Each starts where the one before ended, or later if it would otherwise be decoded before that one's last
 * packet. Times are microseconds.
 */
public final class Timeline {
    private long start;
    private long end = Time.NONE;
    private long lastDecoded = Time.NONE;

    /** Begins the next period, given its earliest decoding time from its own zero, and returns its start. */
    public long begin(long firstDecoded) {
        start = lastDecoded == Time.NONE ? 0 : Math.max(end, lastDecoded + Time.MILLISECOND - firstDecoded);
        return start;
    }

    /** Notes a packet of the current period, by its times from the period's zero. */
    public void add(long decodeTime, long endTime) {
        lastDecoded = Math.max(lastDecoded, start + decodeTime);
        end = Math.max(end, start + endTime);
    }

    /** Returns the start of the current period. */
    public long start() {
        return start;
    }
}
