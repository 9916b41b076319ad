package io.camelmedia.internal.process;

import io.camelmedia.api.InvalidMediaException;
import io.camelmedia.api.TrackType;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.process.analysis.SeekIndex;
import io.camelmedia.internal.process.transcode.CopiedRung;
import io.camelmedia.internal.process.transcode.EncodeRange;
import io.camelmedia.internal.process.transcode.VideoPlan;
import io.camelmedia.internal.process.transcode.VideoPlanner;
import io.camelmedia.internal.process.transcode.VideoWorker;
import io.camelmedia.internal.stream.DamageCounter;
import io.camelmedia.internal.stream.OutputNeeds;
import io.camelmedia.internal.stream.SeekPoint;
import io.camelmedia.internal.stream.TrackMerger;
import io.camelmedia.internal.stream.TrackRange;
import java.util.List;
import java.util.Map;

/** The input of a pipeline whose source can seek and waits for its reader: a file, a presentation on a server, a recording. */
record SeekableInput(
        StreamPlan plan,
        JobPortion portion,
        List<StreamInfo> streams,
        Excerpt excerpt,
        ExcerptReader reader,
        DamageCounter damage,
        Job job)
        implements PipelineInput {

    /** Opens the streams that the output takes. The resources own the reader. */
    static SeekableInput open(StreamPlan plan, JobPortion portion, OutputNeeds needs, Job job, Resources resources) {
        List<StreamInfo> streams = plan.streams().stream()
                .filter(stream -> needs.takes(stream.type()))
                .toList();
        if (streams.stream().noneMatch(StreamInfo::continuous)) {
            throw new InvalidMediaException(
                    InvalidMediaException.Reason.MISSING_TRACK,
                    plan.input().label() + " has no track of a kind that the output holds; choose another format");
        }
        Excerpt excerpt = (portion instanceof JobPortion.Chunk chunk
                        ? Excerpt.of(plan, chunk)
                        : Excerpt.of(plan, streams, job))
                .until(portion.horizon());
        DamageCounter damage = new DamageCounter();
        ExcerptReader reader = resources.own(new ExcerptReader(plan, streams, excerpt, portion, damage, job));
        return new SeekableInput(plan, portion, streams, excerpt, reader, damage, job);
    }

    /** Even copied tracks need their lead-in found and their edits applied. */
    @Override
    public boolean passesThrough() {
        return false;
    }

    @Override
    public VideoPlan planVideo(VideoPlanner planner, StreamInfo stream) {
        Map<Integer, CopiedRung> known = portion.copies();
        return planner.plan(
                job.label(),
                stream,
                known != null
                        ? known.get(stream.index())
                        : planner.copied(job.label(), stream, () -> excerpt.survey(plan, streams, stream, job)));
    }

    @Override
    public Limits limits() {
        return plan.input().limits();
    }

    @Override
    public long expectedDuration() {
        long whole = plan.input().probe().duration(streams);
        long expected = Math.min(excerpt.end(), whole == Time.NONE ? Time.NEVER : whole - excerpt.skip());
        return expected == Time.NEVER ? Time.NONE : expected;
    }

    @Override
    public long end() {
        return excerpt.end();
    }

    @Override
    public boolean trimmed() {
        return excerpt.skip() > 0;
    }

    @Override
    public EncodeRange range(StreamInfo stream, List<TrackRange> spans) {
        return new EncodeRange(
                portion instanceof JobPortion.Chunk chunk ? chunk.anchor() : excerpt.anchor(streams, stream), spans);
    }

    @Override
    public SeekPoint entry(StreamInfo stream, VideoPlan video, EncodeRange range) {
        if (portion instanceof JobPortion.Chunk chunk) {
            return chunk.entry();
        }
        if (range.from(video) == Time.NONE) {
            return SeekPoint.START;
        }
        SeekIndex.Extent extent = new SeekIndex.Extent(excerpt.skip(), range.from(video), 0);
        return range.entry(video, stream, SeekIndex.of(plan.input(), streams, stream, extent, job::advance));
    }

    @Override
    public long fillUntil(TrackType type) {
        if (portion instanceof JobPortion.Chunk && portion.horizon() != Time.NEVER) {
            return portion.horizon();
        }
        long videoEnd = reader.end(TrackType.VIDEO);
        long audioEnd = reader.end(TrackType.AUDIO);
        return type == TrackType.VIDEO ? VideoWorker.holdUntil(videoEnd, audioEnd) : Math.max(videoEnd, audioEnd);
    }

    @Override
    public void verify(TrackMerger tracks) {
        // The limit is for the whole input, which a divided job checks once its parts are in.
        if (portion.copies() == null) {
            damage.check(job.label(), limits().maxDamagedPercent());
        }
        tracks.missing().ifPresent(type -> {
            throw new InvalidMediaException(
                    InvalidMediaException.Reason.DAMAGED,
                    job.label() + " has no " + (type == TrackType.VIDEO ? "picture" : "sound")
                            + " that can be decoded; export or upload it again");
        });
    }
}
