package io.camelmedia.internal.stream.fanout;

import io.camelmedia.internal.av.PacketReader;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.stream.relay.TransportFeed;
import java.io.IOException;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** A way to reach one live source. */
public interface Connector extends AutoCloseable {
    /** Connects, or waits for a publisher. Waiting and reading give up once the condition holds. */
    PacketReader connect(Job job, BooleanSupplier interrupted) throws IOException;

    /** Returns whether it waits for its source to come to it, so that silence before a connection is no fault. */
    default boolean listens() {
        return false;
    }

    /** Returns whether it plays what is stored, and so loses nothing if it is read a little late. */
    default boolean canWait() {
        return false;
    }

    /** Returns whether the connection that has just ended was the stream's proper end. */
    default boolean exhausted() {
        return false;
    }

    /** Returns the bytes that its connections bring, if it can. */
    default Optional<TransportFeed> transport() {
        return Optional.empty();
    }

    @Override
    default void close() {}
}
