package io.camelmedia.internal.av;

/** Something of another native library's, counted with FFmpeg's objects. */
public final class Handle extends NativeObject {
    private final Runnable release;

    public Handle(Runnable release) {
        this.release = release;
    }

    @Override
    void free() {
        release.run();
    }
}
