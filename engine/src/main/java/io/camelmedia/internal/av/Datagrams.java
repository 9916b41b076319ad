package io.camelmedia.internal.av;

import static org.bytedeco.ffmpeg.global.avformat.AVIO_FLAG_READ;
import static org.bytedeco.ffmpeg.global.avformat.AVIO_FLAG_WRITE;
import static org.bytedeco.ffmpeg.global.avformat.avio_close;
import static org.bytedeco.ffmpeg.global.avformat.avio_flush;
import static org.bytedeco.ffmpeg.global.avformat.avio_open2;
import static org.bytedeco.ffmpeg.global.avformat.avio_read_partial;
import static org.bytedeco.ffmpeg.global.avformat.avio_write;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EOF;

import java.nio.ByteBuffer;
import java.util.function.BooleanSupplier;
import org.bytedeco.ffmpeg.avformat.AVIOContext;
import org.bytedeco.ffmpeg.avformat.AVIOInterruptCB;
import org.bytedeco.javacpp.BytePointer;

/** One of FFmpeg's protocols that carries messages, with no container over it. One thread uses it at a time. */
public final class Datagrams extends NativeObject {
    private static final int LARGEST = 64 * 1024;
    private final AVIOContext io = new AVIOContext(null);
    private final BytePointer buffer = new BytePointer(LARGEST);
    private final ByteBuffer view = buffer.asByteBuffer();
    private final Interrupt interrupt;

    /** Connects, or waits for a peer. That and every later call give up once the condition holds. */
    public Datagrams(Address address, boolean writes, BooleanSupplier interrupted) {
        interrupt = new Interrupt(interrupted);
        initialise(() -> {
            NativeLog.takeError();
            try (Dictionary options = address.dictionary();
                    AVIOInterruptCB callback = new AVIOInterruptCB()) {
                interrupt.install(callback);
                Av.check(
                        avio_open2(
                                io,
                                address.url(),
                                writes ? AVIO_FLAG_WRITE : AVIO_FLAG_READ,
                                callback,
                                options.pointer),
                        "connect");
                // SRT's options are the user's. Those of UDP are our own, and some are meant for other protocols.
                if (address.url().startsWith("srt:")) {
                    options.requireConsumed("the protocol");
                }
            }
        });
    }

    /** Waits for a message, and returns as much of it as fits, or -1 at the end. */
    public int receive(byte[] into, int offset, int length) {
        checkOpen();
        int count = avio_read_partial(io, buffer, Math.min(length, LARGEST));
        if (count == AVERROR_EOF) {
            return -1;
        }
        view.get(0, into, offset, Av.check(count, "read the stream"));
        return count;
    }

    public void send(byte[] message, int offset, int length) {
        checkOpen();
        view.put(0, message, offset, length);
        avio_write(io, buffer, length);
        avio_flush(io);
        Av.check(io.error(), "send");
    }

    @Override
    void free() {
        avio_close(io);
        buffer.close();
        interrupt.close();
    }
}
