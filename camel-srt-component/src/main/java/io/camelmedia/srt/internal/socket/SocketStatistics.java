package io.camelmedia.srt.internal.socket;

import io.camelmedia.internal.base.Time;
import io.camelmedia.srt.api.SrtStatistics;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.concurrent.TimeUnit;

/** One socket's statistics. libsrt tells none once a connection has broken, so the latest are kept. */
final class SocketStatistics {
    private static final long FRESH_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

    /** Larger than SRT_TRACEBSTATS, which only ever grows at its end. */
    private static final int ROOM = 2048;

    // Offsets in that structure.
    private static final int SEND_LOSS = 24;
    private static final int RECEIVE_LOSS = 28;
    private static final int SENT_AGAIN = 32;
    private static final int SEND_DROPS = 64;
    private static final int RECEIVE_DROPS = 68;
    private static final int BYTES_SENT = 80;
    private static final int BYTES_RECEIVED = 88;
    private static final int RECEIVED_AGAIN = 164;
    private static final int RTT = 328;
    private static final int MEGABITS = 336;
    private static final int SEND_BUFFER = 372;
    private static final int SEND_LATENCY = 376;
    private static final int RECEIVE_BUFFER = 388;
    private static final int RECEIVE_LATENCY = 392;

    private final int socket;
    private volatile SrtStatistics latest = new SrtStatistics(0, 0, 0, 0, 0, 0, 0, 0, 0);
    private volatile long asked = System.nanoTime() - FRESH_NANOS;
    private long brokenAt = Time.NONE;

    SocketStatistics(int socket) {
        this.socket = socket;
    }

    void keepFresh() {
        if (System.nanoTime() - asked >= FRESH_NANOS) {
            now();
        }
    }

    SrtStatistics now() {
        asked = System.nanoTime();
        ByteBuffer all = ByteBuffer.allocate(ROOM).order(ByteOrder.nativeOrder());
        if (Libsrt.api().bistats(socket, all.array(), 0, 1) == 0) {
            latest = new SrtStatistics(
                    all.getDouble(RTT),
                    Math.round(all.getDouble(MEGABITS) * 1e6),
                    all.getLong(BYTES_SENT) + all.getLong(BYTES_RECEIVED),
                    sum(all, SEND_LOSS, RECEIVE_LOSS),
                    sum(all, SENT_AGAIN, RECEIVED_AGAIN),
                    sum(all, SEND_DROPS, RECEIVE_DROPS),
                    all.getInt(SEND_BUFFER),
                    all.getInt(RECEIVE_BUFFER),
                    all.getInt(all.getLong(BYTES_SENT) > 0 ? SEND_LATENCY : RECEIVE_LATENCY));
        }
        return latest;
    }

    private static long sum(ByteBuffer all, int sending, int receiving) {
        return Integer.toUnsignedLong(all.getInt(sending)) + Integer.toUnsignedLong(all.getInt(receiving));
    }

    /** Is asked again and again once the connection has broken, and returns whether all that it held is overdue. */
    boolean brokenLongerThanLatency() {
        brokenAt = brokenAt == Time.NONE ? System.nanoTime() : brokenAt;
        return System.nanoTime() - brokenAt > TimeUnit.MILLISECONDS.toNanos(latest.latencyMillis()) + FRESH_NANOS;
    }
}
