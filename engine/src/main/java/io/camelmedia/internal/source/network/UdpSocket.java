package io.camelmedia.internal.source.network;

import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Resources;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.slf4j.LoggerFactory;

/**
 * A UDP port that leaves its queue to the kernel, and so takes many datagrams for each time that it wakes. That costs half of
 * what FFmpeg's receiving thread does, and is as safe only where the kernel grants a large queue.
 */
final class UdpSocket implements AutoCloseable {
    private static final int QUEUE_BYTES = 4 << 20;
    private static final int LARGEST_DATAGRAM = 64 * 1024;
    private static final long GATHER_NANOS = TimeUnit.MILLISECONDS.toNanos(40);

    private final Resources resources;
    private final DatagramChannel channel;
    private final Selector selector;
    private long emptied = System.nanoTime();

    private UdpSocket(Resources resources, DatagramChannel channel) throws IOException {
        this.resources = resources;
        this.channel = channel;
        selector = resources.own(Selector.open());
        channel.configureBlocking(false).register(selector, SelectionKey.OP_READ);
    }

    /** Listens, or returns nothing if the address needs FFmpeg: for multicast, for its options, or for its own queue. */
    static Optional<UdpSocket> open(URI uri) throws IOException {
        if (uri.getHost() == null || uri.getPort() < 0 || uri.getQuery() != null) {
            return Optional.empty();
        }
        InetAddress host = InetAddress.getByName(uri.getHost());
        Resources resources = new Resources();
        try {
            DatagramChannel channel = resources.own(DatagramChannel.open());
            if (!host.isMulticastAddress()
                    && channel.setOption(StandardSocketOptions.SO_RCVBUF, QUEUE_BYTES)
                                    .getOption(StandardSocketOptions.SO_RCVBUF)
                            >= QUEUE_BYTES) {
                return Optional.of(new UdpSocket(resources, channel.bind(new InetSocketAddress(host, uri.getPort()))));
            }
        } catch (IOException e) {
            // FFmpeg tries next, and reports it if it fails too.
            LoggerFactory.getLogger(UdpSocket.class).debug("Port {}: {}", uri.getPort(), e.getMessage());
        }
        resources.close();
        return Optional.empty();
    }

    /**
     * Waits for datagrams, and returns how many bytes of them it has put end to end.
     *
     * @param prompt whether to return each at once, rather than let a moment's worth gather
     */
    int receive(ByteBuffer into, boolean prompt, BooleanSupplier interrupted) throws IOException {
        int start = into.position();
        if (!prompt) {
            LockSupport.parkNanos(emptied + GATHER_NANOS - System.nanoTime());
        }
        while (!interrupted.getAsBoolean()) {
            while (into.position() == start || into.remaining() >= LARGEST_DATAGRAM) {
                if (channel.receive(into) == null) {
                    emptied = System.nanoTime();
                    break;
                }
            }
            if (into.position() > start) {
                return into.position() - start;
            }
            selector.select(ready -> {}, 2 * Job.POLL_MILLIS);
        }
        throw new InterruptedIOException("the wait was given up");
    }

    @Override
    public void close() {
        resources.close();
    }
}
