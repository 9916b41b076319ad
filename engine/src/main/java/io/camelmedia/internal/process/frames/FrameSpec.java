package io.camelmedia.internal.process.frames;

import io.camelmedia.api.PixelFormat;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Size;
import org.jspecify.annotations.Nullable;

/**
 * How frames are to be given.
 *
 * @param width with the height, the size to stretch to. One that is 0 follows from the other; with both, the size is the frame's own
 * @param shortSide a size that suits upright and wide frames alike, or 0
 * @param ring how many frames of a live stream are kept
 * @param heap whether frames go on the heap
 */
public record FrameSpec(
        PixelFormat format,
        int width,
        int height,
        int shortSide,
        @Nullable Rational frameRate,
        TrackDecoder.Settings decoding,
        int ring,
        boolean heap) {
    /** Returns the size to give a frame that is shown at this one. */
    public Size sizeFor(Size shown) {
        double scale = shortSide > 0
                ? (double) shortSide / shown.shortSide()
                : width > 0 ? (double) width / shown.width() : height > 0 ? (double) height / shown.height() : 1;
        return new Size(
                width > 0 ? width : (int) Math.max(1, Math.round(shown.width() * scale)),
                height > 0 ? height : (int) Math.max(1, Math.round(shown.height() * scale)));
    }

    boolean scales() {
        return width > 0 || height > 0 || shortSide > 0;
    }
}
