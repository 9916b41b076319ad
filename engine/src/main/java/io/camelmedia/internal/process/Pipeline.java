package io.camelmedia.internal.process;

import io.camelmedia.api.InvalidMediaException;
import io.camelmedia.api.InvalidMediaException.Reason;
import io.camelmedia.api.TrackType;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.base.job.Workers;
import io.camelmedia.internal.process.transcode.TrackWorker;
import io.camelmedia.internal.process.transcode.VideoWorker;
import io.camelmedia.internal.process.transcode.WorkerContext;
import io.camelmedia.internal.stream.DamageCounter;
import io.camelmedia.internal.stream.DemuxedPeriodReader;
import io.camelmedia.internal.stream.Input;
import io.camelmedia.internal.stream.Terminal;
import io.camelmedia.internal.stream.TrackMerger;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One run of a finite stream into a terminal.
 *
 * <pre>
 * read --+-- decode -- filter --+-- encode --+
 *        |                      +-- encode --+
 *        +-- audio --------------------------+-- gate -- terminal
 *        +-- (copied tracks, subtitles) -----+
 * </pre>
 *
 * Each named step is a thread, and bounded pipes join them, so the slowest sets the pace and nothing is lost. The
 * terminal runs on whichever thread brings it a packet, and never makes one track wait for another.
 */
public final class Pipeline {
    private static final Logger LOG = LoggerFactory.getLogger(Pipeline.class);
    /** How far one stream may run past the end before those that have not reached it count as over. */
    private static final long INTERLEAVE_SLACK = 30 * Time.SECOND;

    private final StreamPlan plan;
    private final Input input;
    private final Terminal<?> terminal;
    private final Job job;
    private final List<StreamInfo> streams;
    private final Portion portion;
    private final Excerpt excerpt;
    private final DamageCounter damage = new DamageCounter();
    private final Map<Integer, Lane> lanes = new LinkedHashMap<>();

    private static final class Lane {
        final StreamInfo stream;
        final List<TrackWorker> workers;
        boolean started;
        boolean over;

        Lane(StreamInfo stream, List<TrackWorker> workers) {
            this.stream = stream;
            this.workers = workers;
            over = workers.isEmpty();
        }
    }

    private Pipeline(StreamPlan plan, Portion portion, Terminal<?> terminal, Job job) {
        this.portion = portion;
        this.plan = plan;
        this.input = plan.input();
        this.terminal = terminal;
        this.job = job;
        streams = plan.streams().stream()
                .filter(stream -> terminal.needs().takes(stream.type()))
                .toList();
        if (streams.stream().noneMatch(StreamInfo::continuous)) {
            throw new InvalidMediaException(
                    Reason.MISSING_TRACK,
                    input.label() + " has no track of a kind that the output holds; choose another format");
        }
        excerpt = (portion instanceof Portion.Chunk chunk ? Excerpt.of(plan, chunk) : Excerpt.of(plan, streams, job))
                .until(portion.horizon());
    }

    /** Runs on the job's own thread until the output is complete. */
    public static <R> R run(StreamPlan plan, Terminal<R> terminal, Job job, ProgressMeter meter) {
        return run(plan, Portion.ALL, terminal, job, meter);
    }

    /** Likewise for a portion of the output. */
    public static <R> R run(StreamPlan plan, Portion portion, Terminal<R> terminal, Job job, ProgressMeter meter) {
        Pipeline pipeline = new Pipeline(
                plan.input().source().uncompressed() ? plan.fittedTo(terminal) : plan, portion, terminal, job);
        try (TrackMerger gate =
                new TrackMerger(terminal, job.label(), plan.input().limits())) {
            meter.watch(gate::position, Math.max(0, portion.span(0).from()), pipeline.expectedDuration());
            pipeline.pump(gate);
            long damaged = pipeline.damage.damaged();
            // The limit is for the whole input, which a divided job checks once its parts are in.
            if (portion.copies() == null) {
                pipeline.damage.check(job.label(), plan.input().limits().maxDamagedPercent());
            }
            gate.flush();
            if (damaged > 0) {
                LOG.warn("{}: concealed {} damaged packets", job.label(), damaged);
            }
            return terminal.finish(damaged);
        }
    }

    private long expectedDuration() {
        long whole = input.probe().duration(streams);
        long expected = Math.min(excerpt.end(), whole == Time.NONE ? Time.NEVER : whole - excerpt.skip());
        return expected == Time.NEVER ? Time.NONE : expected;
    }

    private void pump(TrackMerger gate) {
        try (DemuxedPeriodReader timeline =
                        new DemuxedPeriodReader(input, streams, excerpt.skip(), damage, job::advance);
                Resources resources = new Resources();
                Workers workers = Workers.cooperative(job)) {
            WorkerContext run = new WorkerContext(job, workers, resources, input.limits(), damage, excerpt.end());
            WorkerFactory factory = new WorkerFactory(plan, streams, excerpt, portion, terminal, gate, run);
            for (StreamInfo stream : streams) {
                lanes.put(
                        stream.index(),
                        new Lane(stream, factory.create(stream, resources.own(timeline.parameters(stream)))));
            }
            if (portion instanceof Portion.Chunk chunk) {
                timeline.seek(input.probe().streams().get(chunk.stream()), chunk.entry());
            }
            Packet packet = timeline.read();
            while (packet != null && dispatch(packet)) {
                packet = timeline.read();
            }
            end(timeline.end(TrackType.VIDEO), timeline.end(TrackType.AUDIO));
            workers.join();
        }
    }

    /** Hands a packet to its workers, and returns whether to read on. */
    private boolean dispatch(Packet packet) {
        try (packet) {
            job.advance();
            Lane lane = Objects.requireNonNull(lanes.get(packet.stream()));
            long beyond = excerpt.beyond(packet);
            if (beyond >= 0) {
                lane.over = true;
                return !(lane.stream.continuous() && beyond > INTERLEAVE_SLACK)
                        && lanes.values().stream().anyMatch(other -> other.stream.continuous() && !other.over);
            }
            lane.started = lane.started || !excerpt.before(lane.stream, packet);
            if (lane.started) {
                lane.workers.forEach(worker -> worker.accept(packet.share()));
            }
            return true;
        }
    }

    private void end(long videoEnd, long audioEnd) {
        long end = Math.max(videoEnd, audioEnd);
        if (end == Time.NONE) {
            throw new InvalidMediaException(
                    Reason.EMPTY, input.label() + " has a header but no video or audio; export or upload it again");
        }
        long start = plan.transcode() == null ? 0 : plan.transcode().start();
        if (start > 0 && end + excerpt.skip() <= start) {
            throw new InvalidMediaException(
                    Reason.UNSUPPORTED,
                    "start=" + Time.text(start) + " is past the end of " + input.label() + ", which lasts "
                            + Time.text(end + excerpt.skip()));
        }
        // Players stall or stop early at the end of the shortest track.
        for (Lane lane : lanes.values()) {
            long fillUntil = portion instanceof Portion.Chunk && portion.horizon() != Time.NEVER
                    ? portion.horizon()
                    : lane.stream.type() == TrackType.VIDEO ? VideoWorker.holdUntil(videoEnd, audioEnd) : end;
            lane.workers.forEach(worker -> worker.end(terminal.needs().adaptive() ? fillUntil : Time.NONE));
        }
    }
}
