package io.camelmedia.internal.stream.transport;

import io.camelmedia.internal.base.job.Resources;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;

/** The open connections of one consumer or producer. Safe for many threads. */
public final class Sessions<C extends Connection> {
    private final Listener<C> listener;
    private final Set<Session<C>> open = ConcurrentHashMap.newKeySet();

    /** Is told on the threads that move media and answer peers, and must not wait. */
    public interface Listener<C extends Connection> {
        /** The resources are closed just before the connection is. */
        default void opened(C connection, String name, Resources untilClosed) {}

        default void closed(C connection, String name, String why) {}

        default void refused(String name, String peer, String why) {}
    }

    /** Makes sessions that nobody is told of. */
    public Sessions() {
        this(new Listener<>() {});
    }

    public Sessions(Listener<C> listener) {
        this.listener = listener;
    }

    /** Takes over a connection. */
    public Session<C> open(C connection, String name) {
        Session<C> session = new Session<>(this, connection, name);
        listener.opened(connection, name, session.monitors);
        open.add(session);
        return session;
    }

    void close(Session<C> session, String why) {
        if (open.remove(session)) {
            session.monitors.close();
            session.connection().close();
            listener.closed(session.connection(), session.name(), why);
        }
    }

    /** Reports a peer that got no session, without what may follow the name that it asked for, such as a token. */
    public void refused(String requested, String peer, String why) {
        listener.refused(requested.split("[?:,;&=#]", 2)[0], peer, why);
    }

    /** Returns the statistics by stream and peer. */
    public Map<String, Object> statistics() {
        Map<String, Object> all = new TreeMap<>();
        for (Session<C> session : open) {
            C connection = session.connection();
            connection
                    .statistics()
                    .ifPresent(statistics -> all.put(session.name() + " " + connection.peer(), statistics));
        }
        return all;
    }

    public void closeAll() {
        open.forEach(session -> session.close("its route has stopped"));
    }
}
