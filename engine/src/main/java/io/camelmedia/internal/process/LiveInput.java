package io.camelmedia.internal.process;

import io.camelmedia.api.InvalidMediaException;
import io.camelmedia.internal.av.Uncompressed;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.process.transcode.Keyframes;
import io.camelmedia.internal.process.transcode.LadderPlanner;
import io.camelmedia.internal.process.transcode.TranscodeSpec;
import io.camelmedia.internal.process.transcode.VideoPlan;
import io.camelmedia.internal.process.transcode.VideoPlanner;
import io.camelmedia.internal.stream.DamageCounter;
import io.camelmedia.internal.stream.OutputNeeds;
import io.camelmedia.internal.stream.OutputTrack;
import io.camelmedia.internal.stream.Period;
import io.camelmedia.internal.stream.PeriodReader;
import io.camelmedia.internal.stream.SupportedCodecs;
import io.camelmedia.internal.stream.fanout.Feed;
import io.camelmedia.internal.stream.fanout.FeedReader;
import io.camelmedia.internal.stream.fanout.LiveSource;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The input of a pipeline whose source is live: a subscription to its feed, or to that of an encoder which outputs share. */
final class LiveInput implements PipelineInput {
    private final StreamPlan plan;
    private final PeriodReader reader;
    private final @Nullable Keyframes keyframes;
    private final boolean ladder;
    private final DamageCounter damage = new DamageCounter();
    /** Every period has the rungs of the first. */
    private @Nullable List<LadderPlanner.Step> steps;

    /**
     * The reader stays the caller's.
     *
     * @param keyframes where they go unless a rung is copied or the route says otherwise, or null if this run encodes nothing
     * @param ladder whether it encodes every rung, or only the first
     */
    LiveInput(StreamPlan plan, PeriodReader reader, @Nullable Keyframes keyframes, boolean ladder) {
        this.plan = plan;
        this.reader = reader;
        this.keyframes = keyframes;
        this.ladder = ladder;
    }

    /** Subscribes for an output. The resources own the subscription, and the hold on any encoder. */
    static LiveInput open(StreamPlan plan, SupportedCodecs codecs, Job job, Resources resources) {
        job.windDownOnStop();
        LiveSource source = plan.live().orElseThrow();
        OutputNeeds needs = codecs.needs();
        TranscodeSpec spec = plan.transcode();
        TrackChoice tracks = TrackChoice.of(plan, needs);
        Feed feed = source.feed();
        Function<Period, List<OutputTrack>> choice = period -> tracks.in(period, needs);
        // An output of raw frames has its queue before the decoder, where seconds of media take little room.
        boolean decodes = spec != null && Uncompressed.VIDEO.equals(needs.videoCodec());
        if (spec != null && !decodes) {
            feed = SharedEncoder.share(plan, tracks, needs, job, resources);
            choice = period -> needs.adaptive() ? period.tracks() : TrackChoice.firstRung(period);
        }
        FeedReader reader = resources.own(new FeedReader(
                source.subscribe(feed),
                decodes ? choice : choice.andThen(chosen -> checked(chosen, codecs, job)),
                spec == null ? Time.NEVER : spec.end(),
                job));
        return new LiveInput(plan, reader, decodes ? new Keyframes.Every(1) : null, needs.adaptive());
    }

    private static List<OutputTrack> checked(List<OutputTrack> tracks, SupportedCodecs codecs, Job job) {
        for (OutputTrack track : tracks) {
            codecs.refusal(track.source().codec()).ifPresent(refusal -> {
                throw new InvalidMediaException(
                        InvalidMediaException.Reason.UNSUPPORTED,
                        job.label() + " has a track in " + track.source().codec() + ", and " + refusal
                                + "; encode it in another codec with ffmpeg:transcode");
            });
        }
        return tracks;
    }

    @Override
    public StreamPlan plan() {
        return plan;
    }

    @Override
    public PeriodReader reader() {
        return reader;
    }

    @Override
    public DamageCounter damage() {
        return damage;
    }

    @Override
    public boolean passesThrough() {
        return keyframes == null;
    }

    @Override
    public VideoPlan planVideo(VideoPlanner planner, StreamInfo stream) {
        return planner.planLive(plan.input().label(), stream, Objects.requireNonNull(keyframes), planned -> {
            steps = Objects.requireNonNullElseGet(steps, () -> ladder ? planned : planned.subList(0, 1));
            return steps;
        });
    }
}
