package io.camelmedia.internal.stream.transport;

import io.camelmedia.internal.av.LiveDemuxer;
import io.camelmedia.internal.av.PacketReader;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.stream.relay.TransportFeed;
import io.camelmedia.internal.stream.relay.TransportTee;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** A connection that carries MPEG-TS in messages. What it receives can be relayed byte for byte. */
public interface MpegTsConnection extends Connection, TransportFeed.Reader {
    /** The most bytes that it is given to send at once. */
    int MESSAGE = TransportFeed.MESSAGE;

    /** Waits for a message, and returns its length, or -1 once the connection has ended. */
    int receive(byte[] into, int offset, int length, BooleanSupplier interrupted) throws IOException;

    /** Waits until the peer has played out all that was sent, or the condition holds. */
    default void drain(BooleanSupplier interrupted) {}

    /** Returns how long it takes the peer to play out what has just been sent. */
    default long delayMillis() {
        return 0;
    }

    @Override
    default String expectedMedia() {
        return "video or audio in MPEG-TS";
    }

    @Override
    default PacketReader read(
            Limits limits, TransportFeed relay, BooleanSupplier interrupted, Consumer<String> hangUp) {
        AtomicBoolean left = new AtomicBoolean();
        TransportTee bytes = new TransportTee(
                (into, offset, length) -> {
                    int count = receive(into, offset, length, interrupted);
                    if (count < 0 && interrupted.getAsBoolean()) {
                        throw new InterruptedIOException();
                    }
                    left.set(count < 0);
                    return count;
                },
                () -> hangUp.accept(left.get() ? Session.PEER_LEFT : Session.NO_MEDIA),
                relay);
        return LiveDemuxer.read(bytes, "what it sent", limits, interrupted);
    }
}
