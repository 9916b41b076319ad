package io.camelmedia.internal.process;

import io.camelmedia.api.InvalidMediaException;
import io.camelmedia.api.TrackType;
import io.camelmedia.internal.av.Uncompressed;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.process.select.TrackSelection;
import io.camelmedia.internal.process.transcode.Keyframes;
import io.camelmedia.internal.process.transcode.TranscodeSpec;
import io.camelmedia.internal.stream.LiveTerminal;
import io.camelmedia.internal.stream.OutputNeeds;
import io.camelmedia.internal.stream.OutputTrack;
import io.camelmedia.internal.stream.Period;
import io.camelmedia.internal.stream.Probe;
import io.camelmedia.internal.stream.SupportedCodecs;
import io.camelmedia.internal.stream.fanout.Feed;
import io.camelmedia.internal.stream.fanout.LiveSource;
import io.camelmedia.internal.stream.fanout.Playout;
import java.util.List;
import java.util.function.Function;

/**
 * One run of a live stream into a terminal.
 *
 * <pre>
 * ingest -- feed --+-- queue -- terminal
 *                  +-- queue -- encoder -- feed --+-- queue -- terminal
 *                                                 +-- queue -- terminal
 * </pre>
 *
 * Each terminal has a thread and a bounded queue of its own, and those that ask for the same encode share it.
 */
public final class LivePipeline {
    private LivePipeline() {}

    /** Runs on the job's own thread until the stream ends or its route stops, and closes the terminal. */
    public static <R> R run(
            StreamPlan asked, SupportedCodecs carriage, LiveTerminal<R> terminal, Job job, ProgressMeter meter) {
        job.windDownOnStop();
        try (Resources resources = new Resources();
                terminal) {
            StreamPlan plan = asked.fittedTo(carriage);
            LiveSource source = plan.live().orElseThrow();
            OutputNeeds needs = carriage.needs();
            TranscodeSpec spec = plan.transcode();
            List<String> ids = ids(plan, needs);
            Feed feed = source.feed();
            Function<Period, List<OutputTrack>> choice = take -> choose(take, ids, plan.selected() != null, needs);
            LiveTerminal<R> target = terminal;
            if (spec != null && Uncompressed.VIDEO.equals(needs.videoCodec())) {
                // Its queue comes before the decoder, where seconds of media take little room.
                target = new LiveTranscoder<>(
                        spec, needs, new Keyframes.Every(1), plan.input().limits(), job, terminal);
            } else if (spec != null) {
                SharedEncoder.Order order = new SharedEncoder.Order(
                        ids, plan.selected() != null, spec, needs.videoCodec(), needs.audioCodec(), needs.broadcast());
                SharedEncoder encoder = source.share(
                        order,
                        SharedEncoder.class,
                        () -> new SharedEncoder(
                                source,
                                order,
                                take -> choose(take, ids, order.selected(), order.needs(0)),
                                needs,
                                plan.input().limits(),
                                job.sibling()),
                        resources);
                encoder.cutEvery(needs.segmentDuration());
                feed = encoder.feed();
                choice = take -> needs.adaptive() ? take.tracks() : oneRung(take);
            }
            Playout<R> playout = new Playout<>(
                    resources.own(source.subscribe(feed)),
                    target,
                    target.equals(terminal) ? choice.andThen(tracks -> checked(tracks, carriage, job)) : choice);
            meter.watch(playout::position, 0, Time.NONE);
            return playout.run(job, spec == null ? Time.NEVER : spec.end());
        }
    }

    private static List<String> ids(StreamPlan plan, OutputNeeds needs) {
        return plan.selected() == null
                ? List.of()
                : plan.streams().stream()
                        .filter(stream -> needs.takes(stream.type()))
                        .map(plan.input().probe()::id)
                        .toList();
    }

    /** A take may have other tracks than the one that the route saw, so they are found again by their ids. */
    private static List<OutputTrack> choose(Period take, List<String> ids, boolean selected, OutputNeeds needs) {
        Probe probe = take.probe();
        List<StreamInfo> streams = selected
                ? ids.stream()
                        .flatMap(id -> probe.streams().stream()
                                .filter(stream -> probe.id(stream).equals(id)))
                        .toList()
                : take.ladder() && needs.adaptive() ? probe.streams() : TrackSelection.usual(probe.streams());
        return streams.stream()
                .filter(stream -> needs.takes(stream.type()))
                .map(stream -> take.tracks().get(stream.index()))
                .toList();
    }

    private static List<OutputTrack> oneRung(Period take) {
        return take.tracks().stream()
                .filter(track -> !take.ladder()
                        || track.type() != TrackType.VIDEO
                        || track.source().index() == 0)
                .toList();
    }

    private static List<OutputTrack> checked(List<OutputTrack> tracks, SupportedCodecs carriage, Job job) {
        for (OutputTrack track : tracks) {
            carriage.refusal(track.source().codec()).ifPresent(refusal -> {
                throw new InvalidMediaException(
                        InvalidMediaException.Reason.UNSUPPORTED,
                        job.label() + " has a track in " + track.source().codec() + ", and " + refusal
                                + "; encode it in another codec with ffmpeg:transcode");
            });
        }
        return tracks;
    }
}
