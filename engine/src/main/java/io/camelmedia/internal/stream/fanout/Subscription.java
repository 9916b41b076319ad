package io.camelmedia.internal.stream.fanout;

import io.camelmedia.internal.stream.EndReason;
import io.camelmedia.internal.stream.Period;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** One reader's queue on a {@link Feed}. A reader that falls too far behind loses whole GOPs, and goes on with a new period. */
public final class Subscription implements AutoCloseable {
    private static final long MOST_BYTES = 64L << 20;
    private static final long MOST_UNCOMPRESSED_BYTES = 256L << 20;
    private static final long IDLE_MILLIS = 100;

    private final long maxLagNanos;
    private final Statistics statistics;
    private final java.util.function.Consumer<Subscription> onClose;
    private final Deque<FeedItem> queue = new ArrayDeque<>();

    private long bytes;
    private long mostBytes = MOST_BYTES;
    /** Whether packets are of no use until the next keyframe. */
    private boolean broken = true;

    private @Nullable EndReason ending;
    private @Nullable RuntimeException failure;

    Subscription(long maxLag, Statistics statistics, java.util.function.Consumer<Subscription> onClose) {
        this.maxLagNanos = maxLag * 1000;
        this.statistics = statistics;
        this.onClose = onClose;
    }

    /** Queues a copy of the item. */
    synchronized void offer(FeedItem item) {
        Period period = item.period();
        if (period != null) {
            FeedItem oldest = queue.peekFirst();
            boolean late =
                    oldest != null && oldest.packet() != null && System.nanoTime() - oldest.nanos() > maxLagNanos;
            mostBytes = period.uncompressed() ? MOST_UNCOMPRESSED_BYTES : MOST_BYTES;
            boolean full = bytes > mostBytes / 2;
            if (full && period.uncompressed() && !(late || broken || item.opens())) {
                // No other frame needs this one, so the period goes on without it.
                statistics.countDroppedGops(1, true);
                return;
            }
            if (full || late) {
                dropWaitingGops();
            }
            add(item.share(item.opens() || broken));
            broken = false;
        } else if (!broken && bytes > mostBytes) {
            statistics.countDroppedGops(1, true);
            broken = true;
            add(FeedItem.PAUSE);
        } else if (!broken) {
            add(item.share(false));
        }
    }

    /** Keeps only the rest of the GOP that the reader has begun. */
    private void dropWaitingGops() {
        long gops = queue.stream().filter(item -> item.period() != null).count();
        for (long left = gops; left > 0; ) {
            try (FeedItem last = queue.removeLast()) {
                bytes -= last.weight();
                left -= last.period() == null ? 0 : 1;
            }
        }
        statistics.countDroppedGops(gops, true);
        broken |= gops > 0;
    }

    private void add(FeedItem item) {
        queue.add(item);
        bytes += item.weight();
        notifyAll();
    }

    synchronized void end(EndReason how, @Nullable RuntimeException cause) {
        ending = how;
        failure = cause;
        notifyAll();
    }

    /** Returns the next item, which the caller owns, or null if none comes for a moment. */
    @SuppressWarnings("WaitNotInLoop") // the caller loops
    synchronized @Nullable FeedItem poll() throws InterruptedException {
        if (queue.isEmpty() && ending == null) {
            wait(IDLE_MILLIS);
        }
        FeedItem item = queue.poll();
        bytes -= item == null ? 0 : item.weight();
        return item;
    }

    /** Returns how the stream ended once the queue is empty, and until then null. If the stream failed, it throws why. */
    synchronized @Nullable EndReason ending() {
        if (queue.isEmpty() && failure != null) {
            throw failure;
        }
        return queue.isEmpty() ? ending : null;
    }

    @Override
    public void close() {
        onClose.accept(this);
        synchronized (this) {
            queue.forEach(FeedItem::close);
            queue.clear();
        }
    }
}
