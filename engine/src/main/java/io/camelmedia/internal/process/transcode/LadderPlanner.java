package io.camelmedia.internal.process.transcode;

import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Size;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Turns a ladder and a source's shape into the sizes and bit rates to encode, largest first. */
public final class LadderPlanner {
    private static final List<Integer> USUAL_SIDES = List.of(1440, 1080, 720, 480, 360);
    private static final int LARGEST_SIDE = 2160;
    private static final int SMALLEST_SIDE = 240;
    /** A rung closer than this to the one above gives players nothing to choose. */
    private static final double LEAST_STEP = 0.85;

    private static final double FULL_HD_BIT_RATE = 5_000_000;
    private static final long LOWEST_BIT_RATE = 64_000;

    private LadderPlanner() {}

    /**
     * One rendition to encode.
     *
     * @param bitRate the average to aim for, or null for constant quality
     * @param ceiling the bit rate that constant quality may not exceed
     * @param perTitle whether trials chose it
     */
    public record Step(Size size, @Nullable Long bitRate, long ceiling, boolean perTitle) {
        Step(Size size, @Nullable Long bitRate, long ceiling) {
            this(size, bitRate, ceiling, false);
        }
    }

    /** Returns the H.264 bit rate that is enough for most content. Bits grow more slowly than pixels. */
    public static long usualBitRate(Size size, Rational frameRate) {
        double rate =
                FULL_HD_BIT_RATE * Math.pow(size.pixels() / (1920.0 * 1080), 0.75) * (frameRate.value() > 35 ? 1.5 : 1);
        return Math.max(LOWEST_BIT_RATE, Math.round(rate / 1000) * 1000);
    }

    /**
     * Plans every rung but {@code copy}.
     *
     * @param topBitRate the bit rate of the largest rung, from which those that state none get theirs
     */
    public static List<Step> plan(Ladder ladder, Size source, Rational frameRate, @Nullable Long topBitRate) {
        List<Ladder.Rung> rungs = (ladder.auto() ? auto(source) : ladder.rungs())
                .stream()
                        .filter(rung -> !rung.copy())
                        .sorted(Comparator.comparingDouble(rung -> rung.scale(source)))
                        .toList();
        List<Step> steps = new ArrayList<>();
        for (Ladder.Rung rung : rungs) {
            Size size = rung.sizeFor(source);
            // Of the rungs too large for the source, the nearest stands in at the source's size.
            boolean redundant = steps.stream()
                    .anyMatch(step -> step.size.equals(size)
                            && (rung.scale(source) > 1 || Objects.equals(step.bitRate, rung.bitRate())));
            if (!redundant) {
                steps.add(new Step(
                        size,
                        rung.bitRate(),
                        Objects.requireNonNullElse(rung.ceiling(), usualBitRate(size, frameRate)),
                        rung.tried()));
            }
        }
        steps.sort(Comparator.<Step>comparingLong(step -> step.size.pixels())
                .thenComparing(step -> Objects.requireNonNullElse(step.bitRate, step.ceiling))
                .reversed());
        if (topBitRate == null) {
            return List.copyOf(steps);
        }
        return steps.stream()
                .map(step -> step.bitRate != null
                        ? step
                        : new Step(
                                step.size,
                                Math.round((double) topBitRate * step.ceiling / steps.get(0).ceiling),
                                step.ceiling))
                .toList();
    }

    /** Plans the rungs of {@code auto} below a source that is passed through, each cheaper than the source. */
    public static List<Step> below(Size source, Rational frameRate, long sourceBitRate) {
        return plan(Ladder.AUTO, source, frameRate, null).stream()
                .skip(1)
                .map(step -> {
                    long share = Math.round((double) sourceBitRate * step.size.shortSide() / source.shortSide());
                    return new Step(step.size, null, Math.min(step.ceiling, Math.max(LOWEST_BIT_RATE, share)));
                })
                .toList();
    }

    private static List<Ladder.Rung> auto(Size source) {
        int top = Math.min(source.shortSide(), LARGEST_SIDE);
        List<Integer> sides = new ArrayList<>(List.of(top));
        USUAL_SIDES.stream().filter(side -> side <= top * LEAST_STEP).forEach(sides::add);
        if (sides.size() < 3 && SMALLEST_SIDE <= top * LEAST_STEP) {
            sides.add(SMALLEST_SIDE);
        }
        return sides.stream()
                .map(side -> new Ladder.Rung(null, Math.max(2, side), null))
                .toList();
    }
}
