package io.camelmedia.internal.base;

import java.math.BigDecimal;
import java.math.RoundingMode;

/** A positive fraction in lowest terms: a time base, a frame rate or a pixel's aspect. */
public record Rational(int num, int den) {
    public static final Rational ONE = new Rational(1, 1);
    public static final Rational MICROS = new Rational(1, 1_000_000);
    public static final Rational MPEG_CLOCK = new Rational(1, 90_000);

    public Rational {
        if (num <= 0 || den <= 0) {
            throw new IllegalArgumentException(num + "/" + den + " is not a positive fraction");
        }
        int divisor = gcd(num, den);
        num /= divisor;
        den /= divisor;
    }

    private static int gcd(int a, int b) {
        return b == 0 ? a : gcd(b, a % b);
    }

    public Rational inverse() {
        return new Rational(den, num);
    }

    public double value() {
        return (double) num / den;
    }

    /** Converts ticks of this time base to the nearest tick of another, saturating far short of overflow. */
    public long rescale(long ticks, Rational to) {
        long multiplier = (long) num * to.den;
        long divisor = (long) den * to.num;
        long limit = Long.MAX_VALUE / 4;
        if (ticks > -limit / multiplier && ticks < limit / multiplier) {
            return Math.floorDiv(ticks * multiplier + divisor / 2, divisor);
        }
        return BigDecimal.valueOf(ticks)
                .multiply(BigDecimal.valueOf(multiplier))
                .add(BigDecimal.valueOf(divisor / 2))
                .divide(BigDecimal.valueOf(divisor), 0, RoundingMode.FLOOR)
                .min(BigDecimal.valueOf(limit))
                .max(BigDecimal.valueOf(-limit))
                .longValue();
    }

    public long toMicros(long ticks) {
        return rescale(ticks, MICROS);
    }

    public long fromMicros(long micros) {
        return MICROS.rescale(micros, this);
    }

    @Override
    public String toString() {
        return num + "/" + den;
    }
}
