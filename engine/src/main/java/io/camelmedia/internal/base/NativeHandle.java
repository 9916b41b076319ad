package io.camelmedia.internal.base;

import java.util.concurrent.atomic.LongAdder;

/** The owner of an object of a native library other than FFmpeg. It is counted with FFmpeg's. Closing twice is harmless. */
public final class NativeHandle implements AutoCloseable {
    private static final LongAdder OPEN = new LongAdder();

    private final Runnable release;
    private boolean closed;

    public NativeHandle(Runnable release) {
        this.release = release;
        OPEN.increment();
    }

    public static long openCount() {
        return OPEN.sum();
    }

    @Override
    public void close() {
        if (!closed) {
            closed = true;
            release.run();
            OPEN.decrement();
        }
    }
}
