package io.camelmedia.internal.av;

import io.camelmedia.internal.base.NativeHandle;
import java.util.concurrent.atomic.LongAdder;

/** The owner of native memory. Closing twice is harmless; use after closing throws. */
public abstract class NativeObject implements AutoCloseable {
    private static final LongAdder OPEN = new LongAdder();

    private boolean closed;

    NativeObject() {
        OPEN.increment();
    }

    /** Returns how many native objects are open in this JVM. */
    public static long openCount() {
        return OPEN.sum() + NativeHandle.openCount();
    }

    abstract void free();

    final void checkOpen() {
        if (closed) {
            throw new IllegalStateException(getClass().getSimpleName() + " is closed");
        }
    }

    /** Runs the fallible part of a constructor, and closes this object if it fails. */
    final void initialise(Runnable steps) {
        try {
            steps.run();
        } catch (RuntimeException | Error e) {
            close();
            throw e;
        }
    }

    @Override
    public final void close() {
        if (!closed) {
            closed = true;
            free();
            OPEN.decrement();
        }
    }
}
