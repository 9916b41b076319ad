package io.camelmedia.ffmpeg.internal.transport;

import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.stream.transport.Connection;
import io.camelmedia.internal.stream.transport.Sessions;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reports the sessions of one consumer or producer: in the log, to the {@code events} endpoint, in JMX and in Micrometer. */
final class SessionReporter<C extends Connection> implements Sessions.Listener<C> {
    private static final Logger LOG = LoggerFactory.getLogger(SessionReporter.class);
    private static final AtomicLong IDS = new AtomicLong();

    private final String label;
    private final Monitor monitor;
    private final ConnectionEvents<C> events;

    private SessionReporter(String label, Monitor monitor, ConnectionEvents<C> events) {
        this.label = label;
        this.monitor = monitor;
        this.events = events;
    }

    /** Returns sessions that are reported, and that end when the resources are closed. */
    static <C extends Connection> Sessions<C> sessions(
            String label, Monitor monitor, ConnectionEvents<C> events, Resources until) {
        Sessions<C> sessions = new Sessions<>(new SessionReporter<>(label, monitor, events));
        until.own(sessions::closeAll);
        return sessions;
    }

    @Override
    public void opened(C connection, String name, Resources untilClosed) {
        Map<String, String> labels =
                Map.of("endpoint", label, "stream", name, "connection", Long.toString(IDS.incrementAndGet()));
        events.expose(connection, monitor, labels, untilClosed);
        send(name, events.connected(name, connection));
    }

    @Override
    public void closed(C connection, String name, String why) {
        send(name, events.disconnected(name, connection, why));
    }

    @Override
    public void refused(String name, String peer, String why) {
        monitor.warn(peer + " was refused" + (name.isEmpty() ? "" : " for " + Values.printable(name)) + ": " + why);
        send(name, events.refused(name, peer, why));
    }

    private void send(String name, Object event) {
        LOG.debug("{}: {}", label, event);
        monitor.event(name, event);
    }
}
