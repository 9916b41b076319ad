package io.camelmedia.internal.av;

import static org.bytedeco.ffmpeg.global.avformat.AVSEEK_FORCE;
import static org.bytedeco.ffmpeg.global.avformat.AVSEEK_SIZE;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EOF;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_INVALIDDATA;

import java.io.IOException;
import org.bytedeco.javacpp.BytePointer;

/** One reader's position in a {@link ByteSource}. Every read is a chance to cancel the native call that made it. */
final class SourceIo extends CustomIo {
    private static final int SEEK_SET = 0;
    private static final int SEEK_CUR = 1;

    private final ByteSource source;
    private final Runnable checkpoint;
    private long position;

    SourceIo(ByteSource source, Runnable checkpoint) {
        super(false);
        this.source = source;
        this.checkpoint = checkpoint;
    }

    @Override
    int transfer(BytePointer buffer, int size) throws IOException {
        checkpoint.run();
        int count = source.read(Av.view(buffer, size), position);
        if (count <= 0) {
            return AVERROR_EOF;
        }
        position += count;
        return count;
    }

    @Override
    long seek(long offset, int whence) throws IOException {
        if ((whence & AVSEEK_SIZE) != 0) {
            return source.size();
        }
        long target = switch (whence & ~AVSEEK_FORCE) {
            case SEEK_SET -> offset;
            case SEEK_CUR -> position + offset;
            default -> source.size() + offset;
        };
        if (target < 0) {
            return AVERROR_INVALIDDATA;
        }
        position = target;
        return target;
    }
}
