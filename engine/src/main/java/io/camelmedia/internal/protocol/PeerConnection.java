package io.camelmedia.internal.protocol;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Resources;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** A peer's TCP connection, on which every wait can be given up. One thread uses it at a time; any may {@link #drop} it. */
public final class PeerConnection extends InputStream {
    private static final int BYTES_BEFORE_ADMISSION = 64 * 1024;
    /** Lets a publisher come straight back, while the end of its last connection is still being read. */
    private static final long CLAIM_MILLIS = 1_000;

    private static final long LINGER_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

    private final Resources resources = new Resources();
    private final ByteBuffer buffer = ByteBuffer.allocate(32 * 1024).limit(0);
    private final SocketChannel channel;
    private final Selector selector;
    private final SelectionKey key;
    private final InetSocketAddress address;
    private final Semaphore slot;
    private BooleanSupplier giveUp = () -> false;
    private long received;
    private boolean ended;
    private volatile boolean claimed;
    private volatile boolean dropped;

    /** Takes over the channel, and the listener's one slot for a publisher. */
    public PeerConnection(SocketChannel channel, Semaphore slot) throws IOException {
        this.channel = resources.own(channel);
        this.slot = slot;
        try {
            address = (InetSocketAddress) channel.getRemoteAddress();
            selector = resources.own(Selector.open());
            key = channel.setOption(StandardSocketOptions.TCP_NODELAY, true)
                    .configureBlocking(false)
                    .register(selector, SelectionKey.OP_READ);
        } catch (IOException e) {
            resources.close();
            throw e;
        }
    }

    public InetAddress address() {
        return address.getAddress();
    }

    public InetAddress localAddress() {
        return channel.socket().getLocalAddress();
    }

    public long received() {
        return received;
    }

    public void giveUpWhen(BooleanSupplier condition) {
        giveUp = condition;
    }

    /** Makes it the listener's publisher until it is closed, unless another is. */
    public boolean claim() throws InterruptedIOException {
        try {
            if (!claimed && slot.tryAcquire(CLAIM_MILLIS, TimeUnit.MILLISECONDS)) {
                resources.own(slot::release);
                claimed = true;
            }
            return claimed;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException();
        }
    }

    public boolean claimed() {
        return claimed;
    }

    /** Takes over a UDP port, whose datagrams then end an {@link #await} too. */
    public void watch(DatagramChannel port) throws IOException {
        resources.own(port).configureBlocking(false).register(selector, SelectionKey.OP_READ);
    }

    /** Returns whether a read would not wait. */
    public boolean ready() throws IOException {
        check();
        if (!buffer.hasRemaining() && !ended) {
            int count = channel.read(buffer.clear());
            buffer.flip();
            ended = count < 0;
            received += Math.max(0, count);
            if (!claimed && received > BYTES_BEFORE_ADMISSION) {
                throw new Refusal("it sent more than " + BYTES_BEFORE_ADMISSION + " bytes before it asked to publish");
            }
        }
        return buffer.hasRemaining() || ended;
    }

    /** Waits a moment at most for something to arrive. */
    public void await() throws IOException {
        check();
        selector.select(arrived -> {}, Job.POLL_MILLIS);
    }

    /** Fails if it is time to give up. */
    public void check() throws InterruptedIOException {
        if (dropped || giveUp.getAsBoolean()) {
            throw new InterruptedIOException("the wait was given up");
        }
    }

    /** Returns the next byte and leaves it to be read, or -1 at the end. */
    public int peek() throws IOException {
        while (!buffer.hasRemaining() && !ready()) {
            await();
        }
        return buffer.hasRemaining() ? buffer.get(buffer.position()) & 0xFF : -1;
    }

    @Override
    public int read() throws IOException {
        return peek() < 0 ? -1 : buffer.get() & 0xFF;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        if (length == 0) {
            return 0;
        }
        if (peek() < 0) {
            return -1;
        }
        int count = Math.min(length, buffer.remaining());
        buffer.get(into, offset, count);
        return count;
    }

    public void write(String text) throws IOException {
        write(text.getBytes(ISO_8859_1));
    }

    public void write(byte[] bytes) throws IOException {
        ByteBuffer rest = ByteBuffer.wrap(bytes);
        channel.write(rest);
        while (rest.hasRemaining()) {
            key.interestOps(SelectionKey.OP_WRITE);
            await();
            key.interestOps(SelectionKey.OP_READ);
            channel.write(rest);
        }
    }

    /** Gives the peer a moment to read its answer, which closing on unread bytes would discard. */
    public void linger() {
        long began = System.nanoTime();
        try {
            channel.shutdownOutput();
            while (System.nanoTime() - began < LINGER_NANOS && channel.read(buffer.clear()) >= 0) {
                await();
            }
        } catch (IOException e) {
            dropped = true;
        }
    }

    /** Makes its thread give up. */
    public void drop() {
        dropped = true;
        selector.wakeup();
    }

    @Override
    public void close() {
        resources.close();
    }
}
