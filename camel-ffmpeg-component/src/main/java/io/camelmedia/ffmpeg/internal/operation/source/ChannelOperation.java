package io.camelmedia.ffmpeg.internal.operation.source;

import io.camelmedia.api.MediaException;
import io.camelmedia.api.OutputException;
import io.camelmedia.ffmpeg.internal.Jobs;
import io.camelmedia.ffmpeg.internal.RouteSource;
import io.camelmedia.ffmpeg.internal.StreamBody;
import io.camelmedia.ffmpeg.internal.TerminalRunner;
import io.camelmedia.ffmpeg.internal.operation.Operation;
import io.camelmedia.ffmpeg.internal.operation.OperationContext;
import io.camelmedia.ffmpeg.internal.operation.OperationType;
import io.camelmedia.ffmpeg.internal.operation.OptionSet;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.base.text.Names;
import io.camelmedia.internal.process.StreamPlan;
import io.camelmedia.internal.stream.Input;
import io.camelmedia.internal.stream.OutputNeeds;
import io.camelmedia.internal.stream.fanout.Channels;
import io.camelmedia.internal.stream.fanout.Feed;
import io.camelmedia.internal.stream.fanout.FeedOutput;
import io.camelmedia.internal.stream.fanout.LiveSource;
import io.camelmedia.internal.stream.fanout.Statistics;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/** {@code ffmpeg:channel:name}: one route publishes a live stream under a name, and any number begin with it. */
public final class ChannelOperation implements Operation, RouteSource {
    public static final OperationType TYPE =
            new OperationType("channel", OptionSet.of("maxLag"), ChannelOperation::new, ChannelOperation::new);

    /** A channel takes any stream as it is, and encodes as a packager would. */
    private static final OutputNeeds NEEDS = new OutputNeeds("h264", "aac", null, true, 2 * Time.SECOND);

    private final String channel;
    private final String label;
    private final Channels channels;
    private final TerminalRunner runner;
    private final Jobs jobs;
    private final long maxLag;
    private volatile Channels.@Nullable Listener listener;

    ChannelOperation(OperationContext context) {
        channel = context.path();
        Names.fault(channel).ifPresent(fault -> {
            throw new IllegalArgumentException("ffmpeg:channel needs a name, as in ffmpeg:channel:news, and " + fault);
        });
        label = "channel " + channel;
        channels = context.component().channels();
        runner = context.runner();
        jobs = context.jobs();
        maxLag = context.options().duration("maxLag", 100 * Time.MILLISECOND);
    }

    @Override
    public void process(Exchange exchange) {
        StreamPlan plan = runner.take(exchange);
        if (plan.live().isEmpty()) {
            throw new MediaException(plan.input().label() + " is not live, so it cannot go to " + label
                    + "; open it with ffmpeg:source and realtime=true");
        }
        Feed feed = new Feed(Duration.ZERO);
        if (!channels.publish(channel, feed)) {
            throw new OutputException(
                    "Another stream is already on " + label + "; wait for it, or choose another channel");
        }
        String name = StreamBody.name(exchange, plan);
        try {
            runner.run(exchange, plan, name, job -> new FeedOutput(feed, NEEDS, name, "ffmpeg:channel:" + channel));
        } finally {
            channels.withdraw(channel);
            feed.close();
        }
    }

    @Override
    public void started(Statistics statistics, Resources untilStop) {
        listener = untilStop.own(channels.listen(channel, statistics));
    }

    @Override
    public StreamPlan open(Exchange exchange, Statistics statistics, boolean again) {
        Channels.Listener own = Objects.requireNonNull(listener);
        AtomicReference<Runnable> release = new AtomicReference<>(() -> {});
        statistics.enter(Statistics.State.LISTENING, null);
        try {
            Input.Lease lease = jobs.open(exchange, label, job -> {
                Channels.NextStream next = own.poll();
                for (; next == null; next = own.poll()) {
                    job.advance();
                    job.pause(Job.POLL_MILLIS);
                }
                release.set(next::release);
                return new LiveSource(label, next.feed(), statistics, maxLag, () -> true, next::release)
                        .claiming(next.claim());
            });
            statistics.enter(Statistics.State.RECEIVING, null);
            return StreamBody.adopt(exchange, channel, lease);
        } catch (RuntimeException e) {
            Objects.requireNonNull(release.get()).run();
            throw e;
        }
    }
}
