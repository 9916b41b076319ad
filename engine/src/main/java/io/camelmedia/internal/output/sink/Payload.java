package io.camelmedia.internal.output.sink;

import io.camelmedia.api.OutputException;
import io.camelmedia.internal.base.files.TempFiles;
import io.camelmedia.internal.base.files.TempFolder;
import io.camelmedia.internal.base.text.Causes;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * The bytes of a file on its way to a sink. All jobs together keep at most a quarter of the heap this way; what does
 * not fit waits in a temporary file.
 */
public final class Payload implements AutoCloseable {
    private static final int BUDGET_BYTES =
            (int) Math.min(512L << 20, Runtime.getRuntime().maxMemory() / 4);
    private static final Semaphore BUDGET = new Semaphore(BUDGET_BYTES);
    private static final long PATIENCE_MILLIS = 200;

    private final Object body;
    private final int size;

    private final int reserved;
    private boolean lent;

    private Payload(Object body, int size, int reserved) {
        this.reserved = reserved;
        this.body = body;
        this.size = size;
    }

    /**
     * Bytes that are still to be copied, once.
     *
     * @param writer gives them in order, in buffers that its argument empties
     */
    public record Content(int size, Consumer<Consumer<ByteBuffer>> writer) {
        public static Content of(ByteBuffer bytes) {
            return new Content(bytes.remaining(), out -> out.accept(bytes));
        }
    }

    /** Wraps a few bytes that must never reach the disk, such as a key. */
    public static Payload inMemory(byte[] bytes) {
        return new Payload(bytes.clone(), bytes.length, 0);
    }

    public static Payload inMemory(ByteBuffer bytes) {
        byte[] copy = new byte[bytes.remaining()];
        bytes.duplicate().get(copy);
        return new Payload(copy, copy.length, 0);
    }

    /** Wraps a file that stays its owner's. */
    public static Payload lent(Path file) {
        long size = file.toFile().length();
        if (size > Integer.MAX_VALUE) {
            throw new OutputException(
                    file + " is over 2 GB, which is the most that a sink is given; lower fileDuration");
        }
        Payload payload = new Payload(file.toFile(), (int) size, 0);
        payload.lent = true;
        return payload;
    }

    /** Copies the bytes, after a short wait if the heap's share is taken. */
    public static Payload copyOf(Content bytes) {
        return copyOf(bytes, PATIENCE_MILLIS);
    }

    /** Copies the bytes at once. */
    public static Payload spooled(Content bytes) {
        return copyOf(bytes, 0);
    }

    private static Payload copyOf(Content bytes, long patienceMillis) {
        int size = bytes.size();
        if (size > BUDGET_BYTES / 2 || !reserve(size, patienceMillis)) {
            return new Payload(spill(bytes), size, 0);
        }
        try {
            byte[] array = new byte[size];
            bytes.writer().accept(ByteBuffer.wrap(array)::put);
            return new Payload(array, size, size);
        } catch (RuntimeException | OutOfMemoryError e) {
            BUDGET.release(size);
            throw e;
        }
    }

    private static boolean reserve(int size, long patienceMillis) {
        try {
            return BUDGET.tryAcquire(size, patienceMillis, TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }

    private static File spill(Content content) {
        Path file = null;
        try {
            file = TempFolder.file(".segment");
            try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
                content.writer().accept(bytes -> writeAll(channel, bytes));
            }
            return file.toFile();
        } catch (IOException | UncheckedIOException e) {
            TempFiles.delete(file);
            throw new OutputException(
                    "A segment could not be kept in the temporary folder (" + Causes.describe(e)
                            + "); make room there, or point java.io.tmpdir elsewhere",
                    e);
        }
    }

    private static void writeAll(FileChannel channel, ByteBuffer bytes) {
        try {
            while (bytes.hasRemaining()) {
                channel.write(bytes);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns the same bytes, which stay this payload's to release. */
    public Payload borrow() {
        Payload borrowed = new Payload(body, size, 0);
        borrowed.lent = true;
        return borrowed;
    }

    /** Returns a {@code byte[]} or a {@link File}. */
    public Object body() {
        return body;
    }

    public int size() {
        return size;
    }

    /** Returns the bytes, which stay valid when this is closed. */
    public ByteBuffer bytes() {
        try {
            return ByteBuffer.wrap(body instanceof File file ? Files.readAllBytes(file.toPath()) : (byte[]) body);
        } catch (IOException e) {
            throw new OutputException("A segment was lost from the temporary folder: " + Causes.describe(e), e);
        }
    }

    /** Returns the bytes as a stream, which stays valid when this is closed. */
    public InputStream open() throws IOException {
        return body instanceof File file
                ? Files.newInputStream(file.toPath())
                : new ByteArrayInputStream((byte[]) body);
    }

    /** Returns a copy, which the caller deletes. */
    public Path copyToTemporaryFile() {
        return spill(Content.of(bytes())).toPath();
    }

    @Override
    public void close() {
        if (body instanceof File file && !lent) {
            TempFiles.delete(file.toPath());
        }
        BUDGET.release(reserved);
    }
}
