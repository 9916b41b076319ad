package io.camelmedia.internal.output.packaging;

import io.camelmedia.api.PackageResult;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.base.job.Workers;
import io.camelmedia.internal.output.presentation.LiveSpec;
import io.camelmedia.internal.output.presentation.PackageSpec;
import io.camelmedia.internal.output.segments.TargetDurationCuts;
import io.camelmedia.internal.output.segments.TrackWriter;
import io.camelmedia.internal.output.sink.PersistentSinks;
import io.camelmedia.internal.output.sink.Sink;
import io.camelmedia.internal.stream.Period;
import io.camelmedia.internal.stream.StreamEnd;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Puts a live stream's segments in a {@link SegmentBacklog}, and so never waits for the sink before the end. A thread of its own
 * takes them from there, through the {@link WindowUpdater}.
 */
final class LivePublication implements Publication<PackageResult> {
    private static final Logger LOG = LoggerFactory.getLogger(LivePublication.class);

    /** Before the first period there is room for decoding times that B-frames make early. */
    private static final long LEAD_IN = Time.SECOND / 2;

    private static final long TOLERANCE = 2 * Time.MILLISECOND;

    private final PackageSpec spec;
    private final LiveSpec live;
    private final Packager.LiveContext context;
    private final Job job;
    private final Resources resources = new Resources();
    private final TargetDurationCuts cuts;
    private final SegmentBacklog backlog;
    private final WindowUpdater updater;
    private final Workers workers;
    private @Nullable RowCollector rows;
    private boolean warnedOfGop;
    private boolean warnedOfLoss;

    /** Claims the name, and starts the thread that publishes. */
    LivePublication(
            PackageSpec spec, LiveSpec live, Packager.Destination destination, Packager.LiveContext context, Job job) {
        this.spec = spec;
        this.live = live;
        this.context = context;
        this.job = job;
        cuts = new TargetDurationCuts(spec.segmentDuration());
        backlog = resources.own(new SegmentBacklog(live.maxBacklog(), this::countLoss));
        updater = new WindowUpdater(spec, live, persistent(destination), backlog, context.timer(), job);
        resources.own(destination.claim(updater.folder(), job));
        resources.own(updater);
        workers = resources.own(Workers.interruptible(job));
        workers.spawn("publish", updater::run);
    }

    /** A sink that answers at once is called on the thread that publishes, which saves each part a change of threads. */
    private Packager.Destination persistent(Packager.Destination destination) {
        PersistentSinks sinks = new PersistentSinks(
                job,
                () -> backlog.endedFor(live.patience()),
                problem -> context.statistics().reportProblem(destination, problem));
        Sink keySink = destination.keySink();
        return new Packager.Destination(
                sinks.wrap(destination.sink()),
                keySink == null ? null : sinks.wrap(keySink),
                destination.name(),
                destination.sink().kind().local() ? 0 : destination.parallelUploads());
    }

    private void countLoss(long segments) {
        context.statistics().countLostSegments(segments);
        if (!warnedOfLoss) {
            warnedOfLoss = true;
            LOG.warn(
                    "{}: its sink is so far behind that the oldest segments are being dropped; raise maxBacklog to keep more",
                    job.label());
        }
    }

    @Override
    public boolean live() {
        return true;
    }

    @Override
    public void begin(Period period, Consumer<TrackWriter> writers) {
        // Timestamps go on from period to period, which suits the players that ignore a discontinuity.
        long offset = rows == null
                ? spec.segmentFormat().firstTime + LEAD_IN
                : rows.end() - period.leadIn().firstDecoded();
        Rational rate = period.tracks().get(0).frameRate();
        long frameDuration =
                rate == null ? 20 * Time.MILLISECOND : rate.inverse().toMicros(1);
        // A whole number of frames, with room for timestamps that were rounded to milliseconds.
        long partTarget = live.partDuration() == 0
                ? 0
                : -Math.floorDiv(TOLERANCE - live.partDuration(), frameDuration) * frameDuration + TOLERANCE;
        cuts.begin(frameDuration);
        rows = new RowCollector(period.wallClock(), offset, partTarget, cuts::target, backlog);
        rows.open(period.tracks(), spec, this::cutsBefore, writers);
    }

    private boolean cutsBefore(long time, long decodeTime, boolean keyframe) {
        boolean cut = cuts.cutsBefore(time, decodeTime, keyframe);
        if (!warnedOfGop && cuts.longestGop() > spec.segmentDuration() * 5 / 4) {
            warnedOfGop = true;
            LOG.warn(
                    "{}: its keyframes are more than a segment apart, which makes it slow to start and late; set the encoder's keyframe interval to {}, or encode it with ffmpeg:transcode and no gop",
                    job.label(),
                    Time.text(spec.segmentDuration()));
        }
        return cut;
    }

    @Override
    public boolean full() {
        return live.event() && updater.listed() >= context.longestEvent();
    }

    @Override
    public PackageResult finish(StreamEnd end) {
        backlog.end();
        workers.join();
        return updater.finish(end.ending());
    }

    @Override
    public void close() {
        try (resources) {
            Optional.ofNullable(rows).ifPresent(RowCollector::discard);
        }
    }
}
