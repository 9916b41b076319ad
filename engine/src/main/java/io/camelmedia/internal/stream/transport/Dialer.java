package io.camelmedia.internal.stream.transport;

import java.io.IOException;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** Makes the connections of one stream, one after another. */
public interface Dialer<C extends Connection> {
    /** Connects, or waits for a peer, until the condition holds. */
    C dial(BooleanSupplier interrupted) throws IOException;

    /** Returns whether it waits for its peer to come to it, so that silence before a connection is no fault. */
    default boolean listens() {
        return false;
    }

    /** Returns, by name, what the health check of a consumer shows beside the usual. */
    default Map<String, Supplier<?>> details() {
        return Map.of();
    }

    /** Frees what it keeps between a consumer's connections. */
    default void close() {}
}
