package io.camelmedia.api;

/** How the pixels of a {@link Frame} are stored. Rows run from the top, and have no padding. */
public enum PixelFormat {
    /** Three bytes for each pixel. */
    RGB,
    /** Likewise, blue first, as OpenCV has them. */
    BGR,
    /** One byte for each pixel, from 0 for black to 255 for white. */
    GREY,
    /** The decoder's own planes, one after another. {@link Frame#layout} names them. */
    NATIVE
}
