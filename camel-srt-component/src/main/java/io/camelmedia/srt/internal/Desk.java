package io.camelmedia.srt.internal;

import io.camelmedia.srt.api.SrtRequest;
import io.camelmedia.srt.internal.socket.SrtConnection;
import java.util.Set;

/** A consumer or a producer, as the port that it listens on sees it. */
interface Desk {
    SrtSettings settings();

    Connections connections();

    /** Returns the names of the streams that it sends now. */
    default Set<String> streams() {
        return Set.of();
    }

    /** Returns whether a reader may wait for a stream of this name. */
    default boolean expects(String name) {
        return false;
    }

    /** Is called several times a second, to notice peers that have left. */
    default void tidy() {}

    /** Takes over a connection, without waiting. */
    void take(SrtConnection link, SrtRequest request);
}
