package io.camelmedia.internal.stream.fanout;

import io.camelmedia.api.MediaException;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.stream.Probe;
import io.camelmedia.internal.stream.Source;
import io.camelmedia.internal.stream.SourceReader;
import io.camelmedia.internal.stream.relay.TransportFeed;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A live stream as the input of exchanges. What fills its feed runs from the first lease to the last. */
public final class LiveSource implements Source {
    private final String label;
    private final Feed feed;
    private final Statistics statistics;
    private final long maxLag;
    private final BooleanSupplier mayReturn;
    private final Runnable onRelease;
    private final Map<Object, Shared> shared = new HashMap<>();
    private volatile boolean released;
    private volatile @Nullable TransportFeed transport;
    private volatile Feed.@Nullable Claim claim;

    /** Work on the stream that several outputs use, such as an encode. */
    public interface Work extends AutoCloseable {
        @Override
        void close();
    }

    private static final class Shared {
        final Work work;
        int users;

        Shared(Work work) {
            this.work = work;
        }
    }

    /**
     * Wraps a feed.
     *
     * @param maxLag how far an output may fall behind, in microseconds
     */
    public LiveSource(
            String label,
            Feed feed,
            Statistics statistics,
            long maxLag,
            BooleanSupplier mayReturn,
            Runnable onRelease) {
        this.label = label;
        this.feed = feed;
        this.statistics = statistics;
        this.maxLag = maxLag;
        this.mayReturn = mayReturn;
        this.onRelease = onRelease;
        statistics.watch(label, feed);
    }

    @Override
    public String label() {
        return label;
    }

    public Feed feed() {
        return feed;
    }

    /** Offers the bytes that the stream arrives in, too. */
    public void offer(TransportFeed bytes) {
        bytes.keepWhile(feed::warmingUp);
        transport = bytes;
    }

    /** Lets its outputs begin at the start of the feed, if there is a claim on that. */
    public LiveSource claiming(Feed.@Nullable Claim start) {
        claim = start;
        return this;
    }

    public Optional<TransportFeed> transport() {
        return Optional.ofNullable(transport);
    }

    public Statistics statistics() {
        return statistics;
    }

    /** Subscribes to this stream's feed, or to one that is made from it. */
    public Subscription subscribe(Feed to) {
        Feed.Claim start = claim;
        return start != null && to.equals(feed) ? start.subscribe(maxLag) : to.subscribe(maxLag, statistics);
    }

    /** Returns the work that has this key, started if need be. It stops when all its users have closed their resources. */
    public synchronized <W extends Work> W share(Object key, Class<W> type, Supplier<W> start, Resources user) {
        Shared entry = shared.computeIfAbsent(key, absent -> new Shared(start.get()));
        entry.users++;
        user.own(() -> leave(key, entry));
        return type.cast(entry.work);
    }

    private synchronized void leave(Object key, Shared entry) {
        if (--entry.users == 0) {
            shared.remove(key);
            entry.work.close();
        }
    }

    /** Returns whether another stream may come from the same source, as it does not from a file that has been played. */
    public boolean mayReturn() {
        return mayReturn.getAsBoolean();
    }

    public boolean released() {
        return released;
    }

    @Override
    public void acquire() {
        if (released) {
            throw new MediaException(
                    label + " was closed when its exchange completed; consume it within that exchange");
        }
    }

    @Override
    public void release() {
        released = true;
        onRelease.run();
    }

    @Override
    public Probe probe(Limits limits, Job job) {
        return feed.awaitProbe(label, job);
    }

    @Override
    public SourceReader open(Limits limits, Runnable checkpoint) {
        throw new MediaException(label + " is live, and cannot be read from its start");
    }

    @Override
    public String fingerprint() {
        return label;
    }
}
