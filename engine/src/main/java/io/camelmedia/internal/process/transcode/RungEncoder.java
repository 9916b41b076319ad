package io.camelmedia.internal.process.transcode;

import io.camelmedia.internal.av.Encoder;
import io.camelmedia.internal.av.Frame;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.stream.OutputTrack;
import io.camelmedia.internal.stream.TrackRange;
import io.camelmedia.internal.stream.TrackSink;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Encodes one rung. It opens on the first frame, and forces the keyframes that all rungs share. */
final class RungEncoder implements AutoCloseable {
    private final StreamInfo source;
    private final Encoder.Settings settings;
    private final @Nullable Keyframes keyframes;
    private final Supplier<Rational> frameRate;
    private final TrackRange span;
    private final TrackSink sink;
    private @Nullable Encoder encoder;
    private Rational timeBase = Rational.MICROS;
    private long lastPts = Time.NONE;
    private long frames;
    private long period = Long.MIN_VALUE;

    RungEncoder(
            StreamInfo source,
            VideoPlan plan,
            EncodeRange range,
            int rung,
            Supplier<Rational> frameRate,
            TrackSink sink) {
        this.source = source;
        settings = plan.rungs().get(rung).settings();
        keyframes = plan.keyframes();
        span = range.spans().get(rung);
        frames = range.firstSlot(plan);
        this.frameRate = frameRate;
        this.sink = sink;
    }

    /** Takes a frame, which stays the caller's. */
    void accept(Frame frame) {
        timeBase = lastPts == Time.NONE ? frame.timeBase() : timeBase;
        // A graph that was built anew may count in another time base, and a user's filter may repeat a time.
        long pts = frame.timeBase().rescale(frame.pts(), timeBase);
        if (pts <= lastPts) {
            return;
        }
        lastPts = pts;
        frame.setTime(pts, frame.timeBase().rescale(frame.duration(), timeBase), timeBase);
        long now = keyframes == null ? period : keyframes.period(frames++, frame.time());
        if (!span.contains(frame.time())) {
            return;
        }
        if (encoder == null) {
            encoder = Encoder.video(settings, frame, frameRate.get());
            sink.declare(new OutputTrack(source, false, encoder.parameters(), timeBase, frameRate.get()));
        }
        frame.forceKeyframe(now > period);
        period = now;
        encoder.encode(frame, sink::write);
    }

    void finish() {
        if (encoder != null) {
            encoder.encode(null, sink::write);
        }
    }

    @Override
    public void close() {
        if (encoder != null) {
            encoder.close();
        }
    }
}
