package io.camelmedia.internal.stream.fanout;

import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.stream.Period;
import org.jspecify.annotations.Nullable;

/**
 * What waits in a queue: a packet, or with none the end of a period. It owns what it holds.
 *
 * @param period at a packet where a reader can start, the period as it would be from there
 * @param opens whether the packet follows a break
 */
record FeedItem(@Nullable Packet packet, @Nullable Period period, boolean opens, long nanos) implements AutoCloseable {
    static final FeedItem PAUSE = new FeedItem(null, null, false, 0);
    private static final int OVERHEAD_BYTES = 512;

    FeedItem(Packet packet, @Nullable Period period, boolean opens) {
        this(packet, period, opens, System.nanoTime());
    }

    FeedItem share(boolean afterBreak) {
        return packet == null ? this : new FeedItem(packet.share(), period == null ? null : period.from(0), afterBreak);
    }

    long weight() {
        return OVERHEAD_BYTES + (packet == null ? 0L : packet.size());
    }

    @Override
    public void close() {
        if (packet != null) {
            packet.close();
        }
        if (period != null) {
            period.close();
        }
    }
}
