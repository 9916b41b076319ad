package io.camelmedia.internal.stream;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class TimelineTest {
    private static final long FRAME = 40_000;

    @Property(seed = "1")
    void noPeriodIsShownOrDecodedBeforeTheLastHasEnded(@ForAll long seed) {
        Random random = new Random(seed);
        Timeline timeline = new Timeline();
        long lastDecoded = Long.MIN_VALUE;
        long end = 0;
        for (int period = 0; period < 10; period++) {
            long delay = random.nextInt(4) * FRAME;
            long start = timeline.begin(-delay);
            assertThat(start).isBetween(end, end + delay);
            assertThat(start - delay).isGreaterThan(lastDecoded);
            for (int frame = 0, frames = 1 + random.nextInt(50); frame < frames; frame++) {
                timeline.add(frame * FRAME - delay, (frame + 1) * FRAME);
                lastDecoded = start + frame * FRAME - delay;
                end = start + (frame + 1) * FRAME;
            }
        }
    }

    @Test
    void periodsWithTheSameReorderingFollowWithNoGap() {
        Timeline timeline = new Timeline();
        assertThat(timeline.begin(-2 * FRAME)).isZero();
        timeline.add(22 * FRAME, 25 * FRAME);
        assertThat(timeline.begin(-2 * FRAME)).isEqualTo(25 * FRAME);
    }
}
