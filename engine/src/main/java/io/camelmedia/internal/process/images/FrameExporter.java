package io.camelmedia.internal.process.images;

import io.camelmedia.api.PixelFormat;
import io.camelmedia.internal.av.FilterGraph;
import io.camelmedia.internal.av.Frame;
import io.camelmedia.internal.av.Pixels;
import io.camelmedia.internal.av.Scaler;
import io.camelmedia.internal.base.Size;
import io.camelmedia.internal.base.format.AudioFormat;
import io.camelmedia.internal.base.format.VideoFormat;
import java.nio.ByteBuffer;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import org.jspecify.annotations.Nullable;

/** Copies decoded frames to Java's memory, converting them on the way. One thread uses it; any may close its frames. */
public final class FrameExporter implements AutoCloseable {
    private static final int SPARE_BUFFERS = 4;
    private static final int CACHE_LINE = 64;

    private final Scaler scaler = new Scaler();
    private final BlockingQueue<ByteBuffer> spare = new ArrayBlockingQueue<>(SPARE_BUFFERS);
    private final boolean heap;
    private @Nullable FilterGraph floats;
    private @Nullable AudioFormat audioFormat;

    /** Takes whether frames go on the heap, which suits those that nobody will close. */
    public FrameExporter(boolean heap) {
        this.heap = heap;
    }

    /** Takes an upright frame, which stays the caller's. */
    public JavaFrame video(Frame upright, PixelFormat format, Size size, JavaFrame.Timing moment) {
        VideoFormat own = upright.videoFormat();
        VideoFormat to = format == PixelFormat.NATIVE
                ? new VideoFormat(size, own.pixelAspect(), own.pixelFormat(), own.colour())
                : PixelLayouts.of(format, size);
        int bytes = Pixels.size(to);
        ByteBuffer used = spare.poll();
        ByteBuffer buffer = used != null && used.capacity() >= bytes + Scaler.PADDING_BYTES
                ? used
                : ByteBuffer.allocateDirect(bytes + Scaler.PADDING_BYTES + 2 * CACHE_LINE)
                        .alignedSlice(CACHE_LINE);
        scaler.scale(upright, to, buffer);
        if (!heap) {
            return new JavaFrame(moment, to, buffer.slice(0, bytes), () -> spare.offer(buffer));
        }
        ByteBuffer copy = ByteBuffer.allocate(bytes).put(0, buffer, 0, bytes);
        spare.offer(buffer);
        return new JavaFrame(moment, to, copy, () -> {});
    }

    /** Takes a frame of audio, which stays the caller's. */
    public JavaFrame audio(Frame frame, JavaFrame.Timing moment) {
        AudioFormat format = frame.audioFormat();
        if (floats == null || !format.equals(audioFormat)) {
            closeFloats();
            floats = FilterGraph.audio(format, "aformat=sample_fmts=flt");
            audioFormat = format;
        }
        floats.push(frame);
        try (Frame converted = floats.pull(0)) {
            return new JavaFrame(moment, format, converted == null ? new float[0] : Pixels.samples(converted));
        }
    }

    private void closeFloats() {
        if (floats != null) {
            floats.close();
            floats = null;
        }
    }

    @Override
    public void close() {
        closeFloats();
        scaler.close();
        spare.clear();
    }
}
