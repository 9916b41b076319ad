package io.camelmedia.srt.internal.socket;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import io.camelmedia.internal.base.Time;
import io.camelmedia.srt.api.SrtStatistics;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;

/** A connection in libsrt. Any thread may close it. */
final class LibsrtConnection implements SrtConnection {
    static final int RECEIVE_BLOCKS = 2;
    static final int CONNECTED = 5;
    private static final int SEND_BLOCKS = 1;
    private static final int RECEIVE_TIMEOUT = 14;
    private static final int UNACKNOWLEDGED = 19;
    private static final int UNDELIVERED = 20;
    private static final int NO_ROOM = 6001;
    private static final int AGAIN = 6000;
    private static final int LARGEST_MESSAGE = 1500;
    private static final int WAIT_MILLIS = 100;
    private final int socket;
    private final String peer;
    private final String streamId;
    private final int messageSize;
    private final Runnable afterClose;
    private final ByteBuffer buffer = ByteBuffer.allocateDirect(LARGEST_MESSAGE);
    private final Pointer pointer = Native.getDirectBufferPointer(buffer);
    private final AtomicBoolean closed = new AtomicBoolean();
    private final SocketStatistics statistics;

    /** Takes over a socket that has connected. */
    LibsrtConnection(int socket, InetSocketAddress peer, String streamId, SocketOptions options, Runnable afterClose)
            throws IOException {
        this.socket = socket;
        this.peer = Addresses.text(peer);
        this.streamId = streamId;
        this.afterClose = afterClose;
        messageSize = options.messageSize();
        statistics = new SocketStatistics(socket);
        SocketOptions.set(socket, SEND_BLOCKS, 0);
        SocketOptions.set(socket, RECEIVE_BLOCKS, 1);
        SocketOptions.set(socket, RECEIVE_TIMEOUT, WAIT_MILLIS);
    }

    @Override
    public int receive(byte[] into, int offset, int length, BooleanSupplier interrupted) throws IOException {
        while (!interrupted.getAsBoolean()) {
            int count = Libsrt.DirectCalls.recv(socket, pointer, LARGEST_MESSAGE);
            if (count > 0) {
                buffer.get(0, into, offset, count);
                statistics.keepFresh();
                return count;
            }
            if (count == 0 || Libsrt.DirectCalls.getlasterror(null) / 1000 * 1000 != AGAIN) {
                // When the peer has closed, libsrt reports that at once, and still holds the last packets until their
                // time.
                if (closed.get()
                        || SocketOptions.get(socket, UNDELIVERED) == 0
                        || statistics.brokenLongerThanLatency()) {
                    return -1;
                }
                Time.waitUntil(2, interrupted);
            }
        }
        throw new InterruptedIOException("the wait was given up");
    }

    @Override
    public boolean send(byte[] packets, int offset, int length) throws IOException {
        for (int at = 0; at < length; at += messageSize) {
            int count = Math.min(messageSize, length - at);
            buffer.put(0, packets, offset + at, count);
            if (Libsrt.DirectCalls.send(socket, pointer, count) < 0) {
                if (Libsrt.DirectCalls.getlasterror(null) == NO_ROOM) {
                    return false;
                }
                throw new IOException("the connection was lost");
            }
        }
        statistics.keepFresh();
        return true;
    }

    @Override
    public boolean alive() {
        return !closed.get() && Libsrt.api().getsockstate(socket) == CONNECTED;
    }

    /** A peer throws away what it still holds when the connection closes. */
    @Override
    public void drain(BooleanSupplier interrupted) {
        long latency = statistics.now().latencyMillis();

        Time.waitUntil(
                latency + 1_000,
                () -> interrupted.getAsBoolean() || !alive() || SocketOptions.get(socket, UNACKNOWLEDGED) == 0);
        Time.waitUntil(latency + WAIT_MILLIS, () -> interrupted.getAsBoolean() || !alive());
    }

    @Override
    public String streamId() {
        return streamId;
    }

    @Override
    public String peer() {
        return peer;
    }

    @Override
    public Optional<SrtStatistics> statistics() {
        return Optional.of(statistics.now());
    }

    @Override
    public void close() {
        if (!closed.getAndSet(true)) {
            statistics.now();
            Libsrt.api().close(socket);
            afterClose.run();
        }
    }
}
