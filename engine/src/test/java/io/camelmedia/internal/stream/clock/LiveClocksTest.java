package io.camelmedia.internal.stream.clock;

import static org.assertj.core.api.Assertions.assertThat;

import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;

class LiveClocksTest {
    private static final long WRAP = 1L << 33;

    @Property(tries = 200, seed = "1")
    void timesRunOnAcrossTheWrap(
            @ForAll @LongRange(max = 400_000) long before,
            @ForAll @IntRange(min = 1500, max = 9000) int step,
            @ForAll @IntRange(max = 3) int delay) {
        TrackClock clock = new TrackClock(Rational.MPEG_CLOCK);
        long near = Time.NONE;
        long first = WRAP - before - 4L * step;
        for (long dts = first; dts < first + 300L * step; dts += step) {
            TrackClock.Times times = clock.next((dts + (long) delay * step) % WRAP, dts % WRAP, 0, delay, near);
            assertThat(List.of(times.dts(), times.pts())).containsExactly(dts, dts + (long) delay * step);
            near = times.dts();
        }
    }

    @Property(tries = 100, seed = "1")
    void decodingTimesAreMadeUpForReorderedFrames(
            @ForAll @IntRange(max = 3) int bFrames, @ForAll @IntRange(min = 1500, max = 9000) int step) {
        TrackClock clock = new TrackClock(new Rational(1, 100_000));
        List<Long> decoded = new ArrayList<>();
        for (int i = 0; i < 60; i++) {
            long frame = i == 0 ? 0 : (i - 1) % (bFrames + 1) == 0 ? i + bFrames : i - 1;
            TrackClock.Times times = clock.next(frame * step, Time.NONE, 0, Math.min(1, bFrames), Time.NONE);
            assertThat(times.pts()).isEqualTo(frame * step).isGreaterThanOrEqualTo(times.dts());
            decoded.add(times.dts());
        }
        assertThat(decoded).isSorted().doesNotHaveDuplicates();
    }

    @Property(tries = 200, seed = "1")
    void aJumpEitherWayLeavesNoGapAndKeepsTheTracksTogether(
            @ForAll @LongRange(min = 3, max = 90_000) long seconds,
            @ForAll boolean back,
            @ForAll @IntRange(min = 1, max = 80) int at) {
        ClockJumps jumps = ClockJumps.live();
        long frame = 40 * Time.MILLISECOND;
        for (int i = 0; i < 100; i++) {
            long sent = i * frame + (i < at ? 0 : (back ? -1 : 1) * seconds * Time.SECOND);
            for (int track = 0; track < 2; track++) {
                assertThat(sent + jumps.offset(track, sent, frame)).isEqualTo(i * frame);
            }
        }
    }
}
