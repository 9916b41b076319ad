package io.camelmedia.internal.source.file;

import io.camelmedia.api.OutputException;
import io.camelmedia.internal.av.ByteSource;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.text.Causes;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;

/** A bounded temporary file that goes when it is closed; on Unix it has no name, so even a crash leaves nothing. */
public final class Spool implements ByteSource, AutoCloseable {
    private final String label;
    private final Limits limits;
    private final Runnable checkpoint;
    private final FileChannel channel;
    private final byte[] buffer = new byte[64 * 1024];
    private long size;
    private boolean handedOver;
    /** What has been taken from a stream, and is not in the file yet. */
    private volatile ByteBuffer unstored = ByteBuffer.allocate(0);

    public Spool(String label, Limits limits, Runnable checkpoint) {
        this.label = label;
        this.limits = limits;
        this.checkpoint = checkpoint;
        try {
            channel = FileChannel.open(
                    Files.createTempFile("camel-media-", ".spool"),
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.DELETE_ON_CLOSE);
        } catch (IOException e) {
            throw noRoom(e);
        }
    }

    /** Copies the rest of a stream. An {@link IOException} is the stream's; a failure to store it is unchecked. */
    public void append(InputStream bytes) throws IOException {
        for (int count = bytes.read(buffer); count >= 0; count = bytes.read(buffer)) {
            unstored = ByteBuffer.wrap(buffer, 0, count);
            checkpoint.run();
            limits.checkSpooled(label, size + count);
            store(unstored);
        }
    }

    /** Returns all that was taken from the streams, also by an {@link #append} that failed. Closing it closes the file. */
    public InputStream taken() throws IOException {
        return new SequenceInputStream(
                Channels.newInputStream(channel.position(0)),
                new ByteArrayInputStream(buffer, unstored.position(), unstored.remaining()));
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public int read(ByteBuffer into, long position) throws IOException {
        return channel.read(into, position);
    }

    private void store(ByteBuffer bytes) {
        try {
            while (bytes.hasRemaining()) {
                size += channel.write(bytes, size);
            }
        } catch (IOException e) {
            throw noRoom(e);
        }
    }

    private OutputException noRoom(IOException cause) {
        return new OutputException(
                label + " could not be copied to the temporary folder (" + Causes.describe(cause)
                        + "); make room there, or point java.io.tmpdir elsewhere",
                cause);
    }

    /** Returns what was appended as a source, which from now on owns the file. */
    public FileSource toSource() {
        handedOver = true;
        return FileSource.spooled(label, channel);
    }

    /** Returns what was appended as a source, which owns the file only after {@link #handOver}. */
    public FileSource lend() {
        FileSource source = FileSource.spooled(label, channel);
        source.lent(true);
        return source;
    }

    public void handOver(FileSource borrower) {
        handedOver = true;
        borrower.lent(false);
    }

    @Override
    public void close() {
        try {
            if (!handedOver) {
                channel.close();
            }
        } catch (IOException e) {
            throw noRoom(e);
        }
    }
}
