package io.camelmedia.internal.stream.server;

import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.stream.transport.Connection;
import io.camelmedia.internal.stream.transport.Session;
import io.camelmedia.internal.stream.transport.Sessions;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadFactory;
import java.util.function.Consumer;

/** The streams that are published to one consumer. Each has a thread of its own, and outlives the connections that bring it. */
public final class Publishers<C extends Connection> extends PeerHandler<C> {
    private final Settings settings;
    private final ThreadFactory threads;
    private final Consumer<Publication<C>> route;
    private final Map<String, Publication<C>> latest = new ConcurrentHashMap<>();
    private final Set<Publication<C>> running = ConcurrentHashMap.newKeySet();
    private volatile boolean stopped;

    /**
     * How streams are taken.
     *
     * @param defaultName that of a stream whose publisher gives none
     * @param timeout how long a peer that has connected may send no media, in microseconds
     */
    public record Settings(String url, Admission admission, String defaultName, Limits limits, long timeout) {}

    /** The route is given each new stream on that stream's thread, and returns when the stream is over. */
    public Publishers(Settings settings, Sessions<C> sessions, ThreadFactory threads, Consumer<Publication<C>> route) {
        super(settings.url, settings.admission, sessions);
        this.settings = settings;
        this.threads = threads;
        this.route = route;
    }

    @Override
    String nameFor(String requested) {
        return requested.isEmpty() ? settings.defaultName : requested;
    }

    @Override
    synchronized void accept(C connection, String name) {
        if (stopped) {
            connection.close();
            return;
        }
        Session<C> session = sessions.open(connection, name);
        Publication<C> before = latest.get(name);
        if (before == null || !before.offer(session)) {
            makeRoom();
            Publication<C> next = new Publication<>(settings.limits, settings.timeout, session, before);
            latest.put(name, next);
            running.add(next);
            threads.newThread(() -> run(next)).start();
        }
    }

    /** Streams that wait for their publisher count against the limit too, and the oldest gives way. */
    private void makeRoom() {
        List<Publication<C>> open =
                running.stream().filter(stream -> !stream.over()).toList();
        if (open.size() >= admission.maxConnections()) {
            open.stream()
                    .filter(stream -> !stream.connected())
                    .min(Comparator.comparingLong(Publication::lastSeen))
                    .ifPresent(Publication::evict);
        }
    }

    private void run(Publication<C> stream) {
        try (stream) {
            route.accept(stream);
        } finally {
            latest.remove(stream.name(), stream);
            running.remove(stream);
            stream.markFinished();
        }
    }

    /** Closes the connections that come from now on, whose handshakes were under way. */
    public void stop() {
        stopped = true;
    }

    /** Returns whether the route has returned from every stream. */
    public boolean idle() {
        return running.isEmpty();
    }
}
