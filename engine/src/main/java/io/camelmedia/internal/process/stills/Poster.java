package io.camelmedia.internal.process.stills;

import io.camelmedia.api.PixelFormat;
import io.camelmedia.internal.av.Frame;
import io.camelmedia.internal.av.Pixels;
import io.camelmedia.internal.av.Scaler;
import io.camelmedia.internal.base.Size;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.VideoFormat;
import io.camelmedia.internal.process.images.PixelLayouts;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Takes one frame. Left to choose, it passes over those that are black or blank, and failing all takes the best. */
public final class Poster implements StillMaker {
    private static final VideoFormat GLANCE = PixelLayouts.of(PixelFormat.GREY, new Size(32, 32));

    /** The least deviation of the grey levels. Noise in a black frame stays below it. */
    private static final double WORTH_SEEING = 12;

    private static final int MOST_TRIES = 18;

    private final Style style;
    private final Output output;
    private final boolean auto;
    private final long step;
    private long wanted;
    private int tries;
    private @Nullable Frame best;
    private Size bestSize = GLANCE.size();
    private double bestScore = -1;

    public Poster(StillTime at, long duration, String label, Style style, Output output) {
        this.style = style;
        this.output = output;
        auto = at.auto();
        wanted = at.in(duration, label);
        step = duration == Time.NONE ? Time.SECOND / 4 : Math.max(1, duration / 20);
    }

    @Override
    public long wanted() {
        return wanted;
    }

    @Override
    public void see(Frame frame, Size shown, long time) {
        double score = auto ? deviation(frame) : WORTH_SEEING;
        if (score > bestScore) {
            close();
            best = frame.share();
            bestSize = shown;
            bestScore = score;
        }
        wanted = score >= WORTH_SEEING || ++tries == MOST_TRIES ? Time.NEVER : Math.max(wanted, time) + step;
    }

    private static double deviation(Frame frame) {
        try (Scaler scaler = new Scaler();
                Frame small = scaler.scale(frame, GLANCE)) {
            byte[] grey = Pixels.bytes(small);
            double mean = IntStream.range(0, grey.length)
                    .map(i -> grey[i] & 0xFF)
                    .average()
                    .orElse(0);
            return Math.sqrt(IntStream.range(0, grey.length)
                    .mapToDouble(i -> Math.pow((grey[i] & 0xFF) - mean, 2))
                    .average()
                    .orElse(0));
        }
    }

    @Override
    public void finish(long end) {
        if (best != null) {
            output.accept(
                    "poster." + style.format().extension(), style.format().contentType(), style.encode(best, bestSize));
        }
    }

    @Override
    public void close() {
        if (best != null) {
            best.close();
        }
    }
}
