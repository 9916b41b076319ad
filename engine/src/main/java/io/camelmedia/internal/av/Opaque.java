package io.camelmedia.internal.av;

import org.bytedeco.javacpp.Pointer;

/** A number that FFmpeg hands back to a static callback, which finds its instance by it. */
final class Opaque extends Pointer {
    Opaque(long id) {
        address = id;
    }
}
