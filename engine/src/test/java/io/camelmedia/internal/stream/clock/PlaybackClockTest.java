package io.camelmedia.internal.stream.clock;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.Size;

class PlaybackClockTest {
    @Property(seed = "1", tries = 200)
    void reorderedFramesKeepTheirOrderThroughAnyChangesOfSpeed(
            @ForAll @Size(min = 9, max = 60) List<@DoubleRange(min = 0.25, max = 8) Double> speeds) {
        PlaybackClock retiming = new PlaybackClock(-40_000, 0, 1);
        Map<Long, Long> played = new TreeMap<>();
        long latest = -40_000;
        for (int i = 0; i < speeds.size(); i++) {
            long decoded = (i - 1) * 40_000L;
            long shown = (i == 0 ? 0 : i % 3 == 1 ? i + 2 : i - 1) * 40_000L;
            retiming.change(speeds.get(i), decoded, latest);
            latest = Math.max(latest, shown + 40_000);
            played.put(shown, retiming.map(shown));
            assertThat(retiming.map(decoded)).isLessThanOrEqualTo(retiming.map(shown));
        }
        assertThat(List.copyOf(played.values())).isSorted().doesNotHaveDuplicates();
    }
}
