package io.camelmedia.internal.stream.server;

import io.camelmedia.api.OutputException;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.stream.transport.Connection;
import io.camelmedia.internal.stream.transport.Session;
import io.camelmedia.internal.stream.transport.Sessions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The readers of one producer, and the streams that they read or wait for. No media passes through it. Safe for many threads. */
public final class Readers<C extends Connection> extends PeerHandler<C> {
    private final @Nullable String expectedName;
    private final Map<String, Offer> offers = new ConcurrentHashMap<>();

    /** The readers that have no stream yet. */
    private final List<Session<C>> waiting = new ArrayList<>();

    /** Takes the name of the producer's streams, if the route gives one. A reader may wait for that, or for an allowed name. */
    public Readers(String url, Admission admission, @Nullable String expectedName, Sessions<C> sessions) {
        super(url, admission, sessions);
        this.expectedName = expectedName;
    }

    Set<String> offered() {
        return offers.keySet();
    }

    /** Returns whether a reader may wait for a stream of this name. */
    boolean expects(String name) {
        return name.equals(expectedName) || admission.allowedNames().contains(name);
    }

    @Override
    synchronized void accept(C connection, String name) {
        waiting.add(sessions.open(connection, name));
        offers.values().forEach(Offer::attachWaiting);
    }

    synchronized void removeClosed() {
        for (Session<C> reader : List.copyOf(waiting)) {
            if (!reader.alive()) {
                waiting.remove(reader);
                reader.close(Session.PEER_LEFT);
            }
        }
        offers.values().forEach(offer -> offer.dismiss(reader -> !reader.alive(), Session.PEER_LEFT));
    }

    /**
     * Offers a stream until the result is closed.
     *
     * @param attach begins to send it to a reader, without waiting. Its result stops that, and returns the bytes sent
     */
    public synchronized Offer offer(String name, Function<C, LongSupplier> attach) {
        Offer offer = new Offer(name, attach);
        if (offers.putIfAbsent(name, offer) != null) {
            throw new OutputException("Another stream named " + Values.printable(name) + " is already on " + url
                    + "; give each its own name");
        }
        offer.attachWaiting();
        return offer;
    }

    /** One stream that is offered, and its readers. */
    public final class Offer implements AutoCloseable {
        private final String name;
        private final Function<C, LongSupplier> attach;
        private final Map<Session<C>, LongSupplier> attached = new ConcurrentHashMap<>();
        private final AtomicLong bytes = new AtomicLong();

        private Offer(String name, Function<C, LongSupplier> attach) {
            this.name = name;
            this.attach = attach;
        }

        private void attachWaiting() {
            waiting.removeIf(reader -> {
                boolean wanted = reader.name().isEmpty() || reader.name().equals(name);
                if (wanted) {
                    attached.put(reader, attach.apply(reader.connection()));
                }
                return wanted;
            });
        }

        private void dismiss(Predicate<Session<C>> which, String why) {
            for (Session<C> reader : List.copyOf(attached.keySet())) {
                LongSupplier detach = which.test(reader) ? attached.remove(reader) : null;
                if (detach != null) {
                    bytes.addAndGet(detach.getAsLong());
                    reader.close(why);
                }
            }
        }

        public boolean hasReaders() {
            return !attached.isEmpty();
        }

        public List<C> readers() {
            return attached.keySet().stream().map(Session::connection).toList();
        }

        /** Returns how many bytes were sent to the readers that have gone. */
        public long bytes() {
            return bytes.get();
        }

        /** Takes no more readers, and frees the name for another stream. */
        public void withdraw() {
            synchronized (Readers.this) {
                offers.remove(name, this);
            }
        }

        @Override
        public void close() {
            withdraw();
            dismiss(reader -> true, Session.STREAM_ENDED);
        }
    }
}
