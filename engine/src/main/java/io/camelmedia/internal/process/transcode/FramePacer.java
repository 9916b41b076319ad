package io.camelmedia.internal.process.transcode;

import io.camelmedia.internal.av.Frame;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Gives decoded frames their output times, and leaves out what lies before zero or after the end. */
final class FramePacer implements AutoCloseable {
    private final Rational frameRate;
    private final boolean constant;
    private final long begin;
    private final long end;
    private final Consumer<Frame> output;
    private final FrameClock clock;
    private @Nullable Frame held;
    private long heldEnd;
    private long nextSlot;
    private long lastPts = Time.NONE;

    /** The rate is made constant unless the source is a rung too. The output borrows each frame. */
    FramePacer(VideoPlan plan, EncodeRange range, long end, Consumer<Frame> output) {
        this.end = end;
        this.output = output;
        frameRate = plan.frameRate();
        constant = !plan.copy();
        clock = range.clock(plan);
        nextSlot = range.firstSlot(plan);
        begin = frameRate.inverse().toMicros(nextSlot);
    }

    /** Takes the next frame in display order, which stays the caller's. */
    void accept(Frame frame) {
        long time = frame.pts() == Time.NONE ? heldEnd : frame.time();
        long duration = frame.duration() > 0
                ? frame.timeBase().toMicros(frame.duration())
                : frameRate.inverse().toMicros(1);
        if (constant) {
            showHeldUntil(slotBeforeEnd(time));
            if (time < end || held == null) {
                close();
                held = frame.share();
            }
        } else if (frame.pts() > lastPts && time >= begin - Keyframes.TOLERANCE && time < end) {
            lastPts = frame.pts();
            output.accept(frame);
        }
        heldEnd = time + duration;
    }

    /** Shows the last frame for its own duration, or until a later time. */
    void finish(long holdUntil) {
        showHeldUntil(Math.max(1, slotBeforeEnd(Math.max(heldEnd, holdUntil))));
    }

    private long slotBeforeEnd(long time) {
        long slot = clock.slot(time);
        return end == Time.NEVER
                ? slot
                : Math.min(slot, Math.max(1, frameRate.inverse().fromMicros(end)));
    }

    private void showHeldUntil(long slot) {
        for (; held != null && nextSlot < slot; nextSlot++) {
            held.setTime(nextSlot, 1, frameRate.inverse());
            output.accept(held);
            held.dropCaptions();
        }
    }

    @Override
    public void close() {
        if (held != null) {
            held.close();
            held = null;
        }
    }
}
