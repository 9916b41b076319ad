package io.camelmedia.internal.process.frames;

import io.camelmedia.api.MediaException;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.process.StreamPlan;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** The latest frames of a live track, decoded in the background. The oldest makes room for each new one. */
final class RecentFrames implements DecodedFrames, LiveDecoder.Receiver {
    private final Deque<Decoded> frames = new ArrayDeque<>();
    private final int capacity;
    private final @Nullable Rational rate;
    private final Job reading;
    private final Job decoding;
    private long lastSlot = Time.NONE;
    private long dropped;
    private volatile boolean paused;
    private boolean ended;
    private @Nullable MediaException failure;

    /** Starts decoding. A wait for a frame ends when the job is aborted. With a rate, no more frames than that are kept. */
    RecentFrames(
            StreamPlan plan,
            StreamInfo stream,
            TrackDecoder.Settings settings,
            int capacity,
            @Nullable Rational rate,
            Job job) {
        this.capacity = capacity;
        this.rate = rate;
        reading = job;
        decoding = job.sibling();
        decoding.detach(
                "frames",
                () -> {
                    LiveDecoder.run(plan, stream, settings, this, decoding);
                    end(null);
                },
                this::end);
    }

    private synchronized void end(@Nullable MediaException cause) {
        ended = true;
        failure = cause;
        notifyAll();
    }

    @Override
    public synchronized void accept(Decoded decoded) {
        long slot = rate == null
                ? lastSlot + 1
                : (long) Math.floor((decoded.time() + Time.MILLISECOND) * rate.value() / Time.SECOND);
        if (ended || paused || slot == lastSlot) {
            decoded.close();
            return;
        }
        lastSlot = slot;
        keepNewest(capacity - 1);
        frames.add(decoded);
        notifyAll();
    }

    synchronized void keepNewest(int count) {
        while (frames.size() > count) {
            frames.remove().close();
            dropped++;
        }
    }

    synchronized long dropped() {
        return dropped;
    }

    @Override
    public boolean paused() {
        return paused;
    }

    synchronized void pause(boolean pause) {
        if (paused && !pause) {
            keepNewest(0);
        }
        paused = pause;
    }

    @Override
    public synchronized @Nullable Decoded next() {
        while (frames.isEmpty() && !ended) {
            reading.waitOn(this);
        }
        if (frames.isEmpty() && failure != null) {
            throw failure;
        }
        return frames.poll();
    }

    @Override
    public void close() {
        end(null);
        decoding.abort();
        decoding.awaitDetached();
        keepNewest(0);
    }
}
