package io.camelmedia.internal.output.origin;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/** Some bytes of a file, as a stream. */
final class FileSlice extends FilterInputStream {
    private long left;

    private FileSlice(InputStream rest, long length) {
        super(rest);
        left = length;
    }

    static InputStream open(Path file, long from, long to) throws IOException {
        return new FileSlice(Channels.newInputStream(FileChannel.open(file).position(from)), to - from);
    }

    @Override
    public int read() throws IOException {
        return left-- > 0 ? in.read() : -1;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        int count = left <= 0 ? -1 : in.read(into, offset, (int) Math.min(length, left));
        left -= Math.max(0, count);
        return count;
    }
}
