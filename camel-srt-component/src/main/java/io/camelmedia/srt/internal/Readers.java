package io.camelmedia.srt.internal;

import io.camelmedia.api.OutputException;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.stream.relay.TransportFeed;
import io.camelmedia.internal.stream.relay.TransportOutput;
import io.camelmedia.srt.api.SrtRequest;
import io.camelmedia.srt.internal.socket.SrtConnection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;

/** A listening producer's readers, and the streams that they read or wait for. */
final class Readers implements Desk {
    private static final long DRAIN_MILLIS = 200;
    private final SrtSettings settings;
    private final Connections connections;
    private final Map<String, Offer> offers = new ConcurrentHashMap<>();

    /** Each reader that has no stream yet, with the name that it has asked for, or an empty one. */
    private final Map<Connections.Connection, String> waiting = new HashMap<>();

    Readers(SrtSettings settings, Connections connections) {
        this.settings = settings;
        this.connections = connections;
    }

    @Override
    public SrtSettings settings() {
        return settings;
    }

    @Override
    public Connections connections() {
        return connections;
    }

    @Override
    public Set<String> streams() {
        return offers.keySet();
    }

    @Override
    public boolean expects(String name) {
        return name.equals(settings.name()) || settings.admission().allowed().contains(name);
    }

    @Override
    public synchronized void take(SrtConnection link, SrtRequest request) {
        waiting.put(connections.opened(link, request.name()), request.name());
        offers.values().forEach(this::seatWaiting);
    }

    private void seatWaiting(Offer offer) {
        waiting.entrySet().removeIf(reader -> {
            boolean wanted = reader.getValue().isEmpty() || reader.getValue().equals(offer.name);
            if (wanted) {
                offer.seats.put(reader.getKey(), offer.feed.join(reader.getKey(), offer.onLoss));
            }
            return wanted;
        });
    }

    @Override
    public synchronized void tidy() {
        List.copyOf(waiting.keySet()).stream().filter(reader -> !reader.alive()).forEach(reader -> {
            waiting.remove(reader);
            reader.hangUp("the peer has left");
        });
        offers.values().forEach(offer -> offer.dismiss(reader -> !reader.alive(), "the peer has left"));
    }

    /** Offers a stream to readers until the result is closed. */
    synchronized TransportOutput.Delivery offer(String name, TransportFeed feed, Job job, Runnable onLoss) {
        Offer offer = new Offer(name, feed, job, onLoss);
        if (offers.putIfAbsent(name, offer) != null) {
            throw new OutputException("Another stream named " + Values.printable(name) + " is already on "
                    + settings.target() + "; give each its own name");
        }
        seatWaiting(offer);
        return offer;
    }

    private final class Offer implements TransportOutput.Delivery {
        final String name;
        final TransportFeed feed;
        final Job job;
        final Runnable onLoss;
        final Map<Connections.Connection, TransportFeed.Seat> seats = new ConcurrentHashMap<>();
        private final AtomicLong bytes = new AtomicLong();

        Offer(String name, TransportFeed feed, Job job, Runnable onLoss) {
            this.name = name;
            this.feed = feed;
            this.job = job;
            this.onLoss = onLoss;
        }

        void dismiss(Predicate<Connections.Connection> which, String why) {
            for (Connections.Connection reader : List.copyOf(seats.keySet())) {
                try (TransportFeed.Seat seat = which.test(reader) ? seats.remove(reader) : null) {
                    if (seat != null) {
                        bytes.addAndGet(seat.bytes());
                        reader.hangUp(why);
                    }
                }
            }
        }

        @Override
        public Optional<String> unheard() {
            return seats.isEmpty() ? Optional.of("no reader has connected") : Optional.empty();
        }

        @Override
        public String url() {
            return settings.target().toString();
        }

        @Override
        public long drain() {
            withdraw();
            feed.flush();
            // All were sent the same at the same time, so they drain together.
            long longest = seats.keySet().stream()
                    .flatMap(reader -> reader.link().statistics().stream())
                    .mapToLong(figures -> figures.latencyMillis() + Math.round(2 * figures.rttMillis()))
                    .max()
                    .orElse(0);
            SrtConnection.pause(
                    longest + DRAIN_MILLIS,
                    () -> job.aborted()
                            || job.windingDown()
                            || seats.keySet().stream().noneMatch(Connections.Connection::alive));
            close();
            return bytes.get();
        }

        private void withdraw() {
            synchronized (Readers.this) {
                offers.remove(name, this);
            }
        }

        @Override
        public void close() {
            withdraw();
            dismiss(reader -> true, "the stream has ended");
        }
    }
}
