package io.camelmedia.internal.process.frames;

import io.camelmedia.internal.av.Frame;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import org.jspecify.annotations.Nullable;

/** Gives a finite video at a constant rate: at each tick, the frame that is on show then. */
final class ConstantRateFrames implements DecodedFrames {
    /** Covers times that were stored as milliseconds. */
    private static final long TOLERANCE = Time.MILLISECOND;

    private final FileDecoder source;
    private final Rational tick;
    private @Nullable Decoded shown;
    private long slot;

    /** The source stays the caller's. It begins with the first tick at or after a time. */
    ConstantRateFrames(FileDecoder source, Rational rate, long from) {
        this.source = source;
        tick = rate.inverse();
        slot = Math.max(0, tick.fromMicros(from) - 1);
        while (tick.toMicros(slot) < from) {
            slot++;
        }
        if (from > 0) {
            source.seekToShown(tick.toMicros(slot) + TOLERANCE);
        } else {
            source.seek(0);
        }
    }

    @Override
    public @Nullable Decoded next() {
        long time = tick.toMicros(slot);
        Decoded coming = source.peek();
        while (coming != null && (shown == null || coming.time() <= time + TOLERANCE)) {
            close();
            shown = source.next();
            coming = source.peek();
        }
        if (shown == null || (coming == null && shown.end() <= time + TOLERANCE)) {
            return null;
        }
        Frame copy = shown.frame().share();
        copy.setTime(time, tick.toMicros(++slot) - time, Rational.MICROS);
        return new Decoded(copy, shown.stream());
    }

    @Override
    public void close() {
        if (shown != null) {
            shown.close();
            shown = null;
        }
    }
}
