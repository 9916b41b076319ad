package io.camelmedia.internal.process;

import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.process.transcode.Keyframes;
import io.camelmedia.internal.process.transcode.TranscodeSpec;
import io.camelmedia.internal.stream.EndReason;
import io.camelmedia.internal.stream.OutputNeeds;
import io.camelmedia.internal.stream.fanout.Feed;
import io.camelmedia.internal.stream.fanout.FeedOutput;
import io.camelmedia.internal.stream.fanout.FeedReader;
import io.camelmedia.internal.stream.fanout.LiveSource;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Transcodes a live stream into a feed of its own, once for all the outputs that ask for the same.
 *
 * <pre>
 * ingest -- feed --+-- queue -- output
 *                  +-- queue -- encoder -- feed --+-- queue -- output
 *                                                 +-- queue -- output
 * </pre>
 */
final class SharedEncoder implements LiveSource.Work {
    private static final Duration WARM_UP = Duration.ofSeconds(2);
    private static final long USUAL_GOP = 2 * Time.SECOND;

    private final Job job;
    private final Feed feed = new Feed(WARM_UP);
    private final AtomicReference<Keyframes.Grid> grid;

    /** All that decides what the encode is. */
    private record Key(
            TrackChoice tracks,
            TranscodeSpec spec,
            @Nullable String videoCodec,
            @Nullable String audioCodec,
            boolean broadcast) {
        OutputNeeds needs(long segmentDuration) {
            return new OutputNeeds(videoCodec, audioCodec, null, true, segmentDuration, false, broadcast, true);
        }
    }

    /** Returns the feed of the encoder that suits an output, which runs until the last resources that hold it are closed. */
    static Feed share(StreamPlan plan, TrackChoice tracks, OutputNeeds needs, Job job, Resources resources) {
        Key key = new Key(
                tracks,
                Objects.requireNonNull(plan.transcode()),
                needs.videoCodec(),
                needs.audioCodec(),
                needs.broadcast());
        Keyframes.Grid wanted = Keyframes.forSegments(needs.adaptive() ? needs.segmentDuration() : USUAL_GOP);
        SharedEncoder encoder = plan.live()
                .orElseThrow()
                .share(key, SharedEncoder.class, () -> new SharedEncoder(plan, key, wanted, job.sibling()), resources);
        if (needs.adaptive()) {
            // Keyframes must come often enough for these segments too.
            encoder.grid.updateAndGet(old -> wanted.interval() < old.interval() ? wanted : old);
        }
        return encoder.feed;
    }

    /** Starts it as the job's only work. */
    private SharedEncoder(StreamPlan plan, Key key, Keyframes.Grid keyframes, Job job) {
        this.job = job;
        grid = new AtomicReference<>(keyframes);
        LiveSource source = plan.live().orElseThrow();
        FeedReader reader = new FeedReader(
                source.subscribe(source.feed()), period -> key.tracks.in(period, key.needs(0)), Time.NEVER, job);
        job.detach(
                "transcode",
                () -> {
                    try (reader) {
                        Pipeline.run(
                                new LiveInput(plan, reader, new Keyframes.Changing(grid::get), true),
                                new FeedOutput(feed, key.needs(USUAL_GOP), plan.name(), ""),
                                job,
                                new ProgressMeter(plan.name()));
                    }
                },
                failure -> feed.end(EndReason.SUSPENDED, failure));
    }

    @Override
    public void close() {
        job.abort();
        feed.close();
    }
}
