package io.camelmedia.internal.stream.transport;

import io.camelmedia.internal.av.PacketReader;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.stream.relay.TransportFeed;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** One connection to a peer, in any protocol. One thread moves its media, and any may ask about it. */
public interface Connection extends AutoCloseable {
    /**
     * Begins to read what the peer sends. Reading gives up once the condition holds.
     *
     * @param relay gets the bytes as they come, if they are MPEG-TS
     * @param hangUp is to be called, with the reason, when the result is closed
     */
    PacketReader read(Limits limits, TransportFeed relay, BooleanSupplier interrupted, Consumer<String> hangUp)
            throws IOException;

    /** Returns what a publisher must send, for messages. */
    default String expectedMedia() {
        return "video or audio";
    }

    default boolean alive() {
        return true;
    }

    /** Returns the peer's address and port, or an empty text if they are not known. */
    default String peer() {
        return "";
    }

    /** Returns what a route is told of the peer whose connection begins a stream. */
    default Map<String, Object> headers() {
        return Map.of();
    }

    /** Returns the protocol's own statistics, if it has any. The last ones outlive the connection. */
    default Optional<?> statistics() {
        return Optional.empty();
    }

    @Override
    void close();
}
