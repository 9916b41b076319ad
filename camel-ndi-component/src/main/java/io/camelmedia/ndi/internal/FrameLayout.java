package io.camelmedia.ndi.internal;

import io.camelmedia.internal.base.NativeHandle;
import io.camelmedia.internal.base.Size;
import io.camelmedia.internal.stream.transport.RawFrame;
import io.camelmedia.ndi.internal.runtime.CapturedFrame;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Makes frames of what NDI has captured, in native memory: the runtime's own where the layout allows, and else a copy. */
final class FrameLayout implements AutoCloseable {
    /** FFmpeg reads rows in blocks of up to this size, and would read past the end of a frame whose rows are not whole blocks. */
    private static final int BLOCK = 64;

    private @Nullable RawFrame woven;
    private CapturedFrame.@Nullable Format wovenFormat;

    /** Takes over a frame or a field, and returns the frame, or null until that has both its fields. */
    @Nullable
    RawFrame video(CapturedFrame.Video video, PixelFormat pixels) {
        Size size = pixels.usable(video.format().size());
        int rowBytes = size.width() * pixels.bytesPerPixel;
        int rows = size.height() * pixels.planes;
        int stride = video.stride() == 0 ? video.format().size().width() * pixels.bytesPerPixel : video.stride();
        boolean bottom = video.scan() == CapturedFrame.Scan.BOTTOM_FIELD;
        boolean field = video.scan().field();
        if (!field && stride == rowBytes && rowBytes % BLOCK == 0) {
            return RawFrame.borrow(video.bytes().apply(rows * stride), video.loan());
        }
        try (NativeHandle loan = video.loan()) {
            if (bottom && (woven == null || !video.format().equals(wovenFormat))) {
                return null;
            }
            if (!bottom) {
                close();
                woven = RawFrame.allocate(rows * rowBytes);
                wovenFormat = video.format();
            }
            RawFrame frame = Objects.requireNonNull(woven);
            int step = field ? 2 : 1;
            ByteBuffer from = video.bytes().apply((rows / step - 1) * stride + rowBytes);
            ByteBuffer to = frame.data();
            for (int row = 0; row < rows / step; row++) {
                to.put((row * step + (bottom ? 1 : 0)) * rowBytes, from, row * stride, rowBytes);
            }
            woven = field && !bottom ? frame : null;
            return woven == null ? frame : null;
        }
    }

    /** Takes over audio, and returns it interleaved, with the given sample as 1.0. */
    static RawFrame audio(CapturedFrame.Audio audio, float fullScale) {
        try (NativeHandle loan = audio.loan()) {
            int channels = audio.channels();
            RawFrame frame = RawFrame.allocate(audio.samples() * channels * Float.BYTES);
            ByteBuffer from = audio.bytes().order(ByteOrder.LITTLE_ENDIAN);
            ByteBuffer to = frame.data().order(ByteOrder.LITTLE_ENDIAN);
            for (int channel = 0; channel < channels; channel++) {
                for (int i = 0; i < audio.samples(); i++) {
                    float sample = from.getFloat(channel * audio.stride() + i * Float.BYTES);
                    // An encoder fails on what is not a number.
                    to.putFloat(
                            (i * channels + channel) * Float.BYTES, Float.isFinite(sample) ? sample / fullScale : 0);
                }
            }
            return frame;
        }
    }

    @Override
    public void close() {
        if (woven != null) {
            woven.close();
            woven = null;
        }
    }
}
