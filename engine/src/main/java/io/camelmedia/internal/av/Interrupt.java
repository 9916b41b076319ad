package io.camelmedia.internal.av;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVIOInterruptCB;
import org.bytedeco.javacpp.Pointer;

/** Ends FFmpeg's blocking network calls on one context. FFmpeg asks before each call, and ten times a second during it. */
final class Interrupt extends NativeObject {
    private static final Map<Long, BooleanSupplier> CONDITIONS = new ConcurrentHashMap<>();
    private static final AtomicLong IDS = new AtomicLong();
    private static final AVIOInterruptCB.Callback_Pointer CALLBACK = new AVIOInterruptCB.Callback_Pointer() {
        @Override
        public int call(Pointer opaque) {
            BooleanSupplier condition = CONDITIONS.get(opaque.address());
            return condition == null || condition.getAsBoolean() ? 1 : 0;
        }
    };

    private final long id = IDS.incrementAndGet();

    /** The condition must not throw. */
    Interrupt(BooleanSupplier condition) {
        CONDITIONS.put(id, condition);
    }

    void install(AVFormatContext context) {
        install(context.interrupt_callback());
    }

    void install(AVIOInterruptCB into) {
        into.callback(CALLBACK).opaque(new Opaque(id));
    }

    @Override
    void free() {
        CONDITIONS.remove(id);
    }
}
