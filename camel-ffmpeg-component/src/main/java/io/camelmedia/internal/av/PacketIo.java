package io.camelmedia.internal.av;

import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EOF;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_INVALIDDATA;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import org.bytedeco.javacpp.BytePointer;

/**
 * Packets that arrive one for each read. FFmpeg passes its buffer by, and so keeps them apart, only on a context that can also
 * be written to. What it writes there is dropped.
 */
final class PacketIo extends CustomIo {
    private final InputStream packets;
    private final byte[] packet = new byte[64 * 1024];

    PacketIo(InputStream packets) {
        super(false);
        this.packets = packets;
        context.seekable(0).write_flag(1).buf_end(context.buffer().getPointer(context.buffer_size()));
    }

    @Override
    int transfer(BytePointer buffer, int size) throws IOException {
        int count = packets.read(packet, 0, Math.min(size, packet.length));
        if (count <= 0) {
            return AVERROR_EOF;
        }
        buffer.put(packet, 0, count);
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
            packets.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
