package io.camelmedia.internal.stream.clock;

import io.camelmedia.internal.base.Time;
import java.util.Map;
import java.util.TreeMap;

/**
 * Closes the jumps in a broadcast stream's clock, such as where two recordings were joined. The first track to meet a
 * jump chooses the correction and the others adopt it, so they stay in sync. Times are microseconds.
 */
public final class ClockJumps {
    /** How far the tracks of a multiplex may be apart. */
    private static final long SKEW = Time.SECOND;
    /** A live track that begins further than this from the others has a clock of its own. */
    private static final long UNRELATED = 5 * Time.SECOND;

    private final boolean live;
    /** A shorter gap is taken for lost packets, and kept. */
    private final long longestGap;

    private final long jitter;
    private final Map<Integer, Clock> clocks = new TreeMap<>();
    private long newestOffset;
    private long furthest = Time.NONE;

    private record Clock(long offset, long last, long end) {}

    /** Makes one for a file. */
    public ClockJumps() {
        this(false);
    }

    private ClockJumps(boolean live) {
        this.live = live;
        longestGap = live ? Time.SECOND : 10 * Time.SECOND;
        jitter = live ? Time.SECOND / 2 : 50 * Time.MILLISECOND;
    }

    /** Makes one for a live stream, whose gaps would stall players and whose RTP clocks are nudged into sync as it runs. */
    public static ClockJumps live() {
        return new ClockJumps(true);
    }

    /** Takes a track's next decoding time, and returns what to add to that packet's timestamps. */
    public long offset(int track, long dts, long duration) {
        Clock clock = clocks.get(track);
        long offset = clock == null ? newestOffset : clock.offset;
        if (clock != null && !plausible(dts + offset, clock.last - jitter)) {
            offset = clocks.values().stream()
                    .filter(other -> other.offset != clock.offset && plausible(dts + other.offset, clock.last - SKEW))
                    .mapToLong(Clock::offset)
                    .findFirst()
                    .orElse((live ? clock.end : furthest) - dts);
            newestOffset = offset;
        } else if (clock == null && live && furthest != Time.NONE && Math.abs(dts + offset - furthest) > UNRELATED) {
            offset = furthest - dts;
        }
        clocks.put(track, new Clock(offset, dts + offset, dts + offset + duration));
        furthest = Math.max(furthest, dts + offset + duration);
        return offset;
    }

    /** Makes a track that has been silent adopt whatever correction the others have come to meanwhile. */
    public void forget(int track) {
        clocks.remove(track);
    }

    /** Returns the correction in force, for sparse tracks that cannot show a jump themselves. */
    public long currentOffset() {
        return newestOffset;
    }

    private boolean plausible(long time, long earliest) {
        return time >= earliest && time <= furthest + longestGap;
    }
}
