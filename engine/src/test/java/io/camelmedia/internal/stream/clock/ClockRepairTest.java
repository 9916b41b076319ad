package io.camelmedia.internal.stream.clock;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.stream.clock.ClockRepair.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;

class ClockRepairTest {
    private static final long WRAP = 1L << 33;
    private static final long FRAME = 40 * Time.MILLISECOND;

    private static ClockRepair.Track track(Kind kind, Rational timeBase, long usualDuration) {
        return new ClockRepair(kind, 0).addTrack(timeBase, usualDuration);
    }

    private static List<ClockRepair.Track> twoTracks(Kind kind) {
        ClockRepair clock = new ClockRepair(kind, 0);
        return List.of(clock.addTrack(Rational.MICROS, FRAME), clock.addTrack(Rational.MICROS, FRAME));
    }

    private static long repaired(ClockRepair.Track track, long time) {
        track.next(time, time, FRAME, 0);
        return track.dts();
    }

    @Property(tries = 200, seed = "1")
    void timesRunOnAcrossTheWrap(
            @ForAll @LongRange(max = 400_000) long before,
            @ForAll @IntRange(min = 1500, max = 9000) int step,
            @ForAll @IntRange(max = 3) int delay) {
        ClockRepair.Track track = track(Kind.LIVE, Rational.MPEG_CLOCK, Time.NONE);
        long first = WRAP - before - 4L * step;
        for (long dts = first; dts < first + 300L * step; dts += step) {
            track.next((dts + (long) delay * step) % WRAP, dts % WRAP, 0, delay);
            assertThat(List.of(track.dts(), track.pts())).containsExactly(dts, dts + (long) delay * step);
        }
    }

    @Property(tries = 100, seed = "1")
    void decodingTimesAreMadeUpForReorderedFrames(
            @ForAll Kind kind,
            @ForAll @IntRange(max = 3) int bFrames,
            @ForAll @IntRange(min = 1500, max = 9000) int step) {
        ClockRepair.Track track = track(kind, new Rational(1, 100_000), kind == Kind.LIVE ? Time.NONE : step);
        List<Long> decoded = new ArrayList<>();
        for (int i = 0; i < 60; i++) {
            long frame = i == 0 ? 0 : (i - 1) % (bFrames + 1) == 0 ? i + bFrames : i - 1;
            track.next(frame * step, Time.NONE, 0, Math.min(1, bFrames));
            assertThat(track.pts()).isEqualTo(frame * step).isGreaterThanOrEqualTo(track.dts());
            decoded.add(track.dts());
        }
        assertThat(decoded).isSorted().doesNotHaveDuplicates();
    }

    @Property(tries = 100, seed = "1")
    void packetsWithNoTimesFollowTheOneBefore(@ForAll Kind kind, @ForAll long seed) {
        Random random = new Random(seed);
        ClockRepair.Track track = track(kind, Rational.MICROS, FRAME);
        for (int i = 0; i < 50; i++) {
            long stated = random.nextBoolean() ? i * FRAME : Time.NONE;
            track.next(stated, random.nextBoolean() ? stated : Time.NONE, 0, 0);
            assertThat(List.of(track.pts(), track.dts(), track.duration()))
                    .containsExactly(i * FRAME, i * FRAME, FRAME);
        }
    }

    @Property(seed = "1")
    void onlyAFileLeavesAReorderedFrameForItsDecoderToTime(@ForAll Kind kind) {
        ClockRepair.Track track = track(kind, Rational.MICROS, FRAME);
        track.next(Time.NONE, FRAME, 0, 1);
        assertThat(track.pts()).isEqualTo(kind == Kind.LIVE ? FRAME : Time.NONE);
    }

    @Property(tries = 100, seed = "1")
    void aStoredClockKeepsEveryGapAndCountsFromItsOrigin(@ForAll long seed, @ForAll int origin) {
        Random random = new Random(seed);
        ClockRepair.Track track = new ClockRepair(Kind.STORED, origin).addTrack(Rational.MICROS, FRAME);
        for (long time = 0; time < 1000 * Time.SECOND; time += random.nextInt(100_000_000)) {
            assertThat(repaired(track, time)).isEqualTo(time - origin);
        }
    }

    @Property(tries = 200, seed = "1")
    void aLiveJumpEitherWayLeavesNoGapAndKeepsTheTracksTogether(
            @ForAll @LongRange(min = 3, max = 90_000) long seconds,
            @ForAll boolean back,
            @ForAll @IntRange(min = 1, max = 80) int at) {
        List<ClockRepair.Track> tracks = twoTracks(Kind.LIVE);
        for (int i = 0; i < 100; i++) {
            long sent = i * FRAME + (i < at ? 0 : (back ? -1 : 1) * seconds * Time.SECOND);
            for (ClockRepair.Track track : tracks) {
                assertThat(repaired(track, sent)).isEqualTo(i * FRAME);
            }
        }
    }

    @Property(seed = "1")
    void aJumpInAFileIsClosedAndBothTracksGetTheSameCorrection(
            @ForAll @LongRange(min = 15, max = 90_000) long seconds,
            @ForAll boolean back,
            @ForAll @IntRange(max = 700) int skewMillis) {
        List<ClockRepair.Track> tracks = twoTracks(Kind.BROADCAST);
        long[] offsets = new long[2];
        long last = 0;
        for (long time = 0; time < 10 * Time.SECOND; time += FRAME) {
            for (int track = 0; track < 2; track++) {
                long real = time - track * skewMillis * 1000L;
                long stored = real + (real >= 5 * Time.SECOND ? (back ? -seconds : seconds) * Time.SECOND : 0);
                offsets[track] = repaired(tracks.get(track), stored) - stored;
                last = stored + offsets[track] - real;
            }
        }
        assertThat(offsets[1]).isEqualTo(offsets[0]);
        assertThat(last).isCloseTo(0, within(FRAME));
    }

    @Property(tries = 50, seed = "1")
    void aLiveTrackWithAClockOfItsOwnBeginsWhereTheOthersAre(@ForAll @LongRange(min = 6, max = 90_000) long seconds) {
        List<ClockRepair.Track> tracks = twoTracks(Kind.LIVE);
        repaired(tracks.get(0), 0);
        assertThat(repaired(tracks.get(1), seconds * Time.SECOND)).isEqualTo(FRAME);
    }
}
