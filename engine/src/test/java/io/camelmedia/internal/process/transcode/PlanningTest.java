package io.camelmedia.internal.process.transcode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Size;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.text.Values;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlanningTest {
    private static final Rational RATE = new Rational(25, 1);

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "auto | 1920x1080 | [1920x1080, 1280x720, 854x480, 640x360]",
                "auto | 1080x1920 | [1080x1920, 720x1280, 480x854, 360x640]",
                "auto | 7680x4320 | [3840x2160, 2560x1440, 1920x1080, 1280x720, 854x480, 640x360]",
                "auto | 321x181 | [320x180]",
                "360p,720p | 1440x1080 | [960x720, 480x360]",
                "1280x720@2048k,640x360@276k | 1920x800 | [1280x534, 640x266]",
                "1080p,720p,360p | 854x480 | [854x480, 640x360]",
                "720p@3M,720p@1M | 1920x1080 | [1280x720, 1280x720]"
            })
    void plansTheRungs(String ladder, String source, String sizes) {
        assertThat(LadderPlanner.plan(Ladder.parse(ladder), Values.size("size", source), RATE, null).stream()
                        .map(LadderPlanner.Step::size)
                        .toList())
                .hasToString(sizes);
    }

    @Property(seed = "1", tries = 2000)
    void rungsAreEvenKeepTheShapeAndNeverUpscale(
            @ForAll @IntRange(min = 16, max = 8192) int width,
            @ForAll @IntRange(min = 16, max = 8192) int height,
            @ForAll boolean auto) {
        List<LadderPlanner.Step> steps = LadderPlanner.plan(
                auto ? Ladder.AUTO : Ladder.parse("1080p,1280x720,360p"), new Size(width, height), RATE, null);

        assertThat(steps)
                .extracting(LadderPlanner.Step::size)
                .isNotEmpty()
                .doesNotHaveDuplicates()
                .allSatisfy(size -> {
                    assertThat(size.width() % 2 + size.height() % 2).isZero();
                    assertThat(size.width() <= width && size.height() <= height).isTrue();
                    assertThat(Math.abs((double) size.width() * height - (double) size.height() * width))
                            .isLessThanOrEqualTo(2.0 * (width + height));
                });
    }

    @Property(seed = "1")
    void aSteadySourceKeepsEveryFrameWhateverItsOffset(
            @ForAll @IntRange(max = 100_000) int offset, @ForAll @IntRange(min = 10, max = 60) int fps) {
        Rational rate = new Rational(fps * 1000, 1001);
        FrameClock clock = new FrameClock(rate);
        long first = clock.slot(offset / 1000 * 1000L);
        for (int frame = 1; frame < 2000; frame++) {
            assertThat(clock.slot((offset + rate.inverse().toMicros(frame)) / 1000 * 1000))
                    .isEqualTo(first + frame);
        }
    }

    @Property(seed = "1")
    void samplesLandWithinTheToleranceOfTheirTimestamps(@ForAll long seed) {
        Random random = new Random(seed);
        SampleClock clock = new SampleClock(700, Time.NEVER);
        long written = 0;
        long pts = random.nextInt(5000) - 2500;
        for (int i = 0; i < 200; i++) {
            SampleClock.Placement placement = clock.place(pts, 1024);
            written += placement.silence();
            if (placement.keep() > 0) {
                assertThat(written).isCloseTo(pts + placement.skip(), within(700L));
            }
            written += placement.keep();
            pts += 1024 + (random.nextInt(10) == 0 ? random.nextInt(8000) - 3000 : random.nextInt(41) - 20);
        }
    }
}
