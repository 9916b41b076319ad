package io.camelmedia.internal.av;

import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EOF;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_INVALIDDATA;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import org.bytedeco.javacpp.BytePointer;

/** Bytes that arrive once and in order. */
final class StreamIo extends CustomIo {
    private final InputStream bytes;
    private final byte[] chunk;

    StreamIo(InputStream bytes) {
        this(bytes, 32 * 1024);
    }

    private StreamIo(InputStream bytes, int largestRead) {
        super(false);
        this.bytes = bytes;
        chunk = new byte[largestRead];
        context.seekable(0);
    }

    /**
     * Reads packets that arrive one for each read. FFmpeg passes its buffer by, and so keeps them apart, only on a context that
     * can also be written to. What it writes there is dropped.
     */
    static StreamIo ofPackets(InputStream packets) {
        StreamIo io = new StreamIo(packets, 64 * 1024);
        io.context.write_flag(1).buf_end(io.context.buffer().getPointer(io.context.buffer_size()));
        return io;
    }

    @Override
    int transfer(BytePointer buffer, int size) throws IOException {
        int count = bytes.read(chunk, 0, Math.min(size, chunk.length));
        if (count <= 0) {
            return AVERROR_EOF;
        }
        buffer.put(chunk, 0, count);
        return count;
    }

    @Override
    long seek(long offset, int whence) {
        return AVERROR_INVALIDDATA;
    }

    @Override
    void free() {
        super.free();
        try {
            bytes.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
