package io.camelmedia.internal.output.segments;

import static org.assertj.core.api.Assertions.assertThat;

import io.camelmedia.internal.base.Time;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;

class CutRulesTest {
    private static final long FRAME = 40 * Time.MILLISECOND;
    private static final long AUDIO_FRAME = 21_333;

    private record Timed(int track, long time, boolean keyframe) {}

    private static List<Timed> video(List<Integer> gops) {
        List<Timed> frames = new ArrayList<>();
        for (int gop : gops) {
            for (int frame = 0; frame < gop; frame++) {
                frames.add(new Timed(0, frames.size() * FRAME, frame == 0));
            }
        }
        return frames;
    }

    private static List<Long> cuts(CutRule rule, List<Timed> frames) {
        return frames.stream()
                .filter(frame -> rule.cutsBefore(frame.time, frame.time, frame.keyframe))
                .map(Timed::time)
                .toList();
    }

    private static TargetDurationCuts live() {
        TargetDurationCuts rule = new TargetDurationCuts(2 * Time.SECOND);
        rule.begin(FRAME);
        return rule;
    }

    @Property(tries = 200, seed = "1")
    void aRunThatBeginsAtAnyCutOfTheGridMakesTheCutsThatFollowIt(
            @ForAll @Size(min = 10, max = 40) List<@IntRange(min = 1, max = 150) Integer> gops,
            @ForAll @IntRange(min = 200, max = 6_000) int targetMillis) {
        long target = targetMillis * Time.MILLISECOND;
        List<Timed> frames = video(gops);
        List<Long> whole = cuts(new GridCuts(target, Time.NONE, false), frames);

        assertThat(whole).allMatch(time -> time > 0 && frames.get((int) (time / FRAME)).keyframe);
        for (int i = 0; i < whole.size(); i++) {
            List<Timed> rest = frames.subList((int) (whole.get(i) / FRAME), frames.size());
            assertThat(cuts(new GridCuts(target, 0, false), rest)).isEqualTo(whole.subList(i + 1, whole.size()));
        }
    }

    @Property(tries = 200, seed = "1")
    void noSegmentOverrunsTheTargetThatTheFirstHasSet(
            @ForAll @Size(min = 10, max = 40) List<@IntRange(min = 1, max = 300) Integer> gops) {
        TargetDurationCuts rule = live();
        Set<Integer> targets = new HashSet<>();
        long start = 0;
        for (Timed frame : video(gops)) {
            if (rule.cutsBefore(frame.time, frame.time, frame.keyframe)) {
                targets.add(rule.target());
                assertThat(Math.round(Time.seconds(frame.time - start))).isLessThanOrEqualTo(rule.target());
                start = frame.time;
            }
        }
        assertThat(targets).hasSizeLessThanOrEqualTo(1);
    }

    @Property(tries = 100, seed = "1")
    void audioIsCutOnceForEachCutOfTheVideoAndSoonAfterItEvenWhileItIsMissing(
            @ForAll @Size(min = 5, max = 20) List<@IntRange(min = 1, max = 200) Integer> gops, @ForAll Random random) {
        List<Timed> packets = video(gops);
        long end = packets.size() * FRAME;
        for (long time = 0; time < end; time += random.nextInt(300) == 0 ? 3 * Time.SECOND : AUDIO_FRAME) {
            packets.add(new Timed(1, time, true));
        }
        packets.sort(Comparator.comparingLong(Timed::time));
        List<List<Long>> made = List.of(new ArrayList<>(), new ArrayList<>());
        long[] now = {0};
        AlignedCuts aligned =
                new AlignedCuts(2, live(), track -> made.get(track).add(now[0]));

        for (Timed packet : packets) {
            now[0] = packet.time;
            if (aligned.of(packet.track).cutsBefore(packet.time, packet.time, packet.keyframe)) {
                made.get(packet.track).add(packet.time);
            }
            assertThat(made.get(0).size() - made.get(1).size()).isBetween(0, 1);
        }
        aligned.end();

        assertThat(made.get(0)).isEqualTo(cuts(live(), video(gops))).hasSameSizeAs(made.get(1));
        for (int i = 0; i < made.get(0).size(); i++) {
            assertThat(made.get(1).get(i) - made.get(0).get(i)).isBetween(0L, Time.SECOND + FRAME);
        }
    }
}
