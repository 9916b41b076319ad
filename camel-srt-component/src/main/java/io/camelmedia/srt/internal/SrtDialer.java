package io.camelmedia.srt.internal;

import io.camelmedia.internal.stream.transport.Dialer;
import io.camelmedia.srt.internal.socket.SocketOptions;
import io.camelmedia.srt.internal.socket.SrtConnection;
import io.camelmedia.srt.internal.socket.SrtTarget;
import io.camelmedia.srt.internal.socket.StreamId;
import java.io.IOException;
import java.util.Objects;
import java.util.function.BooleanSupplier;

/** Meets one peer at a time: as a caller, in a rendezvous, or as a listener without libsrt. */
public record SrtDialer(SrtTarget target, SocketOptions socket) implements Dialer<SrtConnection> {
    @Override
    public SrtConnection dial(BooleanSupplier interrupted) throws IOException {
        return target.dial(socket, interrupted);
    }

    @Override
    public boolean listens() {
        return target.mode() == SrtTarget.Mode.LISTENER;
    }

    /** Returns the name in its stream id, or an empty text if that has none that a stream can have. */
    public String streamName() {
        StreamId id = StreamId.parse(Objects.requireNonNullElse(socket.streamId(), ""));
        return id.fault().isPresent() ? "" : id.name();
    }
}
