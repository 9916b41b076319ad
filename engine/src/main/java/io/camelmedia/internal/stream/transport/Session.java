package io.camelmedia.internal.stream.transport;

import io.camelmedia.internal.base.job.Resources;

/** A connection that has been given a stream's name, and is reported until it is closed. Any thread may close it. */
public final class Session<C extends Connection> {
    public static final String PEER_LEFT = "the peer has left";
    public static final String STREAM_ENDED = "the stream has ended";
    public static final String EXCHANGE_ENDED = "its exchange has ended";
    static final String NO_MEDIA = "it sent no video or audio";

    private final Sessions<C> owner;
    private final C connection;
    private final String name;

    /** What shows its statistics. */
    final Resources monitors = new Resources();

    Session(Sessions<C> owner, C connection, String name) {
        this.owner = owner;
        this.connection = connection;
        this.name = name;
    }

    public C connection() {
        return connection;
    }

    /** Returns the name of its stream, which is empty for a reader that takes whichever there is. */
    public String name() {
        return name;
    }

    public boolean alive() {
        return connection.alive();
    }

    /** Closes the connection. Only the first reason counts. */
    public void close(String why) {
        owner.close(this, why);
    }
}
