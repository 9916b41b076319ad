package io.camelmedia.internal.process.transcode;

import io.camelmedia.api.TrackType;
import io.camelmedia.internal.av.Encoder;
import io.camelmedia.internal.av.EncoderInfo;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.process.analysis.VideoSurvey;
import io.camelmedia.internal.stream.OutputNeeds;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Plans one video track, reading its packets first only where a copied rung makes that necessary. */
public final class VideoPlanner {
    static final int FASTEST_STREAMED = 60;

    private static final Logger LOG = LoggerFactory.getLogger(VideoPlanner.class);
    private static final int MOST_THREADS = 16;

    private final TranscodeSpec spec;
    private final OutputNeeds needs;
    private final EncoderInfo encoder;
    private final int cores;
    private boolean live;

    public VideoPlanner(TranscodeSpec spec, OutputNeeds needs, int cores) {
        this.spec = spec;
        this.needs = needs;
        this.cores = cores;
        encoder = Encoders.find(
                TrackType.VIDEO, Objects.requireNonNullElse(spec.video().codec(), needs.videoCodec()));
    }

    /**
     * Returns whether and how the source is a rung beside which others are encoded.
     *
     * @param survey reads the track's packets, on the job's timeline
     */
    public @Nullable CopiedRung copied(String label, StreamInfo stream, Supplier<VideoSurvey> survey) {
        Ladder ladder = spec.video().ladder();
        if (!needs.adaptive() || !(ladder.copies() || ladder.auto())) {
            return null;
        }
        return (ladder.copies() ? Optional.of(survey.get()) : passThrough(label, stream, survey))
                .map(packets -> new CopiedRung(
                        packets.averageBitRate(),
                        Keyframes.following(
                                packets.gops().stream()
                                        .map(VideoSurvey.Gop::time)
                                        .toList(),
                                packets.end(),
                                needs.segmentDuration())))
                .orElse(null);
    }

    /** Plans a track, given what {@link #copied} says of it. */
    public VideoPlan plan(String label, StreamInfo stream, @Nullable CopiedRung copied) {
        TranscodeSpec.Video video = spec.video();
        FilteredFormat shaped = shape(label, stream);
        Rational rate = shaped.rate;
        if (!needs.adaptive()) {
            return video.ladder().copies()
                    ? assemble(stream, true, List.of(), rate, null, null)
                    : assemble(
                            stream,
                            false,
                            shaped.steps.subList(0, 1),
                            rate,
                            shaped.filter,
                            keyframes(
                                    shaped.outputRate, needs.pushed() ? Keyframes.forSegments(2 * Time.SECOND) : null));
        }
        if (copied != null) {
            List<LadderPlanner.Step> steps = video.ladder().copies()
                    ? shaped.steps
                    : LadderPlanner.below(stream.requireVideo().displaySize(), rate, copied.bitRate());
            return assemble(stream, true, steps, stream.requireVideo().frameRate(), null, copied.keyframes());
        }
        return assemble(
                stream,
                false,
                shaped.steps,
                rate,
                shaped.filter,
                keyframes(shaped.outputRate, Keyframes.forSegments(needs.segmentDuration())));
    }

    /**
     * Plans a live track, for the least delay. Its packets cannot be read beforehand, so {@code auto} encodes every rung.
     *
     * @param keyframes where they go, unless a rung is copied or the route says
     * @param rungs takes the rungs that suit the track, and returns those to make
     */
    public VideoPlan planLive(
            String label, StreamInfo stream, Keyframes keyframes, UnaryOperator<List<LadderPlanner.Step>> rungs) {
        live = true;
        FilteredFormat shaped = shape(label, stream);
        boolean copies = spec.video().ladder().copies();
        return assemble(
                stream,
                copies,
                rungs.apply(shaped.steps),
                shaped.rate,
                shaped.filter,
                copies ? new Keyframes.Following() : keyframes(shaped.outputRate, keyframes));
    }

    /** The rate is that at which frames enter the filter. */
    private record FilteredFormat(
            Rational rate, @Nullable String filter, Rational outputRate, List<LadderPlanner.Step> steps) {}

    private FilteredFormat shape(String label, StreamInfo stream) {
        TranscodeSpec.Video video = spec.video();
        StreamInfo.Video source = stream.requireVideo();
        Rational rate = frameRate(source.frameRate());
        // A rate that the route asks for holds whatever the filters do to time.
        String filter =
                video.filter() == null || video.frameRate() == null ? video.filter() : video.filter() + ",fps=" + rate;
        VideoFilters.Shape shape = filter == null
                ? new VideoFilters.Shape(source.displaySize(), rate)
                : VideoFilters.shapeAfter(label, source.format(), source.orientation(), rate, filter);
        return new FilteredFormat(
                rate,
                filter,
                shape.frameRate(),
                LadderPlanner.plan(video.ladder(), shape.size(), shape.frameRate(), video.bitRate()));
    }

    private Optional<VideoSurvey> passThrough(String label, StreamInfo stream, Supplier<VideoSurvey> survey) {
        Optional<String> obstacle = PassThrough.byOptions(spec, encoder.codec()).or(() -> PassThrough.byFormat(stream));
        if (obstacle.isEmpty()) {
            VideoSurvey packets = survey.get();
            obstacle = PassThrough.byPackets(stream, packets, needs.segmentDuration());
            if (obstacle.isEmpty()) {
                LOG.info(
                        "{}: passing the source through as the top rung: its codec, profile, bit rate ({}k) and keyframes already fit",
                        label,
                        packets.averageBitRate() / 1000);
                return Optional.of(packets);
            }
        }
        LOG.info("{}: encoding the top rung, because {}", label, obstacle.get());
        return Optional.empty();
    }

    private Rational frameRate(Rational source) {
        if (spec.video().frameRate() != null) {
            return spec.video().frameRate();
        }
        if (needs.broadcast() && spec.video().codec() == null) {
            return broadcastRate(source);
        }
        // Keeping every second or fourth frame of slow-motion footage is smoother than a forced 60.
        int divisor = needs.adaptive() ? (int) Math.ceil(source.value() / FASTEST_STREAMED) : 1;
        return new Rational(source.num(), source.den() * divisor);
    }

    /** Prefers a rate that shows each frame equally often, and then the lowest that drops none. */
    private static Rational broadcastRate(Rational source) {
        List<Rational> rates = OutputNeeds.BROADCAST_RATES;
        return Stream.concat(
                        rates.stream()
                                .filter(rate ->
                                        (long) rate.num() * source.den() % ((long) rate.den() * source.num()) == 0),
                        rates.stream().filter(rate -> rate.value() >= source.value()))
                .findFirst()
                .orElse(rates.get(rates.size() - 1));
    }

    private @Nullable Keyframes keyframes(Rational rate, @Nullable Keyframes usual) {
        TranscodeSpec.Gop gop = spec.video().gop();
        Keyframes keyframes;
        if (gop != null) {
            keyframes = gop.frames() > 0 ? new Keyframes.Every(gop.frames()) : new Keyframes.Grid(gop.duration(), 1);
        } else if (usual != null) {
            keyframes = usual;
        } else {
            return null;
        }
        return VideoEncoderOptions.needsFixedGop(encoder.name())
                ? new Keyframes.Every(keyframes.longestGop(rate))
                : keyframes;
    }

    private VideoPlan assemble(
            StreamInfo stream,
            boolean copy,
            List<LadderPlanner.Step> steps,
            Rational rate,
            @Nullable String filter,
            @Nullable Keyframes keyframes) {
        TranscodeSpec.Tuning tuning = spec.video().tuning();
        long pixels = steps.stream().mapToLong(step -> step.size().pixels()).sum();
        // A filter may raise the frame rate, and the encoder's own count must not run out before a forced keyframe.
        int gop = keyframes == null ? 0 : keyframes.longestGop(filter == null ? rate : new Rational(240, 1));
        List<VideoPlan.Rung> rungs = new ArrayList<>();
        for (LadderPlanner.Step step : steps) {
            // Threads within an encoder cost CPU, so only a rung with more than a core's share of the work gets them.
            int share = (int) Math.round(1.5 * cores * step.size().pixels() / pixels);
            int threads = Objects.requireNonNullElse(tuning.threads(), Math.max(1, Math.min(share, MOST_THREADS)));
            Map<String, String> options = VideoEncoderOptions.of(
                    encoder.name(), tuning, step, gop, threads, needs.adaptive() || needs.pushed());
            if (live) {
                VideoEncoderOptions.withoutDelay(encoder.name(), tuning, options);
            }
            rungs.add(new VideoPlan.Rung(
                    step.size(), new Encoder.Settings(encoder.name(), options, needs.globalHeader())));
        }
        boolean decodingIsLight = stream.codec().equals("h264")
                && 2 * pixels >= stream.requireVideo().format().size().pixels();
        int decoderThreads = Objects.requireNonNullElse(
                tuning.threads(), Math.max(1, Math.min(decodingIsLight ? cores / 4 : cores, MOST_THREADS / 2)));
        return new VideoPlan(
                copy,
                List.copyOf(rungs),
                encoder.codec(),
                Encoders.pixelFormat(encoder, spec.video().pixelFormat()),
                rate,
                filter,
                spec.video().processor(),
                keyframes,
                decoderThreads);
    }
}
