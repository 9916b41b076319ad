package io.camelmedia.internal.base.format;

import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Size;

/** The layout of a decoded frame. */
public record VideoFormat(Size size, Rational pixelAspect, String pixelFormat, Colour colour) {
    public Size squareSize() {
        return size.withPixelAspect(pixelAspect);
    }

    /** Returns the size that a viewer sees. */
    public Size displaySize(Orientation orientation) {
        return orientation.apply(squareSize());
    }
}
