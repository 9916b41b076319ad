package io.camelmedia.internal.stream.relay;

import io.camelmedia.api.WriteResult;
import io.camelmedia.internal.base.job.Job;
import java.util.Optional;

/** Somewhere that a transport stream is sent. */
public interface TransportOutput {
    /** Begins to send a feed, and returns at once. */
    Delivery open(TransportFeed feed, Job job);

    /** One stream's sending, which goes on until it is closed. */
    interface Delivery extends AutoCloseable {
        /** Returns why nobody is reading, or nothing if someone is. */
        Optional<String> whyNoReader();

        /** Returns the destination, for messages. */
        String url();

        /** Waits for what is on its way, ends the connections, and returns how many bytes they were sent. */
        long drain();

        default WriteResult finish(String name, double seconds, long damagedPackets) {
            return new WriteResult(name, url(), seconds, drain(), damagedPackets);
        }

        @Override
        void close();
    }
}
