package io.camelmedia.internal.stream.fanout;

import io.camelmedia.internal.base.Time;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;

/** Measures a stream's bit rate and frame rate over its last few whole seconds. */
final class Throughput {
    private static final int SECONDS = 4;

    private final long[] seconds = new long[SECONDS + 1];
    private final long[] bytes = new long[SECONDS + 1];
    private final long[] frames = new long[SECONDS + 1];
    private long startNanos = Time.NONE;

    synchronized void count(int size, boolean frame) {
        startNanos = startNanos == Time.NONE ? System.nanoTime() : startNanos;
        long now = now();
        int slot = (int) (now % seconds.length);
        if (seconds[slot] != now) {
            seconds[slot] = now;
            bytes[slot] = 0;
            frames[slot] = 0;
        }
        bytes[slot] += size;
        frames[slot] += frame ? 1 : 0;
    }

    long bitRate() {
        return Math.round(8 * perSecond(bytes));
    }

    double frameRate() {
        return perSecond(frames);
    }

    /** The first second is left out, since it holds what gathered while the stream was probed. */
    private synchronized double perSecond(long[] counts) {
        long now = startNanos == Time.NONE ? 0 : now();
        long first = Math.max(1, now - SECONDS);
        long sum = IntStream.range(0, counts.length)
                .filter(slot -> seconds[slot] >= first && seconds[slot] < now)
                .mapToLong(slot -> counts[slot])
                .sum();
        return (double) sum / Math.max(1, now - first);
    }

    private long now() {
        return TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - startNanos);
    }
}
