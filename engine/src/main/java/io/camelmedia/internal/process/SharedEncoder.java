package io.camelmedia.internal.process;

import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.process.transcode.Keyframes;
import io.camelmedia.internal.process.transcode.TranscodeSpec;
import io.camelmedia.internal.stream.Ending;
import io.camelmedia.internal.stream.OutputNeeds;
import io.camelmedia.internal.stream.OutputTrack;
import io.camelmedia.internal.stream.Period;
import io.camelmedia.internal.stream.fanout.Feed;
import io.camelmedia.internal.stream.fanout.FeedOutput;
import io.camelmedia.internal.stream.fanout.LiveSource;
import io.camelmedia.internal.stream.fanout.Playout;
import io.camelmedia.internal.stream.fanout.Subscription;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Transcodes a live stream into a feed of its own. */
final class SharedEncoder implements LiveSource.Work {
    private static final Duration WARM_UP = Duration.ofSeconds(2);
    private static final long USUAL_GOP = 2 * Time.SECOND;

    private final Job job;
    private final Feed feed = new Feed(WARM_UP);
    private final AtomicReference<Keyframes.Grid> grid;

    /** All that decides what the encode is, so that terminals which ask for the same get the same. */
    record Order(
            List<String> tracks,
            boolean selected,
            TranscodeSpec spec,
            @Nullable String videoCodec,
            @Nullable String audioCodec,
            boolean broadcast) {
        OutputNeeds needs(long segmentDuration) {
            return new OutputNeeds(videoCodec, audioCodec, null, true, segmentDuration, false, broadcast, true);
        }
    }

    /** Starts it as the job's only work. */
    SharedEncoder(
            LiveSource source,
            Order order,
            Function<Period, List<OutputTrack>> choice,
            OutputNeeds first,
            Limits limits,
            Job job) {

        this.job = job;
        grid = new AtomicReference<>(Keyframes.forSegments(first.adaptive() ? first.segmentDuration() : USUAL_GOP));
        Subscription subscription = source.subscribe(source.feed());
        job.detach(
                "transcode",
                () -> {
                    try (subscription) {
                        new Playout<>(
                                        subscription,
                                        new LiveTranscoder<>(
                                                order.spec,
                                                order.needs(USUAL_GOP),
                                                new Keyframes.Changing(grid::get),
                                                limits,
                                                job,
                                                new FeedOutput(feed)),
                                        choice)
                                .run(job, Time.NEVER);
                    }
                },
                failure -> feed.end(Ending.SUSPENDED, failure));
    }

    Feed feed() {
        return feed;
    }

    /** Makes keyframes come often enough for segments of this length too; 0 asks for nothing. */
    void cutEvery(long segmentDuration) {
        if (segmentDuration > 0) {
            grid.accumulateAndGet(
                    Keyframes.forSegments(segmentDuration),
                    (old, wanted) -> wanted.interval() < old.interval() ? wanted : old);
        }
    }

    @Override
    public void close() {
        job.abort();
        feed.close();
    }
}
