package io.camelmedia.internal.stream.clock;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.process.transcode.Keyframes;
import java.math.BigInteger;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class TimelineArithmeticTest {
    @Property(seed = "1")
    void rescalingRoundsToTheNearestTickAndNeverOverflows(
            @ForAll long ticks, @ForAll @IntRange(min = 1) int from, @ForAll @IntRange(min = 1) int to) {
        BigInteger exact = BigInteger.valueOf(ticks).multiply(BigInteger.valueOf(to));
        long result = new Rational(1, from).rescale(ticks, new Rational(1, to));

        if (Math.abs(result) < Long.MAX_VALUE / 4) {
            assertThat(BigInteger.valueOf(result)
                            .multiply(BigInteger.valueOf(from))
                            .subtract(exact)
                            .abs()
                            .shiftLeft(1))
                    .isLessThanOrEqualTo(BigInteger.valueOf(from));
        } else {
            assertThat(Long.signum(result)).isEqualTo(Long.signum(ticks));
        }
    }

    @Property(seed = "1")
    void segmentsAreNeitherSliversNorNeedlesslyLong(
            @ForAll long seed, @ForAll @IntRange(min = 200, max = 10_000) int targetMillis) {
        Random random = new Random(seed);
        long target = targetMillis * 1000L;
        SegmentGrid cutter = new SegmentGrid(target);
        long time = random.nextInt(10_000_000);
        long start = time;
        assertThat(cutter.startsSegment(time)).isTrue();
        for (int i = 0; i < 300; i++) {
            time += 1 + random.nextInt(3_000_000);
            if (cutter.startsSegment(time)) {
                assertThat(time - start).isGreaterThanOrEqualTo(target / 2 - 2000);
                start = time;
            }
            assertThat(time - start).isLessThanOrEqualTo(target);
        }
    }

    @Property(seed = "1")
    void forcedKeyframesGiveSegmentsThatNeverDrift(
            @ForAll @IntRange(min = 1, max = 20) int halfSeconds,
            @ForAll @IntRange(min = 10, max = 60) int fps,
            @ForAll boolean ntsc) {
        long target = halfSeconds * Time.SECOND / 2;
        Rational frame = ntsc ? new Rational(1001, fps * 1000) : new Rational(1, fps);
        Keyframes keyframes = Keyframes.forSegments(target);
        SegmentGrid cutter = new SegmentGrid(target);
        long period = -1;
        long segments = 0;
        for (long index = 0; index < 20_000; index++) {
            long now = keyframes.period(index, frame.toMicros(index));
            if (now > period && cutter.startsSegment(frame.toMicros(index))) {
                assertThat(frame.toMicros(index) - segments++ * target).isBetween(-2000L, frame.toMicros(1));
            }
            period = now;
        }
        assertThat(segments).isCloseTo(frame.toMicros(20_000) / target, within(1L));
    }

    @Property(seed = "1")
    void theFrameRateIsFoundThroughMillisecondRoundingAndGaps(@ForAll @IntRange(max = 4) int which, @ForAll long seed) {
        Rational rate = List.of(
                        new Rational(15, 1),
                        new Rational(25, 1),
                        new Rational(30_000, 1001),
                        new Rational(50, 1),
                        new Rational(60, 1))
                .get(which);
        Random random = new Random(seed);
        List<Long> times = LongStream.range(0, 240)
                .filter(frame -> random.nextInt(10) > 0)
                .mapToObj(frame -> rate.inverse().toMicros(frame) / 1000 * 1000)
                .toList();

        assertThat(FrameRateEstimator.frameRate(times, new Rational(1000, 1), false)
                        .value())
                .isCloseTo(rate.value(), withinPercentage(0.11));
    }

    @Test
    void fieldsInPacketsOfTheirOwnDoNotDoubleTheFrameRate() {
        List<Long> fields =
                LongStream.range(0, 100).mapToObj(field -> field * 20_000).toList();

        assertThat(FrameRateEstimator.frameRate(fields, new Rational(25, 1), true))
                .hasToString("25/1");
        assertThat(FrameRateEstimator.frameRate(fields, new Rational(25, 1), false))
                .hasToString("50/1");
    }
}
