package io.camelmedia.internal.stream.clock;

import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import java.util.PriorityQueue;

/** Gives every packet of one incoming track both its timestamps, on a clock that does not wrap. It works in the track's ticks. */
public final class TrackClock {
    private static final int WRAP_BITS = 33;
    private static final int MOST_REORDERING = 16;

    private final boolean wraps;
    private final long longestStep;
    private final PriorityQueue<Long> undecoded = new PriorityQueue<>();
    private long step;
    private long last = Time.NONE;
    private int learnedDelay;

    /** A packet's times, and how long it probably lasts. */
    public record Times(long pts, long dts, long duration) {}

    public TrackClock(Rational timeBase) {
        wraps = timeBase.equals(Rational.MPEG_CLOCK);
        longestStep = timeBase.fromMicros(Time.SECOND);
        step = Math.max(1, timeBase.fromMicros(40 * Time.MILLISECOND));
    }

    /**
     * Takes what the next packet came with, where either time may be {@link Time#NONE}.
     *
     * @param duration 0 if the packet does not tell
     * @param delay how many frames a decoder holds back, by the codec's own account
     * @param near a time on any track that is close to this packet's, or {@link Time#NONE}
     */
    public Times next(long pts, long dts, long duration, int delay, long near) {
        long shown = unwrap(pts, near);
        long decoded = unwrap(dts, shown == Time.NONE ? near : shown);
        if (decoded == Time.NONE) {
            decoded = shown != Time.NONE ? decodingTime(shown, delay) : last == Time.NONE ? 0 : last + step;
        }
        if (duration > 0) {
            step = duration;
        } else if (last != Time.NONE && decoded > last && decoded - last <= longestStep) {
            step = decoded - last;
        }
        last = decoded;
        return new Times(shown < decoded || shown - decoded > 10 * longestStep ? decoded : shown, decoded, step);
    }

    private long unwrap(long time, long near) {
        if (!wraps || time == Time.NONE || near == Time.NONE) {
            return time;
        }
        int spare = Long.SIZE - WRAP_BITS;
        return near + (((time - near) << spare) >> spare);
    }

    /** RTP has no decoding times. They are the presentation times in order, late by the depth of the reordering. */
    private long decodingTime(long shown, int statedDelay) {
        if (last != Time.NONE && Math.abs(shown - last) > 2 * longestStep) {
            undecoded.clear();
            last = Time.NONE;
        } else if (last != Time.NONE && shown < last) {
            learnedDelay = Math.min(MOST_REORDERING, Math.max(learnedDelay, statedDelay) + 1);
        }
        int delay = Math.max(statedDelay, learnedDelay);
        undecoded.add(shown);
        if (undecoded.size() > delay) {
            return undecoded.remove();
        }
        return Math.min(shown, undecoded.element() - (delay + 1L - undecoded.size()) * step);
    }
}
