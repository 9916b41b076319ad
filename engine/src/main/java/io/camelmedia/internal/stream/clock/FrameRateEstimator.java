package io.camelmedia.internal.stream.clock;

import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.text.Values;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the rate at which a track's frames really come, which containers often misstate. */
public final class FrameRateEstimator {
    private static final List<Rational> USUAL = Stream.of(
                    "10", "12", "12.5", "15", "20", "23.976", "24", "25", "29.97", "30", "48", "50", "59.94", "60",
                    "90", "100", "120", "240")
            .map(rate -> Values.frameRate("rate", rate))
            .toList();
    private static final Rational FASTEST = new Rational(240, 1);

    private FrameRateEstimator() {}

    /**
     * Returns the constant rate that suits frames shown at these times: for a variable rate, that of its faster
     * parts, so that motion is kept.
     */
    public static Rational frameRate(List<Long> times, Rational declared, boolean interlaced) {
        long[] intervals = intervals(times);
        if (intervals.length == 0) {
            return bounded(declared);
        }
        long fast = intervals[intervals.length / 5];
        // The mean undoes the rounding of millisecond timestamps, and jitter.
        double mean = Arrays.stream(intervals)
                .filter(interval -> interval >= fast * 0.6 && interval <= fast * 1.6)
                .average()
                .orElseThrow();
        double measured = Time.SECOND / mean;
        // Broadcast H.264 may store each field as a packet.
        if (distance(declared, measured) < 0.005 || (interlaced && distance(declared, measured / 2) < 0.005)) {
            return bounded(declared);
        }
        Rational nearest = Collections.min(USUAL, Comparator.comparingDouble(rate -> distance(rate, measured)));
        return distance(nearest, measured) < 0.03
                ? nearest
                : bounded(new Rational((int) Math.max(1, Math.round(measured)), 1));
    }

    /** Returns whether frames at these times keep to the rate, but for the odd one that a camera dropped. */
    public static boolean steady(List<Long> times, Rational rate) {
        long[] intervals = intervals(times);
        double period = Time.SECOND / rate.value();
        long uneven = Arrays.stream(intervals)
                .filter(interval -> Math.abs(interval / period - 1) > 0.3)
                .count();
        return uneven <= 1 + intervals.length / 10
                && Arrays.stream(intervals).allMatch(interval -> interval < 5 * period);
    }

    private static long[] intervals(List<Long> times) {
        long[] sorted =
                times.stream().mapToLong(Long::longValue).sorted().distinct().toArray();
        return IntStream.range(1, sorted.length)
                .mapToLong(i -> sorted[i] - sorted[i - 1])
                .sorted()
                .toArray();
    }

    private static double distance(Rational rate, double measured) {
        return Math.abs(rate.value() / measured - 1);
    }

    private static Rational bounded(Rational rate) {
        if (rate.value() < 1) {
            return Rational.ONE;
        }
        return rate.value() > FASTEST.value() ? FASTEST : rate;
    }
}
