package io.camelmedia.ffmpeg.internal;

import io.camelmedia.api.MediaException;
import io.camelmedia.internal.av.ByteSource;
import io.camelmedia.internal.base.BulkInputStream;
import io.camelmedia.internal.base.files.TempFiles;
import io.camelmedia.internal.base.files.TempFolder;
import io.camelmedia.internal.source.file.FileSource;
import io.camelmedia.internal.stream.Input;
import io.camelmedia.internal.stream.fanout.LiveSource;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.ref.Cleaner;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.apache.camel.Exchange;
import org.apache.camel.StreamCache;
import org.jspecify.annotations.Nullable;

/**
 * The bytes that a finite input came as. They can be read again until their exchange is done, so producers that measure a
 * stream first, and redeliveries, need no copy of them.
 */
public final class InputBytes extends BulkInputStream implements StreamCache {
    private static final Cleaner CLEANER = Cleaner.create();

    private final Input input;
    private final ByteSource bytes;
    private final long length;
    private final Cleaner.Cleanable release;
    private final boolean closesWithExchange;
    private long position;
    private long mark;

    private InputBytes(Input input, @Nullable Exchange exchange) throws IOException {
        this.input = input;
        bytes = input.source().original().orElseThrow(() -> notBytes(input));
        Input.Lease lease = input.lease();
        release = CLEANER.register(this, lease::close);
        closesWithExchange = exchange != null && exchange.getUnitOfWork() != null;
        if (exchange != null && closesWithExchange) {
            Completions.last(exchange, done -> release.clean());
        }
        length = bytes.size();
    }

    /** Opens the bytes, or throws a {@link MediaException} that says why there are none. */
    public static InputBytes open(Input input, @Nullable Exchange exchange) throws IOException {
        return new InputBytes(input, exchange);
    }

    public static byte[] all(Input input) throws IOException {
        try (InputBytes bytes = open(input, null)) {
            if (bytes.length > Runtime.getRuntime().maxMemory() / 2 || bytes.length > Integer.MAX_VALUE - 8) {
                throw new MediaException(input.label() + " has " + bytes.length
                        + " bytes, too many for a byte[] in this heap; convert it to an InputStream or a File");
            }
            byte[] whole = new byte[(int) bytes.length];
            bytes.readNBytes(whole, 0, whole.length);
            return whole;
        }
    }

    /** Returns the input's own file if it is still there, and otherwise a copy that lasts as long as the exchange. */
    public static Path file(Input input, @Nullable Exchange exchange) throws IOException {
        try (InputBytes bytes = open(input, null)) {
            Optional<Path> own = input.source() instanceof FileSource file ? file.unmovedFile() : Optional.empty();
            if (own.isPresent()) {
                return own.get();
            }
            Path copy = TempFolder.file(input.label().replaceFirst("(?s)^.*?(\\.\\w{1,8})?$", "$1"));
            if (exchange != null && exchange.getUnitOfWork() != null) {
                Completions.last(exchange, done -> TempFiles.delete(copy));
            } else {
                CLEANER.register(input, () -> TempFiles.delete(copy));
            }
            try (OutputStream out = Files.newOutputStream(copy)) {
                bytes.transferTo(out);
            }
            return copy;
        }
    }

    private static MediaException notBytes(Input input) {
        return new MediaException(
                input.label()
                        + (input.source() instanceof LiveSource
                                ? " is a live stream, which has no end and so no bytes to give; store it with ffmpeg:record, ffmpeg:write or ffmpeg:package"
                                : " did not come as a file, so it has no bytes to give; store it with ffmpeg:write or ffmpeg:package"));
    }

    @Override
    public int read(byte[] into, int offset, int count) throws IOException {
        if (count == 0) {
            return 0;
        }
        if (position >= length) {
            return -1;
        }
        int read = bytes.read(ByteBuffer.wrap(into, offset, (int) Math.min(count, length - position)), position);
        if (read < 0) {
            throw new IOException(input.label() + " has been cut short since it was opened");
        }
        position += read;
        return read;
    }

    @Override
    public long skip(long count) {
        long skipped = Math.max(0, Math.min(count, length - position));
        position += skipped;
        return skipped;
    }

    @Override
    public int available() {
        return (int) Math.min(Integer.MAX_VALUE, length - position);
    }

    @Override
    public boolean markSupported() {
        return true;
    }

    @Override
    public synchronized void mark(int limit) {
        mark = position;
    }

    /** Goes back to the mark. Camel rewinds a body this way too, so without a mark it goes to the start. */
    @Override
    public synchronized void reset() {
        position = mark;
    }

    @Override
    public void writeTo(OutputStream out) throws IOException {
        try (InputBytes whole = open(input, null)) {
            whole.transferTo(out);
        }
    }

    @Override
    public StreamCache copy(Exchange exchange) throws IOException {
        StreamBody.hold(exchange, input.lease());
        return open(input, exchange);
    }

    @Override
    public boolean inMemory() {
        return false;
    }

    @Override
    public long length() {
        return length;
    }

    @Override
    public long position() {
        return position;
    }

    @Override
    public void close() {
        if (!closesWithExchange) {
            release.clean();
        }
    }
}
