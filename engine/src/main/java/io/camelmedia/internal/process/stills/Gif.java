package io.camelmedia.internal.process.stills;

import io.camelmedia.api.InvalidMediaException;
import io.camelmedia.api.PixelFormat;
import io.camelmedia.internal.av.Encoder;
import io.camelmedia.internal.av.FilterGraph;
import io.camelmedia.internal.av.Frame;
import io.camelmedia.internal.av.Muxer;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.av.Scaler;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Size;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.base.format.VideoFormat;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.process.images.PixelLayouts;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Makes a looping GIF, in the 256 colours that suit its frames best. They are all held until those are known. */
public final class Gif implements StillMaker {
    private static final long MOST_PIXELS = 64L << 20;
    private static final Rational HUNDREDTHS = new Rational(1, 100);
    private static final String PALETTE =
            "split[a][b];[a]palettegen[p];[b][p]paletteuse=dither=bayer:bayer_scale=4:diff_mode=rectangle,";

    private final long start;
    private final Rational rate;
    private final long count;
    private final Style style;
    private final Output output;
    private final Resources resources = new Resources();
    private final Scaler scaler = resources.own(new Scaler());
    private @Nullable FilterGraph graph;
    private @Nullable VideoFormat format;
    private long made;

    public Gif(long start, long duration, Rational rate, Style style, Output output) {
        this.start = start;
        this.rate = rate;
        this.style = style;
        this.output = output;
        count = Math.max(1, rate.inverse().fromMicros(duration));
    }

    @Override
    public long wanted() {
        return made >= count ? Time.NEVER : start + rate.inverse().toMicros(made);
    }

    @Override
    public void see(Frame frame, Size shown, long time) {
        if (graph == null || format == null) {
            format = PixelLayouts.of(PixelFormat.RGB, style.sizeFor(shown));
            if (format.size().pixels() * count > MOST_PIXELS) {
                throw new InvalidMediaException(
                        InvalidMediaException.Reason.LIMIT_EXCEEDED,
                        "A GIF of " + count + " pictures at " + format.size()
                                + " is too large; lower its duration, fps or size");
            }
            graph = resources.own(FilterGraph.video(format, HUNDREDTHS, rate, PALETTE + FilterGraph.videoOutput(0), 1));
        }
        try (Frame small = scaler.scale(frame, format)) {
            long from = rate.inverse().rescale(made, HUNDREDTHS);
            do {
                made++;
            } while (wanted() <= time);
            small.setTime(from, Math.max(1, rate.inverse().rescale(made, HUNDREDTHS) - from), HUNDREDTHS);
            graph.push(small);
        }
    }

    @Override
    public void finish(long end) {
        if (graph == null) {
            return;
        }
        graph.push(null);
        Frame first = resources.own(Objects.requireNonNull(graph.pull(0)));
        Encoder encoder = resources.own(Encoder.video(new Encoder.Settings("gif", Map.of(), false), first, rate));
        Muxer muxer = resources.own(Muxer.inMemory("gif"));
        muxer.addStream(resources.own(encoder.parameters()), HUNDREDTHS, rate, StreamInfo.Labels.NONE);
        muxer.start(Map.of(
                "final_delay", Long.toString(Math.max(1, rate.inverse().rescale(1, HUNDREDTHS)))));
        java.util.function.Consumer<Packet> write = packet -> {
            try (packet) {
                muxer.write(0, packet);
            }
        };
        encoder.encode(first, write);
        graph.drain(frame -> {
            try (frame) {
                encoder.encode(frame, write);
            }
        });
        encoder.encode(null, write);
        muxer.finish();
        ByteBuffer file = muxer.drain();
        byte[] bytes = new byte[file.remaining()];
        file.get(bytes);
        output.accept("preview.gif", "image/gif", bytes);
    }

    @Override
    public void close() {
        resources.close();
    }
}
