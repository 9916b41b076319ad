package io.camelmedia.internal.process;

import io.camelmedia.api.Progress;
import io.camelmedia.internal.base.Time;
import java.util.function.LongSupplier;

/** Works out a job's {@link Progress} whenever another thread asks. */
public final class ProgressMeter {
    private final String name;
    private final long startNanos = System.nanoTime();
    private volatile LongSupplier position = () -> 0;
    private volatile long begun;
    private volatile long expected = Time.NONE;

    public ProgressMeter(String name) {
        this.name = name;
    }

    /** Follows a position, which begins where an earlier run has come to. */
    public void watch(LongSupplier written, long from, long expectedDuration) {
        position = () -> Math.max(from, written.getAsLong());
        begun = from;
        expected = expectedDuration;
    }

    public Progress now() {
        long written = position.getAsLong();
        double speed = speed(written);
        if (expected <= 0) {
            return new Progress(name, null, Time.seconds(written), speed, null, false);
        }
        double percent = Math.min(999, Math.floor(1000.0 * written / expected)) / 10;
        Double left = speed > 0 ? Time.seconds(Math.round(Math.max(0, expected - written) / speed)) : null;
        return new Progress(name, percent, Time.seconds(written), speed, left, false);
    }

    public Progress done() {
        long written = position.getAsLong();
        return new Progress(name, 100.0, Time.seconds(written), speed(written), 0.0, true);
    }

    private double speed(long written) {
        return Math.round(Math.max(0, written - begun) * 1e6 / Math.max(1, System.nanoTime() - startNanos)) / 1000.0;
    }
}
