package io.camelmedia.ndi.internal;

import io.camelmedia.internal.av.Handle;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.av.Uncompressed;
import io.camelmedia.internal.base.Size;
import io.camelmedia.ndi.internal.runtime.Captured;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Makes packets of what NDI has captured, in native memory: the runtime's own where the layout allows, and else a copy. */
final class FrameLayout implements AutoCloseable {
    /** FFmpeg reads rows in blocks of up to this size, and would read past the end of a picture whose rows are not whole blocks. */
    private static final int BLOCK = 64;

    private @Nullable Packet woven;
    private Captured.@Nullable Format wovenShape;

    /** Takes over a picture, and returns its frame, or null until that has both its fields. */
    @Nullable
    Packet picture(Captured.Video picture, PixelFormat pixels) {
        Size size = pixels.usable(picture.shape().size());
        int rowBytes = size.width() * pixels.bytesPerPixel;
        int rows = size.height() * pixels.planes;
        int stride = picture.stride() == 0 ? picture.shape().size().width() * pixels.bytesPerPixel : picture.stride();
        boolean bottom = picture.rows() == Captured.Scan.BOTTOM_FIELD;
        boolean field = picture.rows().field();
        if (!field && stride == rowBytes && rowBytes % BLOCK == 0) {
            return Uncompressed.borrow(picture.bytes().apply(rows * stride), picture.loan());
        }
        try (Handle loan = picture.loan()) {
            if (bottom && (woven == null || !picture.shape().equals(wovenShape))) {
                return null;
            }
            if (!bottom) {
                close();
                woven = Uncompressed.allocate(rows * rowBytes);
                wovenShape = picture.shape();
            }
            Packet frame = Objects.requireNonNull(woven);
            int step = field ? 2 : 1;
            ByteBuffer from = picture.bytes().apply((rows / step - 1) * stride + rowBytes);
            ByteBuffer to = frame.data();
            for (int row = 0; row < rows / step; row++) {
                to.put((row * step + (bottom ? 1 : 0)) * rowBytes, from, row * stride, rowBytes);
            }
            woven = field && !bottom ? frame : null;
            return woven == null ? frame : null;
        }
    }

    /** Takes over sound, and returns it interleaved, with the given sample as 1.0. */
    static Packet sound(Captured.Audio sound, float fullScale) {
        try (Handle loan = sound.loan()) {
            int channels = sound.channels();
            Packet packet = Uncompressed.allocate(sound.samples() * channels * Float.BYTES);
            ByteBuffer from = sound.bytes().order(ByteOrder.LITTLE_ENDIAN);
            ByteBuffer to = packet.data().order(ByteOrder.LITTLE_ENDIAN);
            for (int channel = 0; channel < channels; channel++) {
                for (int i = 0; i < sound.samples(); i++) {
                    float sample = from.getFloat(channel * sound.stride() + i * Float.BYTES);
                    // An encoder fails on what is not a number.
                    to.putFloat(
                            (i * channels + channel) * Float.BYTES, Float.isFinite(sample) ? sample / fullScale : 0);
                }
            }
            return packet;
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
