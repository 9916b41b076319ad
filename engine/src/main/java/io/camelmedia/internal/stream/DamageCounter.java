package io.camelmedia.internal.stream;

import io.camelmedia.api.InvalidMediaException;
import java.util.concurrent.atomic.AtomicLong;

/** Counts a job's damaged packets, from any thread, and says when there are too many to conceal. */
public final class DamageCounter {
    /** In a short clip even a few packets are a large share. */
    private static final int FEW = 10;

    private final AtomicLong packets = new AtomicLong();
    private final AtomicLong damaged = new AtomicLong();

    void countPacket() {
        packets.incrementAndGet();
    }

    public void countDamaged() {
        damaged.incrementAndGet();
    }

    public long damaged() {
        return damaged.get();
    }

    public void check(String label, int maxPercent) {
        check(label, damaged.get(), maxPercent);
    }

    /** Checks a count that was made elsewhere against the packets counted here. */
    public void check(String label, long bad, int maxPercent) {
        if (bad * 100 > packets.get() * maxPercent && (bad > FEW || maxPercent == 0)) {
            throw new InvalidMediaException(
                    InvalidMediaException.Reason.DAMAGED,
                    label + " is damaged: " + bad + " of its " + packets.get()
                            + " packets are broken, over the limit of " + maxPercent
                            + "%; get a good copy, or raise maxDamagedPercent");
        }
    }

    /** Returns the error for an input whose end is missing. */
    public static InvalidMediaException cutShort(String label, String evidence) {
        return new InvalidMediaException(
                InvalidMediaException.Reason.TRUNCATED,
                label + " is cut short: " + evidence + "; upload or copy it again");
    }
}
