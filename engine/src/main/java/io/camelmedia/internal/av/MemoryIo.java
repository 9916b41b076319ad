package io.camelmedia.internal.av;

import static org.bytedeco.ffmpeg.global.avformat.avio_flush;
import static org.bytedeco.ffmpeg.global.avutil.av_free;
import static org.bytedeco.ffmpeg.global.avutil.av_realloc;

import java.nio.ByteBuffer;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.Pointer;

/** Collects a muxer's output in one native buffer, which is reused from segment to segment. */
final class MemoryIo extends CustomIo {
    private BytePointer memory = new BytePointer();
    private int capacity;
    private int length;

    MemoryIo() {
        super(true);
    }

    @Override
    int transfer(BytePointer buffer, int size) {
        int needed = Math.addExact(length, size);
        if (needed > capacity) {
            int grown = (int) Math.min(Integer.MAX_VALUE - 64L, needed * 3L / 2);
            memory = new BytePointer(Av.allocated(av_realloc(memory.position(0), grown)));
            capacity = grown;
        }
        Pointer.memcpy(memory.position(length), buffer, size);
        length = needed;
        return size;
    }

    @Override
    long seek(long offset, int whence) {
        throw new UnsupportedOperationException("a segment is written from front to back");
    }

    /** Returns how many bytes there are to take. */
    int flush() {
        avio_flush(context);
        rethrow();
        return length;
    }

    /** Returns what there is to take, as a view that is valid until the next write. */
    ByteBuffer peek() {
        return Av.view(new BytePointer(memory.position(0)), length);
    }

    /** Likewise, and empties the buffer. */
    ByteBuffer take() {
        ByteBuffer written = peek();
        length = 0;
        return written;
    }

    @Override
    void free() {
        super.free();
        av_free(memory.position(0));
    }
}
