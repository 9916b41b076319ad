package io.camelmedia.internal.stream.server;

import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.stream.relay.TransportFeed;
import io.camelmedia.internal.stream.relay.TransportOutput;
import io.camelmedia.internal.stream.transport.Connection;
import io.camelmedia.internal.stream.transport.MpegTsConnection;
import java.util.List;
import java.util.Optional;

/** Offers MPEG-TS to a producer's readers. Each message goes from the feed straight to their connections. */
public final class MpegTsOffer<C extends MpegTsConnection> implements TransportOutput.Delivery {
    private static final long DRAIN_MILLIS = 200;
    private final String url;
    private final TransportFeed feed;
    private final Job job;
    private final Readers<C>.Offer offer;

    /** The last argument is told of each GOP that a reader loses. */
    public MpegTsOffer(Readers<C> readers, String name, TransportFeed feed, Job job, Runnable onLoss) {
        url = readers.url;
        this.feed = feed;
        this.job = job;
        offer = readers.offer(name, reader -> {
            TransportFeed.Subscriber subscriber = feed.join(reader, onLoss);
            return () -> {
                subscriber.close();
                return subscriber.bytes();
            };
        });
    }

    @Override
    public Optional<String> whyNoReader() {
        return offer.hasReaders() ? Optional.empty() : Optional.of("no reader has connected");
    }

    @Override
    public String url() {
        return url;
    }

    @Override
    public long drain() {
        offer.withdraw();
        feed.flush();
        List<C> readers = offer.readers();
        // All were sent the same at the same time, so they drain together.
        long longest =
                readers.stream().mapToLong(MpegTsConnection::delayMillis).max().orElse(0);
        Time.waitUntil(
                longest + DRAIN_MILLIS,
                () -> job.aborted() || job.windingDown() || readers.stream().noneMatch(Connection::alive));
        close();
        return offer.bytes();
    }

    @Override
    public void close() {
        offer.close();
    }
}
