package io.camelmedia.internal.stream.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.camelmedia.internal.av.PacketReader;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.stream.relay.TransportFeed;
import io.camelmedia.internal.stream.transport.Connection;
import io.camelmedia.internal.stream.transport.Sessions;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** A protocol with no sockets, which carries packets and no bytes. It writes down what its sessions report. */
final class FakeTransport extends SharedPorts<FakeTransport.Peer, FakeTransport.Endpoint> implements AutoCloseable {
    static final Admission ANYONE = new Admission(List.of(), 100, false, false);

    final List<String> reports = new CopyOnWriteArrayList<>();
    final Map<Integer, StreamServer<Peer, Endpoint>> ports = new HashMap<>();
    final BlockingQueue<Publication<Peer>> published = new LinkedBlockingQueue<>();
    final Resources running = new Resources();
    private final Map<Publication<Peer>, CountDownLatch> routes = new ConcurrentHashMap<>();
    private final Sessions.Listener<Peer> listener = new Sessions.Listener<>() {
        @Override
        public void closed(Peer peer, String name, String why) {
            reports.add("closed " + name + ": " + why);
        }

        @Override
        public void refused(String name, String peer, String why) {
            reports.add("refused " + name);
        }
    };

    record Endpoint(int port, String options, Admission admission) {}

    static final class Peer implements Connection {
        volatile boolean alive = true;
        volatile boolean closed;
        volatile boolean read;

        @Override
        public PacketReader read(
                Limits limits, TransportFeed relay, BooleanSupplier interrupted, Consumer<String> hangUp) {
            read = true;
            return null;
        }

        @Override
        public boolean alive() {
            return alive;
        }

        @Override
        public void close() {
            alive = false;
            closed = true;
        }
    }

    @Override
    protected InetSocketAddress address(Endpoint endpoint) {
        return InetSocketAddress.createUnresolved("fake", endpoint.port);
    }

    @Override
    protected Object socketOptions(Endpoint endpoint) {
        return endpoint.options;
    }

    @Override
    public Admission admission(Endpoint endpoint) {
        return endpoint.admission;
    }

    @Override
    protected AutoCloseable listen(InetSocketAddress address, Endpoint first, StreamServer<Peer, Endpoint> server) {
        assertThat(ports.put(first.port, server)).isNull();
        return () -> {
            ports.remove(first.port);
            reports.add("port closed");
        };
    }

    /** Starts a consumer on port 1, whose route holds each stream until it is told to {@link #finish}. */
    Publishers<Peer> consumer(Admission admission) throws IOException {
        Publishers<Peer> publishers = new Publishers<>(
                new Publishers.Settings("fake://1", admission, "live", Limits.USUAL, Time.SECOND),
                new Sessions<>(listener),
                Thread::new,
                this::route);
        join(new Endpoint(1, "", admission), publishers, running, running);
        return publishers;
    }

    private void route(Publication<Peer> stream) {
        CountDownLatch finished = new CountDownLatch(1);
        routes.put(stream, finished);
        published.add(stream);
        try {
            finished.await(30, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    void finish(Publication<Peer> stream) {
        routes.get(stream).countDown();
    }

    Readers<Peer> producer(Endpoint endpoint, String name, Resources until) throws IOException {
        Readers<Peer> readers =
                new Readers<>("fake://" + endpoint.port, endpoint.admission, name, new Sessions<>(listener));
        join(endpoint, readers, until, until);
        return readers;
    }

    Readers<Peer> producer(String name) throws IOException {
        return producer(new Endpoint(1, "", ANYONE), name, running);
    }

    /** Takes a peer through all the steps on port 1. */
    Peer connect(String name, boolean publishes) throws AccessDenied {
        Peer peer = new Peer();
        AccessRequest<Peer, Endpoint> request = ports.get(1).request(name, publishes, !publishes, "peer");
        try {
            request.route();
            request.reserve(peer::alive, false);
        } catch (AccessDenied e) {
            request.refused(e.getMessage());
            throw e;
        }
        request.connected(peer);
        return peer;
    }

    /** Returns the status that a peer is refused with, or 0 if it is admitted. */
    int status(String name, boolean publishes) {
        try {
            connect(name, publishes);
            return 0;
        } catch (AccessDenied e) {
            return e.status();
        }
    }

    @Override
    public void close() {
        routes.values().forEach(CountDownLatch::countDown);
        running.close();
    }
}
