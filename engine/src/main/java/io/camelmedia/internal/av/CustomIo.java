package io.camelmedia.internal.av;

import static org.bytedeco.ffmpeg.global.avformat.avio_alloc_context;
import static org.bytedeco.ffmpeg.global.avformat.avio_context_free;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EXIT;
import static org.bytedeco.ffmpeg.global.avutil.av_free;
import static org.bytedeco.ffmpeg.global.avutil.av_malloc;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.bytedeco.ffmpeg.avformat.AVIOContext;
import org.bytedeco.ffmpeg.avformat.Read_packet_Pointer_BytePointer_int;
import org.bytedeco.ffmpeg.avformat.Seek_Pointer_long_int;
import org.bytedeco.ffmpeg.avformat.Write_packet_Pointer_BytePointer_int;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.Pointer;
import org.jspecify.annotations.Nullable;

/**
 * Lets FFmpeg read from and write to Java. JavaCPP has ten slots for each type of callback, so there is one static
 * callback of each type, which finds its instance by FFmpeg's opaque pointer.
 *
 * <p>An exception cannot cross native frames: it is kept, and {@link #rethrow} throws it after the call.
 */
abstract class CustomIo extends NativeObject {
    private static final int BUFFER_BYTES = 32 * 1024;
    private static final Map<Long, CustomIo> INSTANCES = new ConcurrentHashMap<>();
    private static final AtomicLong IDS = new AtomicLong();

    private static final Read_packet_Pointer_BytePointer_int READ = new Read_packet_Pointer_BytePointer_int() {
        @Override
        public int call(Pointer opaque, BytePointer buffer, int size) {
            return (int) dispatch(opaque, io -> io.transfer(buffer, size));
        }
    };
    private static final Write_packet_Pointer_BytePointer_int WRITE = new Write_packet_Pointer_BytePointer_int() {
        @Override
        public int call(Pointer opaque, BytePointer buffer, int size) {
            return (int) dispatch(opaque, io -> io.transfer(buffer, size));
        }
    };
    private static final Seek_Pointer_long_int SEEK = new Seek_Pointer_long_int() {
        @Override
        public long call(Pointer opaque, long offset, int whence) {
            return dispatch(opaque, io -> io.seek(offset, whence));
        }
    };

    final AVIOContext context;
    private final long id = IDS.incrementAndGet();
    private @Nullable Throwable failure;

    private interface Call {
        long on(CustomIo io) throws IOException;
    }

    CustomIo(boolean writing) {
        BytePointer buffer = new BytePointer(Av.allocated(av_malloc(BUFFER_BYTES)));
        context = Av.allocated(
                writing
                        ? avio_alloc_context(buffer, BUFFER_BYTES, 1, new Opaque(id), null, WRITE, null)
                        : avio_alloc_context(buffer, BUFFER_BYTES, 0, new Opaque(id), READ, null, SEEK));
        INSTANCES.put(id, this);
    }

    private static long dispatch(Pointer opaque, Call call) {
        CustomIo io = INSTANCES.get(opaque.address());
        if (io == null || io.failure != null) {
            return AVERROR_EXIT;
        }
        try {
            return call.on(io);
        } catch (IOException | RuntimeException | Error e) {
            io.failure = e;
            return AVERROR_EXIT;
        }
    }

    /** Fills or empties FFmpeg's buffer, and returns the count of bytes or an FFmpeg error. */
    abstract int transfer(BytePointer buffer, int size) throws IOException;

    abstract long seek(long offset, int whence) throws IOException;

    final void rethrow() {
        if (failure instanceof IOException e) {
            throw new UncheckedIOException(e);
        }
        if (failure instanceof RuntimeException e) {
            throw e;
        }
        if (failure instanceof Error e) {
            throw e;
        }
    }

    @Override
    void free() {
        INSTANCES.remove(id);
        av_free(context.buffer());
        avio_context_free(context);
    }
}
