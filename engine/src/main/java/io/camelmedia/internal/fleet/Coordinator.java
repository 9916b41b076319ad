package io.camelmedia.internal.fleet;

import io.camelmedia.api.InvalidMediaException;
import io.camelmedia.api.MediaException;
import io.camelmedia.api.MediaInfo;
import io.camelmedia.api.OutputException;
import io.camelmedia.api.PackageResult;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.text.Json;
import io.camelmedia.internal.output.packaging.OnDemandPackage;
import io.camelmedia.internal.output.packaging.Packager;
import io.camelmedia.internal.output.packaging.TrackLayout;
import io.camelmedia.internal.output.presentation.PackageSpec;
import io.camelmedia.internal.output.presentation.TrackTimeline;
import io.camelmedia.internal.output.segments.SegmentRange;
import io.camelmedia.internal.output.sink.Sink;
import io.camelmedia.internal.process.ChunkPlanner;
import io.camelmedia.internal.process.JobPortion;
import io.camelmedia.internal.process.Pipeline;
import io.camelmedia.internal.process.ProgressMeter;
import io.camelmedia.internal.process.StreamPlan;
import io.camelmedia.internal.process.pertitle.PerTitle;
import io.camelmedia.internal.process.transcode.TranscodeSpec;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Consumer;

/**
 * Runs one job through workers. It keeps nothing of its own: run again, it sends the same tasks, and the workers find their
 * receipts in the sink.
 *
 * @param tasks returns once a message is on its way
 * @param patience how long to wait for the next result, in microseconds
 */
public record Coordinator(
        PackageSpec spec, long chunkDuration, long patience, Consumer<String> tasks, ResultDispatcher results) {

    /** Returns once the manifests are published. It takes the location at which workers find the input. */
    public PackageResult run(
            StreamPlan requested,
            URI url,
            MediaInfo info,
            Packager.Destination destination,
            Job job,
            ProgressMeter meter) {
        TranscodeSpec transcode =
                requested.transcode() == null ? null : requested.transcode().repeatable();
        StreamPlan plan = PerTitle.resolve(
                new StreamPlan(destination.name(), requested.input(), requested.selected(), transcode),
                spec.needs(),
                job);
        try (OnDemandPackage whole =
                        new OnDemandPackage(spec, destination, info, plan.checksum(job::advance) + chunkDuration, job);
                ResultDispatcher.Slots slots = results.open()) {
            ChunkPlanner chunks = new ChunkPlanner(plan, spec.needs(), job);
            DividedJob order =
                    new DividedJob(slots.run, plan, source(plan, url), Task.Packaging.of(spec), new ArrayList<>());
            String edition = whole.publisher().layout().edition();
            TrackLayout layout = null;
            if (chunks.divisible()) {
                layout = divide(order, chunks, edition, job);
            } else {
                order.add(new PackagePart(edition, null, SegmentRange.WHOLE, 0), JobPortion.ALL);
            }
            for (Task task : order.tasks) {
                slots.expect(task.number());
                tasks.accept(Json.write(task));
                job.advance();
            }
            List<PackagePart.StoredTracks> parts = collect(
                    order.tasks,
                    slots,
                    destination.sink(),
                    job,
                    meter,
                    layout == null ? plan.input().probe().duration(plan.streams()) : chunks.end());
            if (layout != null) {
                chunks.damage()
                        .check(
                                job.label(),
                                parts.stream()
                                        .mapToLong(PackagePart.StoredTracks::damagedPackets)
                                        .sum(),
                                plan.input().limits().maxDamagedPercent());
            }
            return publish(whole, layout == null ? parts.get(0).layout() : layout, parts, job);
        }
    }

    /** Takes the parts in the order of their times. */
    private static PackageResult publish(
            OnDemandPackage whole, TrackLayout layout, List<PackagePart.StoredTracks> parts, Job job) {
        Map<String, TrackTimeline> joined = new HashMap<>();
        for (PackagePart.StoredTracks part : parts) {
            whole.publisher().count(part.files(), part.bytes());
            part.tracks().forEach(track -> joined.merge(track.id(), track, (first, next) -> join(first, next, job)));
        }
        return whole.finish(
                layout,
                layout.tracks().stream()
                        .map(track -> joined.get(track.id()))
                        .filter(Objects::nonNull)
                        .toList(),
                parts.stream()
                        .mapToLong(PackagePart.StoredTracks::damagedPackets)
                        .sum());
    }

    private static TrackTimeline join(TrackTimeline earlier, TrackTimeline later, Job job) {
        if (earlier.segments().get(earlier.segments().size() - 1).end()
                != later.segments().get(0).start()) {
            throw new MediaException(job.label() + " has a hole or an overlap between two chunks at "
                    + Time.text(earlier.end()) + "; publish it with ffmpeg:package");
        }
        return later.after(earlier.segments(), earlier.keyframes());
    }

    private record DividedJob(
            String run, StreamPlan plan, Task.Source source, Task.Packaging packaging, List<Task> tasks) {
        void add(PackagePart part, JobPortion portion) {
            tasks.add(new Task(
                    Task.VERSION,
                    run,
                    tasks.size(),
                    plan.name(),
                    source,
                    plan.transcode(),
                    packaging,
                    part,
                    portion instanceof JobPortion.Chunk chunk ? chunk : null,
                    portion instanceof JobPortion.UnchunkedTracks uncut ? uncut : null));
        }
    }

    private static Task.Source source(StreamPlan plan, URI url) {
        return new Task.Source(
                url.toString(),
                Objects.requireNonNull(plan.input().source().sizeBytes()),
                plan.streams().stream()
                        .map(stream -> new Task.Track(
                                stream.index(),
                                stream.start(),
                                stream.video() == null ? null : stream.video().frameRate()))
                        .toList());
    }

    private TrackLayout divide(DividedJob order, ChunkPlanner chunks, String edition, Job job) {
        TrackLayoutProbe probe = new TrackLayoutProbe(spec);
        TrackLayout layout = Pipeline.run(order.plan, chunks.opening(), probe, job, new ProgressMeter(""));
        if (!probe.layoutOf(-1).tracks().isEmpty()) {
            order.add(new PackagePart(edition, probe.layoutOf(-1), SegmentRange.WHOLE, chunks.end()), chunks.uncut());
        }
        for (int stream : probe.encodedStreams()) {
            long first = probe.firstTime(stream);
            for (ChunkPlanner.Cut cut : chunks.cuts(stream, first, chunkDuration)) {
                order.add(
                        new PackagePart(
                                edition,
                                probe.layoutOf(stream),
                                new SegmentRange(
                                        cut.before(), first, cut.chunk().span().until()),
                                0),
                        cut.chunk());
            }
        }
        return layout;
    }

    private List<PackagePart.StoredTracks> collect(
            List<Task> sent, ResultDispatcher.Slots slots, Sink sink, Job job, ProgressMeter meter, long duration) {
        Map<Integer, PackagePart.StoredTracks> parts = new ConcurrentSkipListMap<>();
        meter.watch(() -> Math.max(0, duration) * parts.size() / sent.size(), 0, duration);
        for (long since = System.nanoTime(); parts.size() < sent.size(); job.advance()) {
            Result result = slots.poll(job);
            if (result != null) {
                since = System.nanoTime();
                parts.put(result.number(), made(sent.get(result.number()), result, sink, job));
            } else if ((System.nanoTime() - since) / 1000 > patience) {
                throw new MediaException(
                        job.label() + " has " + parts.size() + " of its " + sent.size()
                                + " parts, and no worker has answered for " + Time.text(patience)
                                + "; check that ffmpeg:work reads the tasks and that its route ends at the results, or raise resultTimeout");
            }
        }
        return List.copyOf(parts.values());
    }

    private static PackagePart.StoredTracks made(Task task, Result result, Sink sink, Job job) {
        if (result.error() != null) {
            String message = "A worker failed on " + job.label() + ": " + result.error();
            throw result.reason() == null
                    ? new MediaException(message)
                    : new InvalidMediaException(result.reason(), message);
        }
        // Reading one receipt back shows that the workers write where the manifests will go.
        if (result.made() != null && !(task.number() == 0 && sink.kind() == Sink.Kind.FOLDER)) {
            return result.made();
        }
        return Worker.receipt(task, sink, job)
                .orElseThrow(() -> new OutputException(task.receipt().path() + " cannot be read from " + sink.place()
                        + "; give ffmpeg:distribute and ffmpeg:work the same sink, and let both read it"));
    }
}
