package io.camelmedia.internal.source.network;

import io.camelmedia.internal.av.PacketReader;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.base.text.Causes;
import io.camelmedia.internal.protocol.Handshake;
import io.camelmedia.internal.protocol.ListenerUrl;
import io.camelmedia.internal.protocol.PeerConnection;
import io.camelmedia.internal.protocol.Refusal;
import io.camelmedia.internal.protocol.http.HttpHandshake;
import io.camelmedia.internal.protocol.rtmp.RtmpHandshake;
import io.camelmedia.internal.protocol.rtsp.RtspSession;
import io.camelmedia.internal.stream.fanout.Connector;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.nio.channels.ServerSocketChannel;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Takes one publisher at a time on a port. Each peer has its handshake on a thread of its own, so one that is wrong, slow or
 * silent neither keeps the right one out nor disturbs a stream that is running.
 */
public final class TcpListener implements Connector {
    private static final int MOST_HANDSHAKES = 64;
    private static final long LONGEST_HANDSHAKE = 10 * Time.SECOND;

    private final ListenerUrl url;
    private final Handshake handshake;
    private final Limits limits;
    private final long timeout;
    private final Consumer<String> warnings;
    private final Semaphore place = new Semaphore(1);
    private final Semaphore threads = new Semaphore(MOST_HANDSHAKES);
    private final BlockingQueue<Arrival> arrivals = new ArrayBlockingQueue<>(1);
    private final Resources port = new Resources();

    /** The oldest is first. Guarded by this. */
    private final List<PeerConnection> greeting = new ArrayList<>();

    private boolean bound;
    private volatile boolean closed;
    private @Nullable PeerConnection current;

    private record Arrival(PeerConnection peer, Handshake.Publisher publisher) {}

    /**
     * Opens nothing yet.
     *
     * @param rtspTransport auto, tcp or udp
     * @param timeout how long a publisher may take to begin its stream, in microseconds
     * @param warnings is told of each peer that is turned away
     */
    public TcpListener(ListenerUrl url, String rtspTransport, Limits limits, long timeout, Consumer<String> warnings) {
        this.url = url;
        this.limits = limits;
        this.timeout = timeout;
        this.warnings = warnings;
        handshake = switch (url.scheme()) {
            case "rtmp" -> new RtmpHandshake(url);
            case "rtsp" -> peer -> new RtspSession(url, rtspTransport, limits, peer).admit();
            default -> new HttpHandshake(url);
        };
    }

    @Override
    public boolean listens() {
        return true;
    }

    @Override
    public PacketReader connect(Job job, BooleanSupplier interrupted) throws IOException {
        closeCurrent();
        if (!bound) {
            bind(job);
        }
        Arrival arrival = awaitPublisher(interrupted);
        current = arrival.peer;
        long arrived = System.nanoTime();
        arrival.peer.giveUpWhen(() -> interrupted.getAsBoolean() || since(arrived) > timeout);
        try {
            return arrival.publisher.open(limits, interrupted);
        } finally {
            arrival.peer.giveUpWhen(interrupted);
        }
    }

    private Arrival awaitPublisher(BooleanSupplier interrupted) throws InterruptedIOException {
        try {
            while (!interrupted.getAsBoolean()) {
                Arrival arrival = arrivals.poll(Job.POLL_MILLIS, TimeUnit.MILLISECONDS);
                if (arrival != null) {
                    return arrival;
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        throw new InterruptedIOException("no publisher came");
    }

    private void bind(Job job) throws IOException {
        InetSocketAddress address = url.address();
        ServerSocketChannel server = port.own(
                address.getAddress() instanceof Inet4Address
                        ? ServerSocketChannel.open(StandardProtocolFamily.INET)
                        : ServerSocketChannel.open());
        try {
            server.bind(address, 2 * MOST_HANDSHAKES);
        } catch (IOException e) {
            port.close();
            throw e;
        }
        Thread thread = job.newThread("listener", () -> acceptAll(server, job));
        // The port is free only when the thread has left its call.
        port.own(() -> {
            server.close();
            thread.join(LONGEST_HANDSHAKE / Time.MILLISECOND);
        });
        thread.start();
        bound = true;
    }

    private void acceptAll(ServerSocketChannel server, Job job) {
        while (server.isOpen()) {
            try {
                PeerConnection peer = new PeerConnection(server.accept(), place);
                makeRoom();
                threads.acquireUninterruptibly();
                enter(peer);
                job.newThread("handshake", () -> greet(peer)).start();
            } catch (IOException e) {
                if (server.isOpen()) {
                    warnings.accept("a connection could not be accepted: " + Causes.describe(e));
                    LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(Job.POLL_MILLIS));
                }
            }
        }
    }

    /** When all threads are taken, the oldest peer from the address that has the most gives way. */
    private synchronized void makeRoom() {
        if (greeting.size() >= MOST_HANDSHAKES) {
            Map<InetAddress, Long> counts =
                    greeting.stream().collect(Collectors.groupingBy(PeerConnection::address, Collectors.counting()));
            greeting.stream()
                    .filter(peer -> !peer.claimed())
                    .max(Comparator.comparingLong(peer -> counts.getOrDefault(peer.address(), 0L)))
                    .ifPresent(PeerConnection::drop);
        }
    }

    private synchronized void enter(PeerConnection peer) {
        greeting.add(peer);
    }

    private void greet(PeerConnection peer) {
        long began = System.nanoTime();
        peer.giveUpWhen(() -> closed || since(began) > Math.min(timeout, LONGEST_HANDSHAKE));
        Handshake.Publisher publisher = null;
        try {
            publisher = handshake.admit(peer);
        } catch (Refusal e) {
            turnedAway(peer, String.valueOf(e.getMessage()));
        } catch (IOException e) {
            // One that has sent nothing is a check of the port, as load balancers make.
            if (peer.received() > 0 && !closed) {
                turnedAway(peer, "it did not finish its " + url.scheme() + " handshake");
            }
        } catch (RuntimeException e) {
            // Its message may quote what was sent.
            turnedAway(peer, "its handshake could not be read (" + e.getClass().getSimpleName() + ")");
        } finally {
            if (publisher == null) {
                peer.linger();
            }
            leave(peer, publisher);
        }
    }

    private void turnedAway(PeerConnection peer, String why) {
        warnings.accept("a publisher at " + peer.address().getHostAddress() + " was turned away, because " + why);
    }

    private synchronized void leave(PeerConnection peer, Handshake.@Nullable Publisher publisher) {
        greeting.remove(peer);
        threads.release();
        if (publisher == null || closed || !arrivals.offer(new Arrival(peer, publisher))) {
            peer.close();
        }
    }

    private static long since(long nanoTime) {
        return (System.nanoTime() - nanoTime) / 1000;
    }

    private void closeCurrent() {
        if (current != null) {
            current.close();
            current = null;
        }
    }

    @Override
    public void close() {
        synchronized (this) {
            closed = true;
            greeting.forEach(PeerConnection::drop);
            arrivals.forEach(arrival -> arrival.peer.close());
        }
        closeCurrent();
        port.close();
    }
}
