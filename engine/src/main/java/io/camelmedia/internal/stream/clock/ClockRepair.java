package io.camelmedia.internal.stream.clock;

import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import java.util.ArrayList;
import java.util.List;
import java.util.PriorityQueue;

/**
 * Puts the tracks of one file or connection on one unbroken clock. It completes the times that a packet lacks, undoes
 * the wrap of a 33-bit clock, and closes jumps, such as where two recordings were joined. The first track to meet a jump
 * chooses the correction and the others adopt it, so they stay in sync.
 *
 * <p>It never looks ahead or at the time of day, so the same packets always get the same times. One thread uses it.
 */
public final class ClockRepair {
    /** How far the tracks of a multiplex may be apart. */
    private static final long SKEW = Time.SECOND;

    /** A live track that begins further than this from the others has a clock of its own. */
    private static final long UNRELATED = 5 * Time.SECOND;

    private static final int WRAP_BITS = 33;
    private static final int MOST_REORDERING = 16;

    private final Kind kind;
    private final long origin;
    private final List<Track> tracks = new ArrayList<>();

    // These are microseconds.
    private long correction;
    private long furthest = Time.NONE;
    private long lastStated = Time.NONE;

    /** How far a source's clock is trusted. */
    public enum Kind {
        /** A file whose container has one clock throughout. Every gap in it is meant. */
        STORED(Time.NEVER, Time.NEVER),

        /** A file of a transport or program stream, whose clock may jump. */
        BROADCAST(10 * Time.SECOND, 50 * Time.MILLISECOND),

        /**
         * A live stream. Its gaps would stall players, its RTP clocks are nudged into sync as it runs, it may outlast
         * any wrap, and its packets are published with no decoder to find their presentation times.
         */
        LIVE(Time.SECOND, Time.SECOND / 2);

        /** A shorter gap is taken for lost packets, and kept. */
        private final long longestGap;

        /** A shorter step back is kept too. */
        private final long jitter;

        Kind(long longestGap, long jitter) {
            this.longestGap = longestGap;
            this.jitter = jitter;
        }
    }

    /** Takes the source's own time, in microseconds, that is to become zero. */
    public ClockRepair(Kind kind, long origin) {
        this.kind = kind;
        this.origin = origin;
    }

    /**
     * Adds a video or audio track.
     *
     * @param usualDuration the ticks of a packet that states none, or {@link Time#NONE} to go by the packets before it
     */
    public Track addTrack(Rational timeBase, long usualDuration) {
        Track track = new Track(timeBase, usualDuration);
        tracks.add(track);
        return track;
    }

    /** Returns the microseconds that the latest jump made it add, which is 0 until there has been one. */
    public long correction() {
        return correction;
    }

    /** Moves a packet of a sparse track, such as subtitles, which cannot show a jump itself. */
    public void follow(Packet packet) {
        packet.shift(packet.timeBase().fromMicros(correction - origin));
    }

    /** One track's clock. Its times are the track's ticks. */
    public final class Track {
        private final Rational timeBase;
        private final long usualDuration;
        private final long second;
        private final boolean wraps;

        /** The presentation times that have not yet served as a decoding time. */
        private final PriorityQueue<Long> undecoded = new PriorityQueue<>();

        private int learnedDelay;

        // The last packet, on the source's clock, and the ticks that put it on the repaired one.
        private long pts;
        private long dts = Time.NONE;
        private long duration;
        private long shift;

        // In microseconds: the track's correction, and where that put the last packet.
        private long offset;
        private long last = Time.NONE;
        private long end;

        private Track(Rational timeBase, long usualDuration) {
            this.timeBase = timeBase;
            this.usualDuration = usualDuration;
            second = timeBase.fromMicros(Time.SECOND);
            wraps = kind == Kind.LIVE && timeBase.equals(Rational.MPEG_CLOCK);
            duration = usualDuration == Time.NONE
                    ? Math.max(1, timeBase.fromMicros(40 * Time.MILLISECOND))
                    : usualDuration;
        }

        /** Gives the track's next packet the times that {@link #next} finds for it. */
        public void repair(Packet packet, long statedDuration, int reorderDelay) {
            next(packet.pts(), packet.dts(), statedDuration, reorderDelay);
            packet.setTimes(pts(), dts());
            packet.setDuration(duration);
        }

        /**
         * Takes what the next packet came with, where either time may be {@link Time#NONE}.
         *
         * @param statedDuration 0 if the packet does not tell
         * @param reorderDelay how many frames a decoder holds back, by the codec's own account
         */
        void next(long statedPts, long statedDts, long statedDuration, int reorderDelay) {
            long near = wraps && lastStated != Time.NONE ? timeBase.fromMicros(lastStated) : Time.NONE;
            long shown = unwrap(statedPts, near);
            long decoded = unwrap(statedDts, shown == Time.NONE ? near : shown);
            if (decoded != Time.NONE) {
                undecoded.clear();
            } else if (shown != Time.NONE) {
                decoded = decodingTime(shown, reorderDelay);
            } else {
                decoded = dts == Time.NONE ? 0 : dts + duration;
            }
            duration = statedDuration > 0 ? statedDuration : likelyDuration(decoded);
            dts = decoded;
            pts = presentationTime(shown, reorderDelay);
            if (kind != Kind.STORED) {
                lastStated = timeBase.toMicros(dts);
                closeJump(lastStated, timeBase.toMicros(duration));
            }
            shift = timeBase.fromMicros(offset - origin);
        }

        /** Returns the last packet's presentation time, or {@link Time#NONE} if only a decoder can find it. */
        long pts() {
            return pts == Time.NONE ? pts : pts + shift;
        }

        long dts() {
            return dts + shift;
        }

        long duration() {
            return duration;
        }

        /** Makes a track that has been silent adopt whatever correction the others have come to meanwhile. */
        public void rejoin() {
            last = Time.NONE;
        }

        private long unwrap(long time, long near) {
            if (!wraps || time == Time.NONE || near == Time.NONE) {
                return time;
            }
            int spare = Long.SIZE - WRAP_BITS;
            return near + (((time - near) << spare) >> spare);
        }

        /**
         * RTP and Matroska have no decoding times. They are the presentation times in order, late by the depth of the
         * reordering.
         */
        private long decodingTime(long shown, int statedDelay) {
            if (dts != Time.NONE && kind != Kind.STORED && Math.abs(shown - dts) > 2 * second) {
                undecoded.clear();
                dts = Time.NONE;
            } else if (shown < dts) {
                learnedDelay = Math.min(MOST_REORDERING, Math.max(learnedDelay, statedDelay) + 1);
            }
            int delay = Math.max(statedDelay, learnedDelay);
            undecoded.add(shown);
            if (undecoded.size() > delay) {
                return undecoded.remove();
            }
            return dts == Time.NONE || shown < dts
                    ? undecoded.element() - (delay + 1L - undecoded.size()) * duration
                    : Math.min(shown, dts + duration);
        }

        private long likelyDuration(long decoded) {
            if (usualDuration != Time.NONE) {
                return usualDuration;
            }
            return dts != Time.NONE && decoded > dts && decoded - dts <= second ? decoded - dts : duration;
        }

        private long presentationTime(long shown, int reorderDelay) {
            if (kind == Kind.LIVE) {
                return shown < dts || shown - dts > 10 * second ? dts : shown;
            }
            return shown == Time.NONE && reorderDelay == 0 ? dts : shown;
        }

        private void closeJump(long time, long length) {
            if (last == Time.NONE) {
                boolean unrelated = kind == Kind.LIVE
                        && furthest != Time.NONE
                        && Math.abs(time + correction - furthest) > UNRELATED;
                offset = unrelated ? furthest - time : correction;
            } else if (!plausible(time + offset, last - kind.jitter)) {
                offset = offsetAfterJump(time);
                correction = offset;
            }
            last = time + offset;
            end = last + length;
            furthest = Math.max(furthest, end);
        }

        private long offsetAfterJump(long time) {
            for (Track other : tracks) {
                if (other.last != Time.NONE && other.offset != offset && plausible(time + other.offset, last - SKEW)) {
                    return other.offset;
                }
            }
            // A file loses nothing to an overlap, and a live track has no gap.
            return (kind == Kind.LIVE ? end : furthest) - time;
        }

        private boolean plausible(long time, long earliest) {
            return time >= earliest && time <= furthest + kind.longestGap;
        }
    }
}
