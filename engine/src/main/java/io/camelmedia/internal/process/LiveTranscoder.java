package io.camelmedia.internal.process;

import io.camelmedia.api.TrackType;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.base.job.Workers;
import io.camelmedia.internal.process.transcode.AudioCopier;
import io.camelmedia.internal.process.transcode.AudioPlan;
import io.camelmedia.internal.process.transcode.AudioWorker;
import io.camelmedia.internal.process.transcode.EncodeRange;
import io.camelmedia.internal.process.transcode.Keyframes;
import io.camelmedia.internal.process.transcode.Ladder;
import io.camelmedia.internal.process.transcode.LadderPlanner;
import io.camelmedia.internal.process.transcode.TrackWorker;
import io.camelmedia.internal.process.transcode.TranscodeSpec;
import io.camelmedia.internal.process.transcode.VideoCopier;
import io.camelmedia.internal.process.transcode.VideoPlan;
import io.camelmedia.internal.process.transcode.VideoPlanner;
import io.camelmedia.internal.process.transcode.VideoWorker;
import io.camelmedia.internal.process.transcode.WorkerContext;
import io.camelmedia.internal.stream.DamageCounter;
import io.camelmedia.internal.stream.Ending;
import io.camelmedia.internal.stream.LiveTerminal;
import io.camelmedia.internal.stream.OutputNeeds;
import io.camelmedia.internal.stream.OutputTrack;
import io.camelmedia.internal.stream.PacketSink;
import io.camelmedia.internal.stream.Period;
import io.camelmedia.internal.stream.Terminal;
import io.camelmedia.internal.stream.TrackMerger;
import io.camelmedia.internal.stream.TrackSink;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Transcodes a live stream on its way to a terminal, with one set of workers for each take. Every take has the rungs of the first. */
final class LiveTranscoder<R> implements LiveTerminal<R> {

    private final TranscodeSpec spec;
    private final OutputNeeds needs;
    private final Keyframes keyframes;
    private final Limits limits;
    private final Job job;
    private final LiveTerminal<R> output;
    private final Resources held = new Resources();
    private final List<List<TrackWorker>> lanes = new ArrayList<>();
    private Workers workers;
    private @Nullable List<LadderPlanner.Step> steps;

    /** Takes over the terminal. The keyframes apply unless a rung is copied or the route says otherwise. */
    LiveTranscoder(
            TranscodeSpec spec,
            OutputNeeds needs,
            Keyframes keyframes,
            Limits limits,
            Job job,
            LiveTerminal<R> output) {
        this.spec = spec;
        this.needs = needs;
        this.keyframes = keyframes;
        this.limits = limits.endless();
        this.job = job;
        this.output = output;
        workers = Workers.cooperative(job);
    }

    @Override
    public void begin(Period take) {
        TrackMerger gate = held.own(new TrackMerger(new Outputs(take, output), job.label(), limits));
        Resources ofWorkers = held.own(new Resources());
        workers = held.own(Workers.cooperative(job));
        WorkerContext run = new WorkerContext(job, workers, ofWorkers, limits, new DamageCounter(), Time.NEVER);
        lanes.clear();
        take.tracks()
                .forEach(track -> lanes.add(
                        track.type() == TrackType.VIDEO ? video(track, gate, run) : List.of(audio(track, gate, run))));
    }

    private List<TrackWorker> video(OutputTrack track, TrackMerger gate, WorkerContext run) {
        List<TrackWorker> made = new ArrayList<>();
        Keyframes.Following following = new Keyframes.Following();
        Ladder ladder = spec.video().ladder();
        if (ladder.copies()) {
            made.add(packet -> {
                try (packet) {
                    if (packet.keyframe()) {
                        following.add(packet.time());
                    }
                }
            });
            made.add(new VideoCopier(job.label(), track.source(), track.parameters(), gate.addTrack(TrackType.VIDEO)));
        }
        if (!ladder.equals(Ladder.COPY_ONLY)) {
            VideoPlan plan = new VideoPlanner(spec, needs, Runtime.getRuntime().availableProcessors())
                    .planLive(job.label(), track.source(), ladder.copies() ? following : keyframes, this::keep);
            limits.checkSize(job.label(), plan.rungs().get(0).size());
            made.add(new VideoWorker(
                    run,
                    track.source(),
                    track.parameters(),
                    plan,
                    EncodeRange.all(plan.rungs().size()),
                    plan.rungs().stream()
                            .map(rung -> gate.addTrack(TrackType.VIDEO))
                            .toList()));
        }
        return made;
    }

    private List<LadderPlanner.Step> keep(List<LadderPlanner.Step> planned) {
        steps = Objects.requireNonNullElse(steps, needs.adaptive() ? planned : planned.subList(0, 1));
        return steps;
    }

    private TrackWorker audio(OutputTrack track, TrackMerger gate, WorkerContext run) {
        TrackSink outlet = gate.addTrack(TrackType.AUDIO);

        return TranscodeSpec.COPY.equals(spec.audio().codec())
                ? new AudioCopier(track.source(), track.parameters(), true, outlet)
                : new AudioWorker(
                        run,
                        track.source(),
                        track.parameters(),
                        AudioPlan.of(spec.audio(), track.source().requireAudio(), needs),
                        Time.NONE,
                        outlet);
    }

    @Override
    public void write(int track, Packet packet) {
        try (packet) {
            lanes.get(track).forEach(worker -> worker.accept(packet.share()));
        }
    }

    @Override
    public void pause() {
        lanes.forEach(lane -> lane.forEach(worker -> worker.end(Time.NONE)));
        workers.join();
        output.pause();
        held.close();
    }

    @Override
    public R finish(Ending ending) {
        return output.finish(ending);
    }

    @Override
    public void close() {
        try (output) {
            held.close();
        }
    }

    @Override
    public boolean full() {
        return output.full();
    }

    /** Begins the output's take once every encoder has opened. */
    private record Outputs(Period input, LiveTerminal<?> output) implements PacketSink {
        @Override
        public void start(List<OutputTrack> tracks, Terminal.LeadIn leadIn) {
            boolean ladder = input.tracks().stream()
                            .filter(track -> track.type() == TrackType.VIDEO)
                            .count()
                    == 1;
            output.begin(new Period(input.format(), tracks, ladder, input.wallClock()));
        }

        @Override
        public void write(int track, Packet packet) {
            output.write(track, packet);
        }
    }
}
