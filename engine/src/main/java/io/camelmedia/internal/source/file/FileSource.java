package io.camelmedia.internal.source.file;

import io.camelmedia.api.InvalidMediaException;
import io.camelmedia.api.InvalidMediaException.Reason;
import io.camelmedia.api.MediaException;
import io.camelmedia.internal.av.ByteSource;
import io.camelmedia.internal.av.Demuxer;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.text.Causes;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.stream.DamageCounter;
import io.camelmedia.internal.stream.Source;
import io.camelmedia.internal.stream.SourceReader;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * A file, or bytes that were spooled to one. It reads through one open channel, so a copy of the exchange can go on
 * after the {@code file:} consumer has moved the original.
 */
public final class FileSource implements Source, ByteSource {
    private static final int SAMPLES = 64;
    private static final int SAMPLE_BYTES = 16 * 1024;

    private final String label;
    private final @Nullable Path path;
    private volatile @Nullable FileChannel channel;
    private @Nullable URI origin;
    private long size = -1;
    private @Nullable Object fileKey;
    private volatile boolean lent;
    private boolean mustBeWhole;
    private volatile @Nullable Supplier<FileSource> again;

    private FileSource(String label, @Nullable Path path, @Nullable FileChannel channel) {
        this.label = label;
        this.path = path;
        this.channel = channel;
    }

    public static FileSource of(Path path) {
        return new FileSource(Values.printable(Objects.toString(path.getFileName(), path.toString())), path, null);
    }

    /** Returns a file that has been handed over as complete, so that reading it fails if it is still being written. */
    public static FileSource ofWhole(Path path) {
        FileSource source = of(path);
        source.mustBeWhole = true;
        return source;
    }

    /** Copies a stream to a temporary file, since an MP4's index may be at its end. The stream stays open. */
    public static FileSource spool(String label, InputStream bytes, Limits limits, Runnable checkpoint) {
        try (Spool spool = new Spool(label, limits, checkpoint)) {
            spool.append(bytes);
            return spool.toSource();
        } catch (IOException e) {
            throw new MediaException(label + " could not be read: " + Causes.describe(e), e);
        }
    }

    static FileSource spooled(String label, FileChannel channel) {
        return new FileSource(label, null, channel);
    }

    /** Says how spooled bytes can be had again once they have been released. */
    public void spoolAgainFrom(Supplier<FileSource> copy) {
        again = copy;
    }

    /** Says whether the channel is still another's to close. */
    void lent(boolean anothers) {
        lent = anothers;
    }

    @Override
    public String label() {
        return label;
    }

    @Override
    public void acquire() {
        try {
            if (channel == null) {
                channel = reopen();
            }
            long now = channel().size();
            if (size >= 0 && size != now) {
                release();
                throw new MediaException(label + " has changed since it was probed; send the file again");
            }
            size = now;
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    private FileChannel reopen() throws IOException {
        Supplier<FileSource> copy = again;
        if (copy != null) {
            return copy.get().channel();
        }
        if (path == null) {
            throw new MediaException(
                    label + " was released when its exchange completed; consume it within that exchange");
        }
        // Opening a pipe or a device could block for ever.
        if (Files.exists(path) && !Files.isRegularFile(path)) {
            throw new InvalidMediaException(Reason.NOT_MEDIA, path + " is not a file; name a video or audio file");
        }
        Object key = keyOf(path);
        if (fileKey != null && !fileKey.equals(key)) {
            throw new MediaException(label + " has changed since it was probed; send the file again");
        }
        fileKey = key;
        return FileChannel.open(path, StandardOpenOption.READ);
    }

    private static @Nullable Object keyOf(Path file) throws IOException {
        return Files.readAttributes(file, BasicFileAttributes.class).fileKey();
    }

    /** Returns its path, unless it has none or another file has taken its place. */
    public Optional<Path> unmovedFile() throws IOException {
        return path != null && Files.exists(path) && Objects.equals(fileKey, keyOf(path))
                ? Optional.of(path)
                : Optional.empty();
    }

    @Override
    public void release() {
        FileChannel open = channel;
        channel = null;
        try {
            if (open != null && !lent) {
                open.close();
            }
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    private FileChannel channel() throws IOException {
        FileChannel open = channel;
        if (open == null) {
            throw new IOException("it is closed");
        }
        return open;
    }

    @Override
    public SourceReader open(Limits limits, Runnable checkpoint) {
        if (size == 0) {
            throw new InvalidMediaException(Reason.EMPTY, label + " is empty (0 bytes); upload or copy it again");
        }
        try {
            Optional<String> shortfall = TruncationCheck.shortfall(this);
            if (shortfall.isPresent()) {
                throw DamageCounter.cutShort(label, shortfall.get());
            }
        } catch (IOException e) {
            throw unreadable(e);
        }
        return SourceReader.of(new Demuxer(this, label, limits, checkpoint));
    }

    /** Samples the file evenly: an edit to compressed media changes its size or shifts what follows. */
    @Override
    public String fingerprint() {
        CRC32C checksum = new CRC32C();
        try {
            for (long position = 0; position < size; position += Math.max(SAMPLE_BYTES, size / SAMPLES)) {
                checksum.update(peek(position, SAMPLE_BYTES));
            }
        } catch (IOException e) {
            throw unreadable(e);
        }
        return size + ":" + checksum.getValue();
    }

    @Override
    public String checksum(Runnable checkpoint) {
        CRC32C checksum = new CRC32C();
        ByteBuffer bytes = ByteBuffer.allocate(1 << 18);
        try {
            for (long position = 0; read(bytes.clear(), position) > 0; position += bytes.limit()) {
                checkpoint.run();
                checksum.update(bytes.flip());
            }
        } catch (IOException e) {
            throw unreadable(e);
        }
        return size + ":" + checksum.getValue();
    }

    /** Notes where spooled bytes were fetched from. */
    public FileSource fetchedFrom(URI uri) {
        origin = uri;
        return this;
    }

    @Override
    public Optional<URI> location() {
        return Optional.ofNullable(
                path == null ? origin : path.toAbsolutePath().normalize().toUri());
    }

    @Override
    public Long sizeBytes() {
        return size;
    }

    @Override
    public boolean reads(Path file) {
        try {
            return path != null && Files.exists(path) && Files.exists(file) && Files.isSameFile(path, file);
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public int read(ByteBuffer into, long position) throws IOException {
        if (position < size) {
            return channel().read(into, position);
        }
        if (mustBeWhole && channel().size() > size) {
            throw new IOException("it is still being written; send it once its upload has finished");
        }
        return -1;
    }

    /** A file that has grown is given whole. */
    @Override
    public Optional<ByteSource> original() {
        return Optional.of(new ByteSource() {
            @Override
            public long size() throws IOException {
                return channel().size();
            }

            @Override
            public int read(ByteBuffer into, long position) throws IOException {
                return channel().read(into, position);
            }
        });
    }

    private MediaException unreadable(IOException cause) {
        return new MediaException(label + " could not be read: " + Causes.describe(cause), cause);
    }
}
