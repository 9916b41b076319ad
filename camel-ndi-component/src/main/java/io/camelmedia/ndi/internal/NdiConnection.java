package io.camelmedia.ndi.internal;

import io.camelmedia.api.MediaException;
import io.camelmedia.internal.av.CodecParameters;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.av.PacketReader;
import io.camelmedia.internal.av.Uncompressed;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.base.format.VideoFormat;
import io.camelmedia.ndi.internal.runtime.Captured;
import io.camelmedia.ndi.internal.runtime.Receiver;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads one connection to a source as uncompressed packets, until the source leaves. */
final class NdiConnection implements PacketReader {
    private static final int TICKS_PER_MICROSECOND = 10;
    private static final int MOST_CHANNELS = 64;
    /** A source whose picture stands still may send none, and then gets its last one repeated. */
    private static final long STILL = 500 * Time.MILLISECOND;

    private static final long REPEAT = 250 * Time.MILLISECOND;

    private final Receiver receiver;
    private final FormatSettings formats;
    private final Limits limits;
    private final BooleanSupplier interrupted;
    private final Listener listener;
    private final FrameLayout layout = new FrameLayout();
    private final SourceClock clock = new SourceClock();
    private final List<Lane> lanes = new ArrayList<>();
    private final Lane video = new Lane();
    private final Lane audio = new Lane();
    private @Nullable Packet lastPicture;
    private long lastPictureAt;
    private long repeatAt;
    private long reportAt;
    private String frameMetadata = "";

    /** Is told on the reading thread, and must not wait. */
    interface Listener {
        void metadata(String xml, long timecode);

        void frames(Receiver.Frames frames);
    }

    private record CapturedVideo(VideoFormat picture, Rational rate, boolean interlaced) {}

    private record AudioFormat(int sampleRate, int channels) {}

    private final class Lane {
        @Nullable
        Object format;

        Packet send(Packet packet, Object now, long time) {
            if (format == null) {
                lanes.add(this);
            } else if (!format.equals(now)) {
                packet.markNewFormat();
            }
            format = now;
            packet.setStream(lanes.indexOf(this));
            packet.setTimes(time, time);
            return packet;
        }
    }

    /** Takes over the receiver. */
    NdiConnection(
            Receiver receiver, FormatSettings formats, Limits limits, BooleanSupplier interrupted, Listener listener) {
        this.receiver = receiver;
        this.formats = formats;
        this.limits = limits;
        this.interrupted = interrupted;
        this.listener = listener;
    }

    @Override
    public @Nullable Packet read() {
        while (!interrupted.getAsBoolean()) {
            Packet packet = repetition();
            if (packet != null) {
                return packet;
            }
            Captured captured = receiver.capture();
            long now = System.nanoTime() / 1000;
            if (reportAt == 0 || now > reportAt) {
                reportAt = now + Time.SECOND;
                listener.frames(receiver.frames());
            }

            if (captured instanceof Captured.Video picture) {
                packet = picture(picture, now);
            } else if (captured instanceof Captured.Audio sound) {
                packet = sound(sound);
            } else if (captured instanceof Captured.Metadata metadata) {
                listener.metadata(metadata.xml(), metadata.timecode());
            } else if (!lanes.isEmpty() && !receiver.connected()) {
                return null;
            }
            if (packet != null) {
                return packet;
            }
        }
        return null;
    }

    private @Nullable Packet picture(Captured.Video picture, long now) {
        Captured.Format shape = picture.shape();
        PixelFormat pixels;
        try {
            pixels = PixelFormat.of(shape.fourCc());
            limits.checkSize("it", shape.size());
        } catch (MediaException e) {
            picture.loan().close();
            throw e;
        }
        if (!picture.metadata().equals(frameMetadata) && !picture.metadata().isEmpty()) {
            listener.metadata(picture.metadata(), picture.timecode());
        }
        frameMetadata = picture.metadata();
        Packet packet = layout.picture(picture, pixels);
        if (packet == null) {
            return null;
        }
        long duration = shape.frameRate().inverse().toMicros(1);
        long time = time(0, picture.timecode(), picture.timestamp(), duration)
                - (picture.rows() == Captured.Scan.BOTTOM_FIELD ? duration / 2 : 0);
        VideoFormat format = new VideoFormat(
                pixels.usable(shape.size()),
                pixelAspect(shape),
                pixels.inFfmpeg,
                pixels.colour(shape.size(), frameMetadata, formats.matrix()));
        video.send(
                packet,
                new CapturedVideo(format, shape.frameRate(), picture.rows() != Captured.Scan.PROGRESSIVE),
                time);
        forgetPicture();
        lastPicture = packet.share();
        lastPictureAt = now;
        repeatAt = now + Math.max(STILL, Math.min(2 * duration, Time.SECOND));
        return packet;
    }

    private static Rational pixelAspect(Captured.Format shape) {
        double width = (double) shape.aspect() * shape.size().height();
        double stretch = width / shape.size().width();
        return stretch > 0.1 && stretch < 10 && Math.abs(stretch - 1) > 0.01
                ? new Rational((int) Math.ceil(width - 0.5), shape.size().width())
                : Rational.ONE;
    }

    private @Nullable Packet repetition() {
        long now = System.nanoTime() / 1000;
        if (lastPicture == null || now < repeatAt) {
            return null;
        }
        repeatAt = now + REPEAT;
        Packet again = lastPicture.share();
        // It lags, so that a frame that is on its way still comes after it.
        again.shift(now - lastPictureAt - REPEAT);
        return again;
    }

    private Packet sound(Captured.Audio sound) {
        if (sound.channels() > MOST_CHANNELS) {
            sound.loan().close();
            throw new MediaException(
                    "it has " + sound.channels() + " channels of sound; send at most " + MOST_CHANNELS);
        }
        long time = time(1, sound.timecode(), sound.timestamp(), sound.samples() * Time.SECOND / sound.sampleRate());
        return audio.send(
                FrameLayout.sound(sound, formats.fullScale()),
                new AudioFormat(sound.sampleRate(), sound.channels()),
                time);
    }

    private long time(int track, long timecode, long timestamp, long duration) {
        return clock.time(
                track,
                timecode / TICKS_PER_MICROSECOND,
                timestamp == Captured.NO_TIME ? Time.wallClock() : timestamp / TICKS_PER_MICROSECOND,
                duration);
    }

    @Override
    public Container container() {
        return new Container("ndi", Time.NONE, false, true);
    }

    @Override
    public List<StreamInfo> streams() {
        return IntStream.range(0, lanes.size())
                .mapToObj(index -> {
                    try (CodecParameters parameters = parameters(index)) {
                        return parameters.describe(
                                index, Rational.MICROS, parameters.frameRate().orElse(null), StreamInfo.Labels.NONE);
                    }
                })
                .toList();
    }

    @Override
    public CodecParameters parameters(int stream) {
        Object format = Objects.requireNonNull(lanes.get(stream).format);
        if (format instanceof CapturedVideo pictures) {
            return Uncompressed.video(pictures.picture, pictures.rate, pictures.interlaced);
        }
        return Uncompressed.audio(((AudioFormat) format).sampleRate, ((AudioFormat) format).channels);
    }

    private void forgetPicture() {
        if (lastPicture != null) {
            lastPicture.close();
        }
    }

    @Override
    public void close() {
        forgetPicture();
        layout.close();
        receiver.close();
    }
}
