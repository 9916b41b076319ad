package io.camelmedia.ndi.internal;

import io.camelmedia.api.MediaException;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.format.VideoFormat;
import io.camelmedia.internal.stream.transport.RawConnection;
import io.camelmedia.internal.stream.transport.RawFrame;
import io.camelmedia.ndi.internal.runtime.CapturedFrame;
import io.camelmedia.ndi.internal.runtime.Receiver;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/** One connection to a source, which gives its frames their formats and times. */
public final class NdiConnection implements RawConnection {
    private static final int MOST_CHANNELS = 64;

    private final Receiver receiver;
    private final Map<String, Object> headers;
    private final FormatSettings formats;
    private final ObjLongConsumer<String> onMetadata;
    private final Consumer<Receiver.Frames> onCounts;
    private final FrameLayout layout = new FrameLayout();
    private final SourceClock clock = new SourceClock();
    private boolean receiving;
    private volatile boolean left;
    private long reportAt;
    private String frameMetadata = "";

    /** Takes over the receiver. The listeners are told on the reading thread, and must not wait. */
    NdiConnection(
            Receiver receiver,
            Map<String, Object> headers,
            FormatSettings formats,
            ObjLongConsumer<String> onMetadata,
            Consumer<Receiver.Frames> onCounts) {
        this.receiver = receiver;
        this.headers = headers;
        this.formats = formats;
        this.onMetadata = onMetadata;
        this.onCounts = onCounts;
    }

    @Override
    public String scheme() {
        return "ndi";
    }

    @Override
    public Map<String, Object> headers() {
        return headers;
    }

    @Override
    public boolean alive() {
        return !left;
    }

    @Override
    public @Nullable RawFrame receive(Limits limits) {
        CapturedFrame captured = receiver.capture();
        long now = System.nanoTime() / 1000;
        if (reportAt == 0 || now > reportAt) {
            reportAt = now + Time.SECOND;
            onCounts.accept(receiver.frames());
        }
        RawFrame frame = null;
        if (captured instanceof CapturedFrame.Video video) {
            frame = video(video, limits);
        } else if (captured instanceof CapturedFrame.Audio audio) {
            frame = audio(audio);
        } else if (captured instanceof CapturedFrame.Metadata metadata) {
            onMetadata.accept(metadata.xml(), metadata.timecode());
        } else {
            // Until the first frame, the runtime may still be connecting.
            left = receiving && !receiver.connected();
        }
        receiving |= frame != null;
        return frame;
    }

    private @Nullable RawFrame video(CapturedFrame.Video video, Limits limits) {
        CapturedFrame.Format format = video.format();
        PixelFormat pixels;
        try {
            pixels = PixelFormat.of(format.fourCc());
            limits.checkSize("it", format.size());
        } catch (MediaException e) {
            video.loan().close();
            throw e;
        }
        if (!video.metadata().equals(frameMetadata) && !video.metadata().isEmpty()) {
            onMetadata.accept(video.metadata(), video.timecode());
        }
        frameMetadata = video.metadata();
        RawFrame frame = layout.video(video, pixels);
        if (frame == null) {
            return null;
        }
        long duration = format.frameRate().inverse().toMicros(1);
        long time = time(0, video.timecode(), video.timestamp(), duration)
                - (video.scan() == CapturedFrame.Scan.BOTTOM_FIELD ? duration / 2 : 0);
        return frame.asVideo(
                new VideoFormat(
                        pixels.usable(format.size()),
                        pixelAspect(format),
                        pixels.inFfmpeg,
                        pixels.colour(format.size(), frameMetadata, formats.matrix())),
                format.frameRate(),
                video.scan() != CapturedFrame.Scan.PROGRESSIVE,
                time);
    }

    private static Rational pixelAspect(CapturedFrame.Format format) {
        double width = (double) format.aspect() * format.size().height();
        double ratio = width / format.size().width();
        return ratio > 0.1 && ratio < 10 && Math.abs(ratio - 1) > 0.01
                ? new Rational((int) Math.ceil(width - 0.5), format.size().width())
                : Rational.ONE;
    }

    private RawFrame audio(CapturedFrame.Audio audio) {
        if (audio.channels() > MOST_CHANNELS) {
            audio.loan().close();
            throw new MediaException(
                    "it has " + audio.channels() + " channels of audio; send at most " + MOST_CHANNELS);
        }
        long time = time(1, audio.timecode(), audio.timestamp(), audio.samples() * Time.SECOND / audio.sampleRate());
        return FrameLayout.audio(audio, formats.fullScale()).asAudio(audio.sampleRate(), audio.channels(), time);
    }

    private long time(int track, long timecode, long timestamp, long duration) {
        return clock.time(
                track,
                timecode / CapturedFrame.TICKS_PER_MICROSECOND,
                timestamp == CapturedFrame.NO_TIME ? Time.wallClock() : timestamp / CapturedFrame.TICKS_PER_MICROSECOND,
                duration);
    }

    @Override
    public void close() {
        layout.close();
        receiver.close();
    }
}
