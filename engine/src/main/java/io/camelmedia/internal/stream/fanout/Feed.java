package io.camelmedia.internal.stream.fanout;

import io.camelmedia.api.InvalidMediaException;
import io.camelmedia.api.TrackType;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.stream.EndReason;
import io.camelmedia.internal.stream.Period;
import io.camelmedia.internal.stream.Probe;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Hands one live stream to any number of readers, and never waits for one. It keeps the packets since the last keyframe
 * for newcomers. One thread publishes; any may subscribe or end it.
 */
public final class Feed {
    private static final long MOST_KEPT_BYTES = 64L << 20;
    private static final long CLAIM_NANOS = Duration.ofSeconds(30).toNanos();

    /** How long a claim lasts after its first use, for the other outputs of the same exchange. */
    private static final long USED_CLAIM_NANOS = Duration.ofSeconds(2).toNanos();

    private final List<Subscription> readers = new ArrayList<>();
    private final List<FeedItem> kept = new ArrayList<>();
    private final List<Claim> claims = new ArrayList<>();
    private final Throughput throughput = new Throughput();
    private final long warmUpNanos;

    private @Nullable Period period;
    private @Nullable Probe probe;

    private boolean opening;
    private boolean closed;
    private long keptBytes;
    private long forgottenGops;
    private long firstReaderNanos = Time.NONE;
    private long lastEntry;
    private @Nullable EndReason ending;
    private @Nullable RuntimeException failure;

    /**
     * Makes an empty feed.
     *
     * @param warmUp how long after its first reader others still get the stream from its very start, so that the
     *     outputs of one exchange lose nothing while they start
     */
    public Feed(Duration warmUp) {
        warmUpNanos = warmUp.toNanos();
    }

    /** Takes over a period, whose first packet is a keyframe of its first track. */
    public synchronized void begin(Period next) {
        pause();
        if (ending != null) {
            next.close();
            return;
        }
        period = next;
        probe = next.probe();

        opening = true;
        notifyAll();
    }

    /** Takes over a packet whose stream index is its track's index in the period. */
    public synchronized void publish(Packet packet) {
        Period current = period;
        if (current == null) {
            packet.close();
            return;
        }
        boolean leader = packet.stream() == 0;
        boolean video = current.tracks().get(0).type() == TrackType.VIDEO;
        throughput.count(packet.size(), leader && video);
        // Audio can be joined anywhere; once in a while is enough.
        boolean entry =
                leader && packet.keyframe() && (video || opening || packet.time() - lastEntry >= Time.SECOND / 2);
        if (entry) {
            lastEntry = packet.time();
            // A reader's queue takes no more than half at once.
            boolean claimed = claimed() && keptBytes <= MOST_KEPT_BYTES / 2;
            if (!(warmingUp() || claimed) || current.uncompressed()) {
                forget();
            }
        }
        pass(new FeedItem(packet, entry ? current.from(packet.time()) : null, entry && opening));
        opening &= !entry;
    }

    private void pass(FeedItem item) {
        readers.forEach(reader -> reader.offer(item));
        if (keptBytes > MOST_KEPT_BYTES) {
            forget();
        }
        if (kept.isEmpty() && item.period() == null) {
            item.close();
        } else {
            kept.add(item);
            keptBytes += item.weight();
        }
    }

    /** Returns whether a reader that comes now gets the stream from its very start. */
    public synchronized boolean warmingUp() {
        return warmUpNanos > 0 && (firstReaderNanos == Time.NONE || System.nanoTime() - firstReaderNanos < warmUpNanos);
    }

    /** Returns whether the start is still here, and a reader has a claim on it. */
    private boolean claimed() {
        claims.removeIf(Claim::lapsed);
        return forgottenGops == 0 && !claims.isEmpty();
    }

    private void forget() {
        forgottenGops += keptGops();
        kept.forEach(FeedItem::close);
        kept.clear();
        keptBytes = 0;
    }

    private long keptGops() {
        return kept.stream()
                .map(FeedItem::period)
                .filter(from -> from != null && !from.uncompressed())
                .count();
    }

    /** Ends the period, if there is one. */
    public synchronized void pause() {
        if (period != null) {
            period.close();
            period = null;
            pass(FeedItem.PAUSE);
            if (!warmingUp() && !claimed()) {
                forget();
            }
        }
    }

    /** Ends the stream, unless it has ended. Readers get what is queued first. */
    public synchronized void end(EndReason how, @Nullable RuntimeException cause) {
        if (ending == null) {
            pause();
            ending = how;
            failure = cause;
            readers.forEach(reader -> reader.end(how, cause));
            notifyAll();
        }
    }

    /** Ends the stream, and frees what it kept once no reader has a claim on it. */
    public synchronized void close() {
        end(EndReason.SUSPENDED, null);
        closed = true;
        if (!claimed()) {
            forget();
        }
    }

    /** Adds a reader, which starts at the last keyframe. */
    public synchronized Subscription subscribe(long maxLag, Statistics statistics) {
        return subscribe(maxLag, statistics, warmingUp());
    }

    private Subscription subscribe(long maxLag, Statistics statistics, boolean fromStart) {
        Subscription reader = new Subscription(maxLag, statistics, this::remove);
        int first = fromStart ? 0 : kept.size() - 1;
        while (first > 0 && kept.get(first).period() == null) {
            first--;
        }
        kept.subList(Math.max(0, first), kept.size()).forEach(reader::offer);
        if (ending != null) {
            reader.end(ending, failure);
        }
        firstReaderNanos = firstReaderNanos == Time.NONE ? System.nanoTime() : firstReaderNanos;
        readers.add(reader);
        notifyAll();
        return reader;
    }

    private synchronized void remove(Subscription reader) {
        readers.remove(reader);
    }

    /** Waits for the first period, and returns what the latest holds. */
    public synchronized Probe awaitProbe(String label, Job job) {
        while (probe == null) {
            if (ending != null) {
                throw failure != null
                        ? failure
                        : new InvalidMediaException(
                                InvalidMediaException.Reason.EMPTY,
                                label + " ended before it had sent any video or audio");
            }
            job.waitOn(this);
            job.advance();
        }
        return probe;
    }

    /** Gives the first reader of an uncompressed period the length of the warm-up to come, since no frames are kept for it. */
    public synchronized void awaitFirstReader(Job job) {
        long since = System.nanoTime();
        while (period != null
                && period.uncompressed()
                && firstReaderNanos == Time.NONE
                && System.nanoTime() - since < warmUpNanos) {
            job.waitOn(this);
        }
    }

    /** Waits, as a reader that needs no packets, until the stream ends or the job winds down. If the stream failed, it throws why. */
    public synchronized void awaitEnd(Job job) {
        firstReaderNanos = firstReaderNanos == Time.NONE ? System.nanoTime() : firstReaderNanos;
        while (ending == null && !job.windingDown()) {
            job.waitOn(this);
            job.advance();
        }
        if (failure != null) {
            throw failure;
        }
    }

    public synchronized boolean ended() {
        return ending != null;
    }

    public synchronized boolean complete() {
        return ending == EndReason.COMPLETE;
    }

    /** Returns whether a period is under way. */
    public synchronized boolean flowing() {
        return period != null;
    }

    Throughput throughput() {
        return throughput;
    }

    /** Keeps the start of a stream that has not begun for a reader that is on its way. */
    synchronized Claim claim(Statistics statistics) {
        Claim claim = new Claim(statistics);
        claims.add(claim);
        return claim;
    }

    /** One route's right to the stream from its start, within bounds of time and size. What it misses counts as dropped. */
    public final class Claim implements AutoCloseable {
        private final Statistics statistics;
        private long until = System.nanoTime() + CLAIM_NANOS;
        private boolean used;

        private Claim(Statistics statistics) {
            this.statistics = statistics;
        }

        Feed feed() {
            return Feed.this;
        }

        private boolean lapsed() {
            return System.nanoTime() - until > 0;
        }

        boolean readable() {
            synchronized (Feed.this) {
                return period != null || !kept.isEmpty();
            }
        }

        /** Returns whether the stream is over, and nothing of it is left for this reader. */
        boolean missed() {
            synchronized (Feed.this) {
                return ending != null && (kept.isEmpty() || lapsed());
            }
        }

        Subscription subscribe(long maxLag) {
            synchronized (Feed.this) {
                if (!used) {
                    used = true;
                    until = System.nanoTime() + USED_CLAIM_NANOS;
                    countDropped(forgottenGops);
                }
                return Feed.this.subscribe(maxLag, statistics, !lapsed());
            }
        }

        /** Gives up a stream that was never read. */
        void forfeit() {
            synchronized (Feed.this) {
                countDropped(forgottenGops + keptGops());
                close();
            }
        }

        private void countDropped(long gops) {
            if (gops > 0) {
                statistics.countDroppedGops(gops, true);
            }
        }

        @Override
        public void close() {
            synchronized (Feed.this) {
                claims.remove(this);
                if (closed && !claimed()) {
                    forget();
                }
            }
        }
    }
}
