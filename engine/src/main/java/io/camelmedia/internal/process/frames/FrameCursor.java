package io.camelmedia.internal.process.frames;

import io.camelmedia.api.PixelFormat;
import io.camelmedia.api.TrackType;
import io.camelmedia.internal.av.Frame;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Size;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.process.StreamPlan;
import io.camelmedia.internal.process.images.FrameExporter;
import io.camelmedia.internal.process.images.JavaFrame;
import io.camelmedia.internal.process.images.VideoNormaliser;
import io.camelmedia.internal.process.select.TrackSelection;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A place in one track of a stream, from which frames are read as Java sees them. One thread at a time uses it. */
public final class FrameCursor implements AutoCloseable {
    /** Audio comes in much shorter frames than video. */
    private static final int AUDIO_FRAMES_PER_VIDEO_FRAME = 16;

    private final StreamInfo stream;
    private final FrameSpec spec;
    private final Limits limits;
    private final String label;
    private final DecodedFrames source;
    private final FrameExporter exporter;
    private @Nullable ConstantRateFrames resampled;
    private DecodedFrames.@Nullable Decoded ahead;
    private @Nullable VideoNormaliser normaliser;
    private @Nullable StreamInfo normalised;

    /** Opens a track at its start. The plan's input must stay leased. */
    public FrameCursor(StreamPlan plan, StreamInfo stream, FrameSpec spec, Job job) {
        this.stream = stream;
        this.spec = spec;
        limits = plan.input().limits();
        label = plan.input().label();
        boolean video = stream.type() == TrackType.VIDEO;
        source = plan.live().isPresent()
                ? new RecentFrames(
                        plan,
                        stream,
                        spec.decoding(),
                        spec.ring() * (video ? 1 : AUDIO_FRAMES_PER_VIDEO_FRAME),
                        video ? spec.frameRate() : null,
                        job)
                : new FileDecoder(
                        plan.input(),
                        Stream.concat(plan.streams().stream(), Stream.of(stream))
                                .distinct()
                                .toList(),
                        stream,
                        spec.decoding(),
                        job);
        exporter = new FrameExporter(spec.heap());
    }

    /** Returns the track that is read unless another is asked for: the first video, or else the first audio. */
    public static StreamInfo usual(StreamPlan plan) {
        return plan.streams().get(0);
    }

    /** Returns the one video or audio track that a text names, or throws an error that lists those there are. */
    public static StreamInfo choose(StreamPlan plan, String track) {
        return usual(new StreamPlan(plan.name(), plan.input(), null, null).select(TrackSelection.parse(track)));
    }

    public StreamInfo stream() {
        return stream;
    }

    private boolean resamples() {
        return spec.frameRate() != null && stream.type() == TrackType.VIDEO && source instanceof FileDecoder;
    }

    private DecodedFrames.@Nullable Decoded peek() {
        if (resampled == null && resamples()) {
            resampled = new ConstantRateFrames(finite(), Objects.requireNonNull(spec.frameRate()), 0);
        }
        ahead = ahead != null ? ahead : (resampled != null ? resampled : source).next();
        return ahead;
    }

    /** Waits for the next frame, and returns when it is shown, or {@link Time#NEVER} at the end. */
    public long nextTime() {
        DecodedFrames.Decoded next = peek();
        return next == null ? Time.NEVER : next.time();
    }

    /** Returns whether a frame follows that is no keyframe. */
    public boolean withinGop() {
        DecodedFrames.Decoded next = peek();
        return next != null && !next.frame().keyframe();
    }

    /** Returns the next frame, or null at the end. */
    public @Nullable JavaFrame next() {
        try (DecodedFrames.Decoded decoded = peek()) {
            ahead = null;
            return decoded == null ? null : export(decoded);
        }
    }

    private JavaFrame export(DecodedFrames.Decoded decoded) {
        Frame frame = decoded.frame();
        JavaFrame.Timing moment = new JavaFrame.Timing(decoded.time(), frame.duration(), frame.keyframe());
        if (stream.type() == TrackType.AUDIO) {
            return exporter.audio(frame, moment);
        }
        boolean untouched = spec.format() == PixelFormat.NATIVE;
        if (normaliser == null || !decoded.stream().equals(normalised)) {
            Optional.ofNullable(normaliser).ifPresent(VideoNormaliser::close);
            normalised = decoded.stream();
            normaliser = new VideoNormaliser(
                    normalised.requireVideo(),
                    untouched ? VideoNormaliser.Treatment.NONE : VideoNormaliser.Treatment.TONES);
        }
        try (Frame upright = normaliser.of(frame)) {
            Size size = untouched && !spec.scales()
                    ? upright.videoFormat().size()
                    : spec.sizeFor(normaliser.shownSize(upright));
            limits.checkSize(label, size);
            return exporter.video(upright, spec.format(), size, moment);
        }
    }

    private FileDecoder finite() {
        if (source instanceof FileDecoder decoding) {
            return decoding;
        }
        throw new IllegalStateException(label + " is live, so it has no place to seek to and no count of frames");
    }

    private RecentFrames live() {
        if (source instanceof RecentFrames ring) {
            return ring;
        }
        throw new IllegalStateException(label + " is not live; it is decoded only as it is read");
    }

    /** Goes to the first frame at or after a time. There may be none, if the time lies within the last. */
    public void seek(long time) {
        FileDecoder decoding = finite();
        forget();
        if (resamples()) {
            resampled = new ConstantRateFrames(decoding, Objects.requireNonNull(spec.frameRate()), time);
        } else {
            decoding.seek(time);
        }
        if (peek() == null && time > decoding.duration()) {
            throw decoding.pastTheEnd(Time.text(time));
        }
    }

    public void seekToKeyframe(long time) {
        if (time > finite().duration() && finite().duration() != Time.NONE) {
            throw finite().pastTheEnd(Time.text(time));
        }
        seek(Math.max(0, finite().keyframeBefore(time)));
    }

    public void seekToFrame(long number) {
        FileDecoder decoding = finite();
        forget();
        if (resamples()) {
            Rational rate = Objects.requireNonNull(spec.frameRate());
            resampled = new ConstantRateFrames(decoding, rate, rate.inverse().toMicros(number));
        }
        if (resamples() ? peek() == null : !decoding.seekToFrame(number)) {
            throw decoding.pastTheEnd("Frame " + number);
        }
    }

    /** Returns how many frames the track has at its own rate. */
    public long count() {
        return finite().count();
    }

    public void pause(boolean paused) {
        live().pause(paused);
    }

    /** Passes over all but the newest frame. */
    public void catchUp() {
        live().keepNewest(1);
        forget();
    }

    public long dropped() {
        return source instanceof RecentFrames ring ? ring.dropped() : 0;
    }

    private void forget() {
        Optional.ofNullable(ahead).ifPresent(DecodedFrames.Decoded::close);
        Optional.ofNullable(resampled).ifPresent(ConstantRateFrames::close);
        ahead = null;
        resampled = null;
    }

    @Override
    public void close() {
        try (source;
                exporter) {
            forget();
            Optional.ofNullable(normaliser).ifPresent(VideoNormaliser::close);
        }
    }
}
