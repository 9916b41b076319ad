package io.camelmedia.internal.output.packaging;

import io.camelmedia.api.PackageResult;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.base.job.Scheduler;
import io.camelmedia.internal.base.job.Workers;
import io.camelmedia.internal.output.presentation.LiveSpec;
import io.camelmedia.internal.output.presentation.PackageSpec;
import io.camelmedia.internal.output.segments.TargetDurationCuts;
import io.camelmedia.internal.stream.Output;
import io.camelmedia.internal.stream.Period;
import io.camelmedia.internal.stream.StreamEnd;
import io.camelmedia.internal.stream.SupportedCodecs;
import io.camelmedia.internal.stream.fanout.Statistics;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The terminal of {@code ffmpeg:package} for a live stream. It cuts on the caller's thread, and never waits for the sink before the end. */
public final class LivePackager implements Output<PackageResult> {
    private static final Logger LOG = LoggerFactory.getLogger(LivePackager.class);
    /** Between takes, and before the first, there is room for decoding times that B-frames make early. */
    private static final long LEAD_IN = Time.SECOND / 2;

    private final PackageSpec spec;
    private final LiveSpec live;
    private final Setting setting;
    private final Job job;
    private final Resources resources = new Resources();
    private final Resources ofTake = new Resources();
    private final TargetDurationCuts cutter;
    private final Backlog backlog;
    private final WindowUpdater publisher;
    private final Workers workers;

    private @Nullable LiveSegmenter segmenter;

    private long end;
    private boolean warnedOfGop;
    private boolean warnedOfLoss;

    /**
     * What a stream is packaged within.
     *
     * @param longestEvent the playing time at which an event's playlist is ended, in microseconds
     */
    public record Setting(Statistics statistics, Scheduler timer, long longestEvent) {}

    /** Claims the name, and starts the thread that publishes. */
    public LivePackager(PackageSpec spec, LiveSpec live, Packager.Destination destination, Setting setting, Job job) {
        this.spec = spec;
        this.live = live;
        this.setting = setting;
        this.job = job;
        cutter = new TargetDurationCuts(spec.segmentDuration());
        backlog = resources.own(new Backlog(live.maxBacklog(), this::countLoss));
        publisher = new WindowUpdater(spec, live, destination, backlog, setting.statistics, job);
        resources.own(destination.claim(publisher.layout().folder(), job));
        resources.own(() -> publisher.leaveParts(setting.timer));
        workers = resources.own(Workers.interruptible(job));
        workers.spawn("publish", publisher::run);
    }

    private void countLoss(long segments) {
        setting.statistics.countLostSegments(segments);
        if (!warnedOfLoss) {
            warnedOfLoss = true;
            LOG.warn(
                    "{}: its sink is so far behind that the oldest segments are being dropped; raise maxBacklog to keep more",
                    job.label());
        }
    }

    @Override
    public SupportedCodecs codecs() {
        return spec;
    }

    @Override
    public boolean takesPeriods() {
        return true;
    }

    @Override
    public boolean interleaved() {
        return true;
    }

    @Override
    public void begin(Period period) {
        // Timestamps go on from period to period, which suits the players that ignore a discontinuity.
        long offset = end == 0
                ? spec.segmentFormat().firstTime + LEAD_IN
                : end - period.leadIn().firstDecoded();
        segmenter = ofTake.own(new LiveSegmenter(period, spec, live, cutter, backlog, offset));
    }

    @Override
    public void write(int track, Packet packet) {
        Objects.requireNonNull(segmenter).write(track, packet);
        if (!warnedOfGop && cutter.longestGop() > spec.segmentDuration() * 5 / 4) {
            warnedOfGop = true;
            LOG.warn(
                    "{}: its keyframes are more than a segment apart, which makes it slow to start and late; set the encoder's keyframe interval to {}, or encode it with ffmpeg:transcode and no gop",
                    job.label(),
                    Time.text(spec.segmentDuration()));
        }
    }

    @Override
    public void end() {
        end = Objects.requireNonNull(segmenter).finish();
        ofTake.close();
    }

    @Override
    public boolean full() {
        return live.event() && publisher.listed() >= setting.longestEvent;
    }

    @Override
    public PackageResult finish(StreamEnd stream) {
        backlog.end();
        workers.join();
        return publisher.finish(stream.ending(), setting.timer);
    }

    @Override
    public void close() {
        try (resources) {
            ofTake.close();
        }
    }
}
