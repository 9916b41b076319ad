package io.camelmedia.internal.process.images;

import io.camelmedia.api.Frame;
import io.camelmedia.api.TrackType;
import io.camelmedia.internal.av.Pixels;
import io.camelmedia.internal.av.Scaler;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.AudioFormat;
import io.camelmedia.internal.base.format.VideoFormat;
import java.awt.image.BufferedImage;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A frame in Java's own memory, so that no use of it can reach memory that was freed. */
public final class JavaFrame implements Frame {
    private final Timing moment;
    private final AtomicReference<@Nullable Object> content;

    /** Times are microseconds. */
    public record Timing(long time, long duration, boolean keyframe) {}

    private record Video(VideoFormat format, ByteBuffer bytes, Runnable onClose) {}

    @SuppressWarnings("ArrayRecordComponent") // it is never compared
    private record Audio(AudioFormat format, float[] samples) {}

    JavaFrame(Timing moment, VideoFormat format, ByteBuffer bytes, Runnable onClose) {
        this.moment = moment;
        content = new AtomicReference<>(new Video(format, bytes, onClose));
    }

    JavaFrame(Timing moment, AudioFormat format, float[] samples) {
        this.moment = moment;
        content = new AtomicReference<>(new Audio(format, samples));
    }

    private <T> T as(Class<T> kind) {
        Object present = content.get();
        if (!kind.isInstance(present)) {
            throw new IllegalStateException(
                    present == null
                            ? "The frame is closed"
                            : present instanceof Audio
                                    ? "The frame is sound, not a picture"
                                    : "The frame is a picture, not sound");
        }
        return kind.cast(Objects.requireNonNull(present));
    }

    private Timing moment() {
        as(Object.class);
        return moment;
    }

    /** Returns a copy of the frame in native memory, which the caller owns. */
    public io.camelmedia.internal.av.Frame toNative() {
        return Pixels.videoFrame(as(Video.class).format, pixels());
    }

    @Override
    public TrackType type() {
        return as(Object.class) instanceof Audio ? TrackType.AUDIO : TrackType.VIDEO;
    }

    @Override
    public Duration time() {
        return Time.duration(moment().time);
    }

    @Override
    public Duration duration() {
        return Time.duration(moment().duration);
    }

    @Override
    public boolean keyframe() {
        return moment().keyframe;
    }

    @Override
    public int width() {
        return as(Video.class).format.size().width();
    }

    @Override
    public int height() {
        return as(Video.class).format.size().height();
    }

    @Override
    public String layout() {
        return as(Video.class).format.pixelFormat();
    }

    @Override
    public ByteBuffer pixels() {
        return as(Video.class).bytes.duplicate();
    }

    @Override
    public List<ByteBuffer> planes() {
        int[] borders = Pixels.planeBorders(as(Video.class).format);
        return IntStream.range(1, borders.length)
                .mapToObj(i -> pixels().slice(borders[i - 1], borders[i] - borders[i - 1]))
                .toList();
    }

    @Override
    public BufferedImage image() {
        try (io.camelmedia.internal.av.Frame frame = toNative()) {
            return PixelLayouts.image(frame);
        }
    }

    @Override
    public void setImage(BufferedImage image) {
        try (io.camelmedia.internal.av.Frame given = PixelLayouts.of(image);
                Scaler scaler = new Scaler();
                io.camelmedia.internal.av.Frame fitted = scaler.scale(given, as(Video.class).format)) {
            pixels().put(Pixels.bytes(fitted));
        }
    }

    @Override
    public int sampleRate() {
        return as(Audio.class).format.sampleRate();
    }

    @Override
    public int channels() {
        return as(Audio.class).format.channels();
    }

    @Override
    public float[] samples() {
        return as(Audio.class).samples;
    }

    @Override
    public void close() {
        if (content.getAndSet(null) instanceof Video video) {
            video.onClose.run();
        }
    }

    @Override
    public String toString() {
        return "Frame[" + Time.text(moment.time) + "]";
    }
}
