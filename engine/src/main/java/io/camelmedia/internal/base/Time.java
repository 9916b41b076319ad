package io.camelmedia.internal.base;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Media time, which the engine counts in microseconds. */
public final class Time {
    /** No timestamp; the same value as FFmpeg's. */
    public static final long NONE = Long.MIN_VALUE;
    /** Later than any timestamp, and still safe to add to. */
    public static final long NEVER = Long.MAX_VALUE / 2;

    public static final long MILLISECOND = 1_000;
    public static final long SECOND = 1_000_000;

    private Time() {}

    public static long micros(Duration duration) {
        return duration.toNanos() / 1000;
    }

    /** Returns seconds, rounded to the millisecond. */
    public static double seconds(long micros) {
        return Math.round(micros / 1000.0) / 1000.0;
    }

    /** Returns a time as it is written in an option: {@code 2.5s}. */
    public static String text(long micros) {
        return BigDecimal.valueOf(seconds(micros)).stripTrailingZeros().toPlainString() + "s";
    }

    public static Duration duration(long micros) {
        return Duration.ofNanos(micros * 1000);
    }

    /** Returns a time as WebVTT writes it: {@code 00:01:02.500}. */
    public static String clock(long micros) {
        Duration time = duration(micros);
        return String.format(
                Locale.ROOT,
                "%02d:%02d:%02d.%03d",
                time.toHours(),
                time.toMinutesPart(),
                time.toSecondsPart(),
                time.toMillisPart());
    }

    /** Waits until the condition holds, but no longer than this. */
    public static void waitUntil(long mostMillis, BooleanSupplier condition) {
        long end = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(mostMillis);
        while (System.nanoTime() - end < 0 && !condition.getAsBoolean()) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(Math.min(mostMillis, 5)));
        }
    }

    /** Returns the time of day, in microseconds since 1970. */
    public static long wallClock() {
        return System.currentTimeMillis() * MILLISECOND;
    }
}
