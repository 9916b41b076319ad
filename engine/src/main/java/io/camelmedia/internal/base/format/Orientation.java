package io.camelmedia.internal.base.format;

import io.camelmedia.internal.base.Size;

/** How a stored frame becomes upright: swap its axes if {@code transposed}, then flip. */
public record Orientation(boolean transposed, boolean flipHorizontally, boolean flipVertically) {
    public static final Orientation UPRIGHT = new Orientation(false, false, false);

    /** Reads a display matrix, which maps (x, y) to (ax + cy, bx + dy), to the nearest quarter turn. */
    public static Orientation ofMatrix(long a, long b, long c, long d) {
        return Math.abs(b) + Math.abs(c) > Math.abs(a) + Math.abs(d)
                ? new Orientation(true, c < 0, b < 0)
                : new Orientation(false, a < 0, d < 0);
    }

    public boolean mirrored() {
        return transposed ^ flipHorizontally ^ flipVertically;
    }

    /** Returns the clockwise turn in degrees, which comes before any left-right mirroring. */
    public int rotation() {
        if (transposed) {
            return flipVertically ? 270 : 90;
        }
        return flipVertically ? 180 : 0;
    }

    public Size apply(Size stored) {
        return transposed ? stored.transposed() : stored;
    }
}
