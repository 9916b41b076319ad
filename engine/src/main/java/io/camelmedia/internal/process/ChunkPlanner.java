package io.camelmedia.internal.process;

import io.camelmedia.api.TrackType;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.process.analysis.SeekIndex;
import io.camelmedia.internal.process.transcode.CopiedRung;
import io.camelmedia.internal.process.transcode.EncodeRange;
import io.camelmedia.internal.process.transcode.Ladder;
import io.camelmedia.internal.process.transcode.TranscodeSpec;
import io.camelmedia.internal.process.transcode.VideoPlan;
import io.camelmedia.internal.process.transcode.VideoPlanner;
import io.camelmedia.internal.stream.DamageCounter;
import io.camelmedia.internal.stream.OutputNeeds;
import io.camelmedia.internal.stream.SeekPoint;
import io.camelmedia.internal.stream.TrackRange;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/** Divides a finite job into portions that together make what one run would. It reads the input, and decodes nothing. */
public final class ChunkPlanner {
    /** Enough for any encoder to show how far it reorders. */
    private static final int OPENING_FRAMES = 10;

    /** Tasks wait in queues, which have bounds. */
    private static final int MOST_CHUNKS = 500;

    private final Excerpt excerpt;
    private final long segmentDuration;
    private final Map<Integer, CopiedRung> copies = new TreeMap<>();
    private final Map<Integer, Video> videos = new TreeMap<>();

    private record Video(StreamInfo stream, VideoPlan plan, SeekIndex index, long anchor) {}

    /** A chunk, and how many segments come before it. */
    public record Cut(JobPortion.Chunk chunk, int before) {}

    public ChunkPlanner(StreamPlan plan, OutputNeeds needs, Job job) {
        List<StreamInfo> streams = plan.streams();
        TranscodeSpec spec = plan.transcode();
        excerpt = Excerpt.of(plan, streams, job);
        segmentDuration = needs.segmentDuration();
        // A route's own filters may carry anything from one frame to the next.
        if (spec == null
                || spec.video().ladder().equals(Ladder.COPY_ONLY)
                || spec.video().filter() != null) {
            return;
        }
        for (StreamInfo stream :
                streams.stream().filter(any -> any.type() == TrackType.VIDEO).toList()) {
            VideoPlanner planner = new VideoPlanner(spec, needs, 1);
            CopiedRung copied = planner.copied(job.label(), stream, () -> excerpt.survey(plan, streams, stream, job));
            if (copied != null) {
                copies.put(stream.index(), copied);
            }
            VideoPlan video = planner.plan(job.label(), stream, copied);
            if (!video.rungs().isEmpty()) {
                SeekIndex index = SeekIndex.of(
                        plan.input(),
                        streams,
                        stream,
                        new SeekIndex.Extent(excerpt.skip(), excerpt.end(), 2 * OPENING_FRAMES),
                        job::advance);
                videos.put(stream.index(), new Video(stream, video, index, excerpt.anchor(streams, stream)));
            }
        }
    }

    /** Returns whether there is video to encode in chunks. If not, the other methods are of no use. */
    public boolean divisible() {
        return !videos.isEmpty();
    }

    public JobPortion opening() {
        long horizon = 0;
        for (Video video : videos.values()) {
            long paced =
                    Math.max(0, video.anchor) + video.plan.frameRate().inverse().toMicros(OPENING_FRAMES);
            int last = Math.min(OPENING_FRAMES, video.index.frames()) - 1;
            horizon = Math.max(
                    horizon, video.plan.copy() && last >= 0 ? Math.max(paced, video.index.timeOf(last)) : paced);
        }
        return new JobPortion.Opening(horizon, copies);
    }

    public JobPortion.UnchunkedTracks uncut() {
        return new JobPortion.UnchunkedTracks(copiesWithin(new TrackRange(0, 0)));
    }

    private Map<Integer, CopiedRung> copiesWithin(TrackRange span) {
        return copies.entrySet().stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, copy -> copy.getValue().within(span)));
    }

    /** Returns where the encoded video ends, to within a frame. */
    public long end() {
        return Math.min(
                excerpt.end(),
                videos.values().stream()
                        .mapToLong(video -> video.index.end())
                        .max()
                        .orElse(0));
    }

    /** Returns the count of the input's packets, to which the portions' damage can be added. */
    public DamageCounter damage() {
        return videos.values().iterator().next().index.damage();
    }

    /**
     * Returns the chunks of a stream, of about equal length.
     *
     * @param first the time of the first frame that is made of it
     */
    public List<Cut> cuts(int stream, long first, long chunkDuration) {
        Video video = Objects.requireNonNull(videos.get(stream));
        long end = Math.min(excerpt.end(), video.index.end());
        // Whether the last moments are a segment of their own shows only as they are made.
        List<Long> starts = video.plan.segmentStarts(first, end - segmentDuration / 2, segmentDuration);
        long count =
                video.index.timed() ? Math.max(1, Math.min(MOST_CHUNKS, Math.round((double) end / chunkDuration))) : 1;
        int[] borders = LongStream.range(0, count)
                .mapToInt(chunk -> (int) (chunk * starts.size() / count))
                .filter(segment -> segment == 0 || starts.get(segment) > video.anchor)
                .distinct()
                .toArray();
        List<Cut> cuts = new ArrayList<>();
        for (int i = 0; i < borders.length; i++) {
            TrackRange span = new TrackRange(
                    i == 0 ? Time.NONE : starts.get(borders[i]),
                    i + 1 == borders.length ? Time.NEVER : starts.get(borders[i + 1]));
            SeekPoint entry = new EncodeRange(video.anchor, List.of(span)).entry(video.plan, video.stream, video.index);
            cuts.add(new Cut(
                    new JobPortion.Chunk(
                            stream,
                            excerpt.skip(),
                            video.anchor,
                            entry,
                            span,
                            EncodeRange.horizon(video.plan, span.until()),
                            copiesWithin(span)),
                    borders[i]));
        }
        return cuts;
    }
}
