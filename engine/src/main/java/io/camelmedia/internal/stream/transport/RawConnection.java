package io.camelmedia.internal.stream.transport;

import io.camelmedia.internal.av.PacketReader;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.stream.relay.TransportFeed;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A connection that brings uncompressed frames, of at most one video and one audio track. Their formats may change at any frame. */
public interface RawConnection extends Connection {
    /** Returns the protocol's scheme, which is shown as the stream's container. */
    String scheme();

    /** Returns the next frame, described and the caller's to close, or null if none comes for a moment. */
    @Nullable
    RawFrame receive(Limits limits);

    @Override
    default PacketReader read(
            Limits limits, TransportFeed relay, BooleanSupplier interrupted, Consumer<String> hangUp) {
        return new RawReader(this, limits, interrupted, hangUp);
    }
}
