package io.camelmedia.internal.source.network;

import io.camelmedia.api.MediaException;
import io.camelmedia.internal.base.BulkInputStream;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.text.Causes;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Bytes that another thread reads from a socket, so that their reader can give up at once where a socket's cannot. */
final class ReadAheadStream extends BulkInputStream {
    private static final int CHUNK_BYTES = 32 * 1024;
    private static final int CHUNKS = 64;

    private final BlockingQueue<ByteBuffer> chunks = new ArrayBlockingQueue<>(CHUNKS);
    private final BooleanSupplier interrupted;
    private ByteBuffer current = ByteBuffer.allocate(0);
    private volatile boolean closed;
    private volatile boolean ended;
    private volatile @Nullable String failure;

    ReadAheadStream(BooleanSupplier interrupted) {
        this.interrupted = interrupted;
    }

    /** Copies a stream until it ends or this is closed, and then closes it. */
    void fillFrom(InputStream source) {
        byte[] buffer = new byte[CHUNK_BYTES];
        try (source) {
            for (int count = source.read(buffer); count >= 0 && !closed; count = source.read(buffer)) {
                chunks.put(ByteBuffer.wrap(Arrays.copyOf(buffer, count)));
            }
        } catch (IOException | MediaException e) {
            failure = Causes.describe(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            ended = true;
        }
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        while (!current.hasRemaining()) {
            if (interrupted.getAsBoolean()) {
                throw new InterruptedIOException("the wait was given up");
            }
            if (ended && chunks.isEmpty()) {
                if (failure != null) {
                    throw new IOException(failure);
                }
                return -1;
            }
            current = Objects.requireNonNullElse(poll(), current);
        }
        int count = Math.min(length, current.remaining());
        current.get(into, offset, count);
        return count;
    }

    private @Nullable ByteBuffer poll() throws InterruptedIOException {
        try {
            return chunks.poll(Job.POLL_MILLIS, TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException();
        }
    }

    @Override
    public void close() {
        closed = true;
        chunks.clear();
    }
}
