package io.camelmedia.frames;

import io.camelmedia.api.Frame;
import io.camelmedia.api.JobCancelledException;
import io.camelmedia.api.MediaStream;
import io.camelmedia.api.PixelFormat;
import io.camelmedia.api.TrackType;
import io.camelmedia.internal.av.Natives;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.av.Pixels;
import io.camelmedia.internal.av.Scaler;
import io.camelmedia.internal.av.Uncompressed;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Size;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.Colour;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.base.format.VideoFormat;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.process.PlannedStream;
import io.camelmedia.internal.process.StreamPlan;
import io.camelmedia.internal.process.images.JavaFrame;
import io.camelmedia.internal.process.images.PixelLayouts;
import io.camelmedia.internal.source.frames.FrameSource;
import io.camelmedia.internal.stream.EndReason;
import io.camelmedia.internal.stream.Input;
import io.camelmedia.internal.stream.OutputTrack;
import io.camelmedia.internal.stream.Period;
import io.camelmedia.internal.stream.Source;
import io.camelmedia.internal.stream.fanout.Feed;
import io.camelmedia.internal.stream.fanout.LiveSource;
import io.camelmedia.internal.stream.fanout.Statistics;
import java.awt.image.BufferedImage;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Turns video and audio from Java into a {@link MediaStream}. Send {@link #stream} to a terminal from another thread, as
 * {@code ProducerTemplate.asyncRequestBody} does, and then write. Unless the route has {@code ffmpeg:transcode}, the terminal
 * encodes it as suits its output.
 *
 * <p>Each image lasts one frame, and audio follows the audio before it. A finite writer waits for its one terminal and loses
 * nothing. A live one keeps to the clock, and any number of terminals may join it. One thread at a time may use it.
 */
public final class FrameWriter implements AutoCloseable {
    /** After a longer delay, a live writer does not hurry to catch up. */
    private static final long MOST_LATENESS = 2 * Time.SECOND;

    private static final int SAMPLES_IN_PACKET = 1024;

    private final VideoFormat videoFormat;
    private final Rational tick;
    private final int sampleRate;
    private final int channels;
    private final boolean blocking;
    private final Scaler scaler = new Scaler();
    private final @Nullable Feed feed;
    private final @Nullable FrameSource finite;
    private final Input.Lease lease;
    private final MediaStream stream;
    private long videoFrames;
    private long samples;
    private long zeroNanos = Time.NONE;
    private boolean closed;

    private FrameWriter(Builder settings) {
        videoFormat = new VideoFormat(settings.size, Rational.ONE, "yuv420p", Colour.HD);
        tick = settings.frameRate.inverse();
        sampleRate = settings.sampleRate;
        channels = settings.channels;
        blocking = settings.blocking;
        List<OutputTrack> tracks = new ArrayList<>();
        tracks.add(Period.track(
                0,
                Uncompressed.video(videoFormat, settings.frameRate, false),
                Rational.MICROS,
                settings.frameRate,
                StreamInfo.Labels.NONE,
                true));
        if (channels > 0) {
            tracks.add(Period.track(
                    1, Uncompressed.audio(sampleRate, channels), Rational.MICROS, null, StreamInfo.Labels.NONE, true));
        }
        Period format = new Period("frames", List.copyOf(tracks), false, Time.wallClock());
        Source source;
        if (settings.live) {
            Feed live = new Feed(Duration.ZERO);
            live.begin(format);
            source = new LiveSource(settings.name, live, new Statistics(), 10 * Time.SECOND, () -> false, live::close);
            feed = live;
            finite = null;
        } else {
            finite = new FrameSource(format, settings.patience);
            source = finite;
            feed = null;
        }
        lease = Input.open(source, Limits.USUAL, Job.unwatched(settings.name));
        stream = PlannedStream.of(StreamPlan.of(settings.name, lease.input()));
    }

    public static Builder builder() {
        return new Builder();
    }

    public MediaStream stream() {
        return stream;
    }

    /** Writes an image of any size, stretched to the writer's, or audio at the writer's rate. The frame stays the caller's. */
    public void write(Frame frame) {
        if (frame.type() == TrackType.VIDEO) {
            writeVideo(((JavaFrame) frame)::toNative);
        } else if (frame.sampleRate() == sampleRate && frame.channels() == channels) {
            writeSound(frame.samples());
        } else {
            throw new IllegalArgumentException("The writer takes " + channels + " channels at " + sampleRate
                    + " Hz, and the frame has " + frame.channels() + " at " + frame.sampleRate());
        }
    }

    public void write(BufferedImage image) {
        writeVideo(() -> PixelLayouts.of(image));
    }

    /** Writes the buffer's remaining bytes as an image of this size, in any format but the native one. */
    public void write(ByteBuffer pixels, PixelFormat format, int width, int height) {
        writeVideo(() -> Pixels.videoFrame(PixelLayouts.of(format, new Size(width, height)), pixels));
    }

    private void writeVideo(Supplier<io.camelmedia.internal.av.Frame> given) {
        checkOpen();
        try (io.camelmedia.internal.av.Frame own = given.get();
                io.camelmedia.internal.av.Frame scaled = scaler.scale(own, videoFormat);
                Packet packet = Uncompressed.allocate(Pixels.size(videoFormat))) {
            Pixels.copy(scaled, packet.data());
            for (Duration wait = delay();
                    blocking && !wait.isZero() && !Thread.currentThread().isInterrupted();
                    wait = delay()) {
                LockSupport.parkNanos(wait.toNanos());
            }
            long time = tick.toMicros(videoFrames++);
            if (zeroNanos == Time.NONE || (System.nanoTime() - zeroNanos) / 1000 - time > MOST_LATENESS) {
                zeroNanos = System.nanoTime() - time * 1000;
            }
            send(packet, 0, time, tick.toMicros(videoFrames));
        }
    }

    /** Writes audio from -1 to 1, with the channels of each sample side by side. Keep it about level with the video. */
    public void writeSound(float[] interleaved) {
        checkOpen();
        if (channels == 0 || interleaved.length % channels != 0) {
            throw new IllegalArgumentException("The writer has " + channels
                    + " channels of sound; set them with sound(), and write whole samples");
        }
        Rational sample = new Rational(1, sampleRate);
        for (int from = 0; from < interleaved.length; from += SAMPLES_IN_PACKET * channels) {
            int count = Math.min(interleaved.length - from, SAMPLES_IN_PACKET * channels);
            try (Packet packet = Uncompressed.allocate(count * Float.BYTES)) {
                packet.data().order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer().put(interleaved, from, count);
                long time = sample.toMicros(samples);
                samples += count / channels;
                send(packet, 1, time, sample.toMicros(samples));
            }
        }
    }

    private void send(Packet packet, int track, long time, long end) {
        packet.setStream(track);
        packet.setTimes(time, time);
        packet.setDuration(end - time);
        packet.markKeyframe();
        if (feed != null) {
            feed.publish(packet.share());
        } else {
            Objects.requireNonNull(finite).put(packet.share());
        }
    }

    /** Returns how long it is until the next frame is due. That is zero unless the writer is live and ahead of the clock. */
    public Duration delay() {
        checkOpen();
        return feed == null || zeroNanos == Time.NONE
                ? Duration.ZERO
                : Duration.ofNanos(Math.max(0, zeroNanos + tick.toMicros(videoFrames) * 1000 - System.nanoTime()));
    }

    private void checkOpen() {
        if (closed) {
            throw new IllegalStateException("The writer is closed");
        }
    }

    /** Ends the stream as a failure, so that a finite one leaves no output that looks complete. */
    public void abort() {
        if (finite != null) {
            finite.abort();
        } else {
            Objects.requireNonNull(feed)
                    .end(EndReason.SUSPENDED, new JobCancelledException("The writer of the frames has given up"));
        }
        close();
    }

    /** Ends the stream. Its output is complete once the terminal's exchange is. */
    @Override
    public void close() {
        if (!closed) {
            closed = true;
            try (lease;
                    scaler) {
                if (finite != null) {
                    finite.end();
                } else {
                    Objects.requireNonNull(feed).end(EndReason.COMPLETE, null);
                }
            }
        }
    }

    /** The settings of a writer. By default it is finite, 1280x720 at 30 frames a second, with no audio. */
    public static final class Builder {
        private String name = "frames";
        private Size size = new Size(1280, 720);
        private Rational frameRate = new Rational(30, 1);
        private int sampleRate;
        private int channels;
        private boolean live;
        private boolean blocking = true;
        private Duration patience = Duration.ofMinutes(1);

        private Builder() {}

        /** Takes the size and the rate of the frames that a reader gives, and whether it is live. Audio is set apart. */
        public Builder like(FrameReader reader) {
            Size given = reader.frameSize();
            frameRate = reader.frameRate();
            live = reader.live();
            return size(Math.max(2, given.width() & ~1), Math.max(2, given.height() & ~1));
        }

        public Builder name(String streamName) {
            name = streamName;
            return this;
        }

        /** Sets the size of the stream. Both sides must be even. */
        public Builder size(int width, int height) {
            Size most = Limits.USUAL.maxSize();
            size = new Size(
                    Values.inRange("width", width, 2, most.width()),
                    Values.inRange("height", height, 2, most.height()));
            if (width % 2 != 0 || height % 2 != 0) {
                throw Values.invalid("size", size, "both sides must be even");
            }
            return this;
        }

        public Builder frameRate(double perSecond) {
            frameRate = Values.frameRate("frameRate", perSecond);
            return this;
        }

        /** Adds a track of audio. */
        public Builder sound(int samplesPerSecond, int channelCount) {
            sampleRate = Values.inRange("sampleRate", samplesPerSecond, 8_000, 192_000);
            channels = Values.inRange("channels", channelCount, 1, 8);
            return this;
        }

        public Builder live(boolean isLive) {
            live = isLive;
            return this;
        }

        /** Sets whether a live writer waits until each frame is due, as it does by default. If not, ask {@link #delay}. */
        public Builder blocking(boolean waits) {
            blocking = waits;
            return this;
        }

        /** Sets how long a finite writer waits for its terminal to take a frame. By default it is a minute. */
        public Builder patience(Duration longest) {
            patience = longest;
            return this;
        }

        public FrameWriter open() {
            Natives.load();
            return new FrameWriter(this);
        }
    }
}
