package io.camelmedia.internal.stream.server;

import io.camelmedia.internal.stream.transport.Connection;
import io.camelmedia.internal.stream.transport.Sessions;

/** What a consumer or a producer does with the peers that its port admits. */
public abstract sealed class PeerHandler<C extends Connection> permits Publishers, Readers {
    final String url;
    final Admission admission;
    final Sessions<C> sessions;

    PeerHandler(String url, Admission admission, Sessions<C> sessions) {
        this.url = url;
        this.admission = admission;
        this.sessions = sessions;
    }

    /** Returns the name of the session of a peer that has asked for this one, which may be empty. */
    String nameFor(String requested) {
        return requested;
    }

    /** Takes over a connection, without waiting. */
    abstract void accept(C connection, String name);
}
