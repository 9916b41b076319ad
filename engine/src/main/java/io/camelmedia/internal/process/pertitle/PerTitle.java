package io.camelmedia.internal.process.pertitle;

import io.camelmedia.api.PixelFormat;
import io.camelmedia.internal.av.Encoder;
import io.camelmedia.internal.av.Frame;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.av.Pixels;
import io.camelmedia.internal.av.Scaler;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Size;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.base.format.VideoFormat;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.process.StreamPlan;
import io.camelmedia.internal.process.frames.DecodedFrames;
import io.camelmedia.internal.process.frames.FileDecoder;
import io.camelmedia.internal.process.frames.FrameCursor;
import io.camelmedia.internal.process.frames.TrackDecoder;
import io.camelmedia.internal.process.images.PixelLayouts;
import io.camelmedia.internal.process.images.VideoNormaliser;
import io.camelmedia.internal.process.transcode.Ladder;
import io.camelmedia.internal.process.transcode.LadderPlanner;
import io.camelmedia.internal.process.transcode.TranscodeSpec;
import io.camelmedia.internal.process.transcode.VideoPlan;
import io.camelmedia.internal.process.transcode.VideoPlanner;
import io.camelmedia.internal.stream.OutputNeeds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Encodes a few moments of an input at every size of the automatic ladder. The same input and options give the same ladder. */
public final class PerTitle {
    private static final Logger LOG = LoggerFactory.getLogger(PerTitle.class);
    private static final int FRAMES_IN_TRIAL = 5;
    private static final int LEAST_TRIALS = 3;
    private static final int MOST_TRIALS = 40;
    private static final double SHARE_TRIED = 0.03;

    private final VideoPlan plan;
    private final StreamInfo stream;
    private final List<LongSummaryStatistics> rates;
    private final double[] sharpness;

    private PerTitle(VideoPlan plan, StreamInfo stream) {
        this.plan = plan;
        this.stream = stream;
        rates = plan.rungs().stream().map(rung -> new LongSummaryStatistics()).toList();
        sharpness = new double[rates.size()];
        Arrays.fill(sharpness, Double.MAX_VALUE);
    }

    /** Returns the plan with the ladder that suits its finite input, if it asks for that. Left as it is, it gets the automatic one. */
    public static StreamPlan resolve(StreamPlan plan, OutputNeeds needs, Job job) {
        TranscodeSpec spec = plan.transcode();
        if (spec == null || !spec.video().ladder().equals(Ladder.PER_TITLE)) {
            return plan;
        }
        StreamInfo stream = FrameCursor.usual(plan);
        if (stream.video() == null) {
            return plan;
        }
        if (spec.video().altersFrames()
                || spec.video().bitRate() != null
                || plan.input().source().uncompressed()) {
            LOG.info(
                    "{}: using ladder=auto, since trials cannot see filtered or written pictures, or overrule videoBitrate",
                    job.label());
            return plan;
        }
        PerTitle trials =
                new PerTitle(new VideoPlanner(spec.repeatable(), needs, 1).plan(job.label(), stream, null), stream);
        try (FileDecoder decoding =
                new FileDecoder(plan.input(), plan.streams(), stream, new TrackDecoder.Settings(1, false), job)) {
            long length = Math.min(decoding.duration(), spec.end()) - spec.start();
            long count = Math.max(
                    LEAST_TRIALS,
                    Math.min(
                            MOST_TRIALS,
                            Math.round(SHARE_TRIED
                                    * stream.video().frameRate().inverse().fromMicros(length)
                                    / FRAMES_IN_TRIAL)));
            for (long i = 0; i < count; i++) {
                long time = spec.start() + length * (2 * i + 1) / (2 * count);
                // A keyframe nearby saves decoding up to the time itself.
                if (decoding.seek(Math.max(decoding.keyframeBefore(time), time - length / (2 * count)))) {
                    trials.run(decoding);
                }
            }
        }
        if (trials.rates.get(0).getCount() == 0) {
            return plan;
        }
        Ladder ladder = trials.ladder();
        LOG.info(
                "{}: its own ladder is {}",
                job.label(),
                ladder.rungs().stream()
                        .map(rung ->
                                rung.shortSide() + "p up to " + Objects.requireNonNull(rung.ceiling()) / 1000 + "k")
                        .collect(Collectors.joining(", ")));
        return new StreamPlan(plan.name(), plan.input(), plan.selected(), spec.withLadder(ladder));
    }

    private void run(FileDecoder decoding) {
        try (Resources resources = new Resources()) {
            VideoNormaliser normaliser =
                    resources.own(new VideoNormaliser(stream.requireVideo(), VideoNormaliser.Treatment.TONES));
            List<Frame> frames = new ArrayList<>();
            while (frames.size() < FRAMES_IN_TRIAL && decoding.peek() != null) {
                try (DecodedFrames.Decoded decoded = Objects.requireNonNull(decoding.next())) {
                    frames.add(resources.own(normaliser.of(decoded.frame())));
                }
            }
            List<Frame> scaled = frames;
            byte[] original = {};
            for (int rung = 0; rung < rates.size(); rung++) {
                Scaler scaler = resources.own(new Scaler());
                VideoFormat format = new VideoFormat(
                        plan.rungs().get(rung).size(),
                        Rational.ONE,
                        plan.pixelFormat(),
                        frames.get(0).videoFormat().colour());
                scaled = scaled.stream()
                        .map(frame -> resources.own(scaler.scale(frame, format)))
                        .toList();
                rates.get(rung).accept(bitRate(plan.rungs().get(rung), scaled));
                byte[] grey = grey(scaled.get(0));
                original = rung == 0 ? grey : original;
                sharpness[rung] = Math.min(sharpness[rung], psnr(original, grey));
            }
        }
    }

    /** Returns the bit rate of a GOP that would go on as these frames begin it. */
    private long bitRate(VideoPlan.Rung rung, List<Frame> frames) {
        List<Integer> sizes = new ArrayList<>();
        java.util.function.Consumer<Packet> measure = packet -> {
            try (packet) {
                sizes.add(packet.size());
            }
        };
        IntStream.range(0, frames.size())
                .forEach(i -> frames.get(i).setTime(i, 1, plan.frameRate().inverse()));
        try (Encoder encoder = Encoder.video(rung.settings(), frames.get(0), plan.frameRate())) {
            frames.forEach(frame -> encoder.encode(frame, measure));
            encoder.encode(null, measure);
        }
        int gop = Objects.requireNonNull(plan.keyframes()).longestGop(plan.frameRate());
        double others =
                sizes.stream().skip(1).mapToInt(Integer::intValue).average().orElse(0);
        return Math.round(
                8 * (sizes.get(0) + (gop - 1) * others) * plan.frameRate().value() / gop);
    }

    private byte[] grey(Frame frame) {
        try (Scaler scaler = new Scaler();
                Frame grey = scaler.scale(
                        frame,
                        PixelLayouts.of(PixelFormat.GREY, plan.rungs().get(0).size()))) {
            return Pixels.bytes(grey);
        }
    }

    private static double psnr(byte[] original, byte[] other) {
        long error = 1;
        for (int i = 0; i < original.length; i++) {
            long difference = (original[i] & 0xFFL) - (other[i] & 0xFF);
            error += difference * difference;
        }
        return 10 * Math.log10(255.0 * 255 * original.length / error);
    }

    private Ladder ladder() {
        return RungChoice.of(IntStream.range(0, rates.size())
                .mapToObj(rung -> {
                    Size size = plan.rungs().get(rung).size();
                    return new RungChoice.Trial(
                            size,
                            LadderPlanner.usualBitRate(size, plan.frameRate()),
                            Math.round(rates.get(rung).getAverage()),
                            rates.get(rung).getMax(),
                            sharpness[rung]);
                })
                .toList());
    }
}
