package io.camelmedia.internal.process.transcode;

import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;

/**
 * Maps the times of decoded frames to the slots of a constant frame rate, counted from time zero. A frame is shown
 * from its slot until the next frame's, so gaps repeat it and crowding drops it.
 */
final class FrameClock {
    /** Just over a half, so that when a rate is halved the frames between slots all fall the same way. */
    private static final double ROUNDING = 0.6;

    private final double slotsPerMicro;
    private double phase = Double.NaN;

    FrameClock(Rational frameRate) {
        slotsPerMicro = frameRate.value() / Time.SECOND;
    }

    /**
     * Returns the slot for a time. The first time given is centred in its slot: a steady source that ran along the
     * border between slots would otherwise stutter on every rounding error.
     */
    long slot(long time) {
        double exact = time * slotsPerMicro;
        if (Double.isNaN(phase)) {
            phase = exact - Math.rint(exact);
        }
        return (long) Math.floor(exact - phase + ROUNDING);
    }
}
