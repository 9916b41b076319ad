package io.camelmedia.ndi.internal;

import io.camelmedia.internal.base.Time;

/**
 * Gives a source's frames their times, in microseconds. Timecodes are exact, but a sender may put anything in them; timestamps
 * are always true, but only say when a frame was handed over. So timecodes count for as long as they keep pace with timestamps.
 */
final class SourceClock {
    private static final long MOST_SKEW = Time.SECOND;
    /** A frame that is this close to where its track left off is taken to follow on. */
    private static final long JITTER = 50 * Time.MILLISECOND;

    private static final int SMOOTHING = 64;

    private final long[] lastTimecode = {Time.NONE, Time.NONE};
    private final long[] next = {Time.NONE, Time.NONE};
    private long offset = Time.NONE;
    /** How far the two clocks have drifted apart since the offset was set. */
    private long drift;

    /** Takes a frame of track 0 or 1, and returns its time. */
    long time(int track, long timecode, long timestamp, long duration) {
        boolean stuck = timecode <= lastTimecode[track];
        lastTimecode[track] = timecode;
        if (offset == Time.NONE || stuck || Math.abs(timestamp - drift - offset - timecode) > MOST_SKEW) {
            offset = timestamp - drift - timecode;
        }
        long time = timecode + offset;
        drift += (timestamp - time - drift) / SMOOTHING;
        if (next[track] != Time.NONE && Math.abs(time - next[track]) <= JITTER) {
            time = next[track] + (time - next[track]) / SMOOTHING;
        }
        next[track] = time + duration;
        return time;
    }
}
