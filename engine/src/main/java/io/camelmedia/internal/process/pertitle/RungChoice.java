package io.camelmedia.internal.process.pertitle;

import io.camelmedia.internal.base.Size;
import io.camelmedia.internal.process.transcode.Ladder;
import java.util.ArrayList;
import java.util.List;

/** Chooses rungs and their bit rates from what trials have shown. */
final class RungChoice {
    /** The trials see a small part of the input, and other parts may need more. */
    private static final double HEADROOM = 2;

    private static final double LEAST_SHARE_OF_USUAL = 0.25;

    /** A rung that costs more than this share of the one above gives players nothing to choose. */
    private static final double LEAST_SAVING = 0.7;

    /** Whoever can play anything can play this. */
    private static final long CHEAP = 120_000;

    /** Decibels of PSNR: above the first, scaling has lost nothing; below the second, there was something to lose. */
    private static final double LOSSLESS = 50;

    private static final double DETAILED = 42;

    private RungChoice() {}

    /**
     * One rung's trials.
     *
     * @param usual the bit rate that is enough for most content
     * @param mean what constant quality took
     * @param peak the same in the hardest trial
     * @param sharpness the PSNR of the sharpest frame when it is only scaled to this size and back
     */
    record Trial(Size size, long usual, long mean, long peak, double sharpness) {}

    /** Takes the trials from the largest rung to the smallest. */
    static Ladder of(List<Trial> trials) {
        int top = 0;
        // A source that was enlarged has nothing for its largest rungs. Blank trials would say the same, and prove
        // nothing.
        while (top + 1 < trials.size()
                && trials.get(top + 1).sharpness >= LOSSLESS
                && trials.get(trials.size() - 1).sharpness < DETAILED) {
            top++;
        }
        List<Trial> kept = new ArrayList<>(List.of(trials.get(top)));
        for (Trial trial : trials.subList(top + 1, trials.size())) {
            Trial above = kept.get(kept.size() - 1);
            if (above.peak > CHEAP && trial.mean <= LEAST_SAVING * above.mean) {
                kept.add(trial);
            }
        }
        return new Ladder(kept.stream()
                .map(trial -> new Ladder.Rung(
                        null,
                        trial.size.shortSide(),
                        null,
                        Math.round(Math.min(
                                (double) trial.usual,
                                Math.max(LEAST_SHARE_OF_USUAL * trial.usual, HEADROOM * trial.peak)))))
                .toList());
    }
}
