package io.camelmedia.srt.internal.socket;

import io.camelmedia.internal.stream.relay.TransportFeed;
import io.camelmedia.srt.api.SrtStatistics;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** One SRT connection. One thread receives or sends on it, and any may ask about it. */
public interface SrtConnection extends TransportFeed.Reader, AutoCloseable {
    /** Waits for a message, and returns its length, or -1 once the connection has ended. */
    int receive(byte[] into, int offset, int length, BooleanSupplier interrupted) throws IOException;

    boolean alive();

    /** Waits until the peer has played out all that was sent, or the condition holds. */
    void drain(BooleanSupplier interrupted);

    /** Returns the peer's address and port, or an empty text if they are not known. */
    String peer();

    Optional<SrtStatistics> statistics();

    @Override
    void close();

    /** Waits so long, or until the condition holds. */
    static void pause(long millis, BooleanSupplier interrupted) {
        long end = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(millis);
        while (System.nanoTime() - end < 0 && !interrupted.getAsBoolean()) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(Math.min(millis, 5)));
        }
    }
}
