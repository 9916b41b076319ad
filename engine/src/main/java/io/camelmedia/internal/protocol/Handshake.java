package io.camelmedia.internal.protocol;

import io.camelmedia.internal.av.PacketReader;
import io.camelmedia.internal.base.format.Limits;
import java.io.IOException;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** One protocol's exchange with a peer, up to its first media. Many threads use it at once. */
public interface Handshake {
    /** A peer that has been admitted. */
    interface Publisher {
        /** Reads its media. Closing the reader closes the connection. */
        PacketReader open(Limits limits, BooleanSupplier interrupted) throws IOException;
    }

    /**
     * Admits a peer, once it has {@linkplain PeerConnection#claim claimed} the listener.
     *
     * @return null if it was told to come back with a password
     * @throws Refusal if it is turned away
     */
    @Nullable
    Publisher admit(PeerConnection peer) throws IOException;
}
