package io.camelmedia.internal.av;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;

/** Bytes that several readers may read at once, each at its own position. */
public interface ByteSource {
    long size() throws IOException;

    /** Reads some bytes into the buffer, and returns how many, or -1 at the end. */
    int read(ByteBuffer into, long position) throws IOException;

    /** Returns a view of the bytes that a file has now. The channel stays the caller's. */
    static ByteSource of(FileChannel file) throws IOException {
        long size = file.size();
        return new ByteSource() {
            @Override
            public long size() {
                return size;
            }

            @Override
            public int read(ByteBuffer into, long position) throws IOException {
                return position < size ? file.read(into, position) : -1;
            }
        };
    }

    /** Returns a view of what remains in a buffer. */
    static ByteSource of(ByteBuffer buffer) {
        ByteBuffer bytes = buffer.slice();
        return new ByteSource() {
            @Override
            public long size() {
                return bytes.limit();
            }

            @Override
            public int read(ByteBuffer into, long position) {
                if (position >= size()) {
                    return -1;
                }
                int count = (int) Math.min(into.remaining(), size() - position);
                into.put(bytes.slice((int) position, count));
                return count;
            }
        };
    }

    /** Returns the bytes at a position: fewer than asked for only at the end. */
    default ByteBuffer peek(long position, int count) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(count);
        int read = 1;
        while (bytes.hasRemaining() && read > 0) {
            read = read(bytes, position + bytes.position());
        }
        return bytes.flip();
    }

    /** Returns a view of some of the bytes. */
    default ByteSource slice(long offset, long length) {
        ByteSource whole = this;
        return new ByteSource() {
            @Override
            public long size() {
                return length;
            }

            @Override
            public int read(ByteBuffer into, long position) throws IOException {
                if (position >= length) {
                    return -1;
                }
                int count = whole.read(
                        into.slice(into.position(), (int) Math.min(into.remaining(), length - position)),
                        offset + position);
                into.position(into.position() + Math.max(0, count));
                return count;
            }
        };
    }
}
