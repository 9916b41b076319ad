package io.camelmedia.internal.process.pertitle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.camelmedia.internal.base.Size;
import io.camelmedia.internal.process.transcode.Ladder;
import java.util.List;
import org.junit.jupiter.api.Test;

class RungChoiceTest {
    private static RungChoice.Trial trial(int side, long kilobits, double sharpness) {
        return new RungChoice.Trial(
                new Size(side * 16 / 9, side), side * 4_000L, kilobits * 1000, kilobits * 1200, sharpness);
    }

    @Test
    void rungsWithNoMoreDetailOrNoRealSavingGoAndTheRestGetTheirOwnCeilings() {
        Ladder ladder = RungChoice.of(
                List.of(trial(1080, 1500, 99), trial(720, 800, 52), trial(480, 700, 44), trial(360, 100, 38)));

        assertThat(ladder.rungs())
                .extracting(Ladder.Rung::shortSide, Ladder.Rung::ceiling)
                .containsExactly(tuple(720, 1_920_000L), tuple(360, 360_000L));
    }
}
