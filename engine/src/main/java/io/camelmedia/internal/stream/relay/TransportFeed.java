package io.camelmedia.internal.stream.relay;

import io.camelmedia.internal.base.text.Causes;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Hands a transport stream to its readers on the thread that writes it, in messages of up to seven whole packets. A reader
 * that joins in the first moments gets it from its first byte, at twice its speed until it has caught up. A later one gets
 * the tables, and then the stream from the next keyframe.
 */
public final class TransportFeed {
    /** Seven packets fill an Ethernet frame. */
    public static final int MESSAGE = 7 * RandomAccessPoints.PACKET;

    private static final long MOST_KEPT_BYTES =
            Math.min(32L << 20, Runtime.getRuntime().maxMemory() / 8);
    private static final long FLUSH_PAUSE_NANOS = 200_000;
    private final List<Subscriber> subscribers = new ArrayList<>();
    private final RandomAccessPoints accessPoints = new RandomAccessPoints();
    private final byte[] message = new byte[MESSAGE];
    private BooleanSupplier keep = () -> false;

    /** Before the first message, for as long as all are kept. */
    private @Nullable CachedMessage first = new CachedMessage(new byte[0]);

    private @Nullable CachedMessage last = first;
    private int filled;
    private long written;

    /** Where messages go. It must not wait, and any failure ends its reading. */
    public interface Reader {
        /** Returns false if there is no room, which costs it the rest of the GOP. */
        boolean send(byte[] packets, int offset, int length) throws IOException;
    }

    private static final class CachedMessage {
        final byte[] bytes;

        @Nullable
        CachedMessage next;

        CachedMessage(byte[] bytes) {
            this.bytes = bytes;
        }
    }

    /** One reader's position in the stream. Nothing is sent to it once this is closed. */
    public final class Subscriber implements AutoCloseable {
        private final Reader reader;
        private final Runnable onLoss;
        private @Nullable CachedMessage sent = first;
        private boolean waiting = first == null;
        private long credit;
        private final AtomicLong bytes = new AtomicLong();
        private volatile @Nullable String failure;

        private Subscriber(Reader reader, Runnable onLoss) {
            this.reader = reader;
            this.onLoss = onLoss;
        }

        public long bytes() {
            return bytes.get();
        }

        /** Returns why its reading has ended, or null if it has not. */
        public @Nullable String failure() {
            return failure;
        }

        private void offer(int length, int entry) {
            if (sent != null) {
                for (credit += 2L * length; credit > 0 && sent != null; ) {
                    catchUp();
                }
            } else if (!waiting) {
                send(message, 0, length);
            } else if (entry >= 0) {
                waiting = false;
                byte[] tables = accessPoints.tables();
                for (int at = 0; at < tables.length; at += MESSAGE) {
                    send(tables, at, Math.min(MESSAGE, tables.length - at));
                }
                send(message, entry, length - entry);
            }
        }

        private void catchUp() {
            CachedMessage next = sent == null ? null : sent.next;
            sent = next == null || next.next == null ? null : next;
            if (next != null) {
                credit -= next.bytes.length;
                send(next.bytes, 0, next.bytes.length);
            }
        }

        private void send(byte[] packets, int offset, int length) {
            if (waiting || failure != null) {
                return;
            }
            try {
                if (reader.send(packets, offset, length)) {
                    bytes.addAndGet(length);
                } else {
                    waiting = true;
                    sent = null;
                    onLoss.run();
                }
            } catch (IOException | RuntimeException e) {
                failure = Causes.describe(e);
                sent = null;
            }
        }

        @Override
        public void close() {
            synchronized (TransportFeed.this) {
                subscribers.remove(this);
            }
        }
    }

    /** Says for how long readers get the stream from its first byte. */
    public synchronized void keepWhile(BooleanSupplier condition) {
        keep = condition;
    }

    /** Adds a reader. The listener is told of each GOP that it loses. */
    public synchronized Subscriber join(Reader reader, Runnable onLoss) {
        Subscriber subscriber = new Subscriber(reader, onLoss);
        subscribers.add(subscriber);
        return subscriber;
    }

    public synchronized boolean hasReaders() {
        return !subscribers.isEmpty();
    }

    /** Takes any part of the stream. What lies between its packets is left out. */
    public synchronized void write(byte[] bytes, int offset, int length) {
        for (int at = offset; at < offset + length; ) {
            int partial = filled % RandomAccessPoints.PACKET;
            if (partial == 0 && bytes[at] != RandomAccessPoints.SYNC) {
                at++;
                continue;
            }
            int count = Math.min(RandomAccessPoints.PACKET - partial, offset + length - at);
            System.arraycopy(bytes, at, message, filled, count);
            filled += count;
            at += count;
            if (filled == MESSAGE) {
                pass();
            }
        }
        pass();
    }

    private void pass() {
        int length = filled - filled % RandomAccessPoints.PACKET;
        if (length == 0) {
            return;
        }
        int entry = -1;
        for (int at = 0; at < length; at += RandomAccessPoints.PACKET) {
            entry = accessPoints.scan(message, at) && entry < 0 ? at : entry;
        }
        remember(length);
        for (Subscriber subscriber : subscribers) {
            subscriber.offer(length, entry);
        }
        filled -= length;
        System.arraycopy(message, length, message, 0, filled);
    }

    private void remember(int length) {
        written += length;
        if (first != null && (written > MOST_KEPT_BYTES || !keep.getAsBoolean())) {
            first = null;
        }
        if (last != null && (first != null || subscribers.stream().anyMatch(subscriber -> subscriber.sent != null))) {
            CachedMessage kept = new CachedMessage(Arrays.copyOf(message, length));
            last.next = kept;
            last = kept;
        } else {
            last = null;
        }
    }

    /** Says that the stream has broken off, so readers that are behind get the rest now. */
    public synchronized void flush() {
        filled = 0;
        while (subscribers.stream().anyMatch(subscriber -> subscriber.sent != null)) {
            subscribers.forEach(Subscriber::catchUp);
            LockSupport.parkNanos(FLUSH_PAUSE_NANOS);
        }
    }
}
