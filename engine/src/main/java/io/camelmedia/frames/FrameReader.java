package io.camelmedia.frames;

import io.camelmedia.api.Frame;
import io.camelmedia.api.MediaException;
import io.camelmedia.api.MediaInfo;
import io.camelmedia.api.MediaStream;
import io.camelmedia.api.PixelFormat;
import io.camelmedia.api.Track;
import io.camelmedia.internal.av.AvException;
import io.camelmedia.internal.av.Natives;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Size;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.process.PlannedStream;
import io.camelmedia.internal.process.StreamPlan;
import io.camelmedia.internal.process.frames.FrameCursor;
import io.camelmedia.internal.process.frames.FrameSpec;
import io.camelmedia.internal.process.frames.TrackDecoder;
import io.camelmedia.internal.protocol.LiveUrl;
import io.camelmedia.internal.source.UrlSources;
import io.camelmedia.internal.source.file.FileSource;
import io.camelmedia.internal.stream.Input;
import io.camelmedia.internal.stream.Source;
import java.io.ByteArrayInputStream;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/**
 * Reads the video or the audio of a file, a URL, bytes or a stream, frame by frame.
 *
 * <p>Finite media is decoded as it is read, and can be sought in exactly. A live stream is decoded in the background into a
 * ring of its latest frames, so that a slow reader loses old frames and never falls behind.
 *
 * <p>Calls take turns if several threads make them; {@link #close} ends one that waits. Faults of the media are {@link
 * MediaException}s, and any call on a closed reader throws an {@link IllegalStateException}.
 */
public final class FrameReader implements Iterable<Frame>, AutoCloseable {
    private static final int MOST_AT_ONCE = 100_000;

    private final Input.Lease lease;
    private final StreamPlan plan;
    private final FrameSpec spec;
    private final Job job;
    private volatile FrameCursor cursor;

    private FrameReader(Input.Lease lease, StreamPlan plan, @Nullable String track, FrameSpec spec, Job job) {
        this.lease = lease;
        this.plan = plan;
        this.spec = spec;
        this.job = job;
        try {
            cursor = new FrameCursor(
                    plan, track == null ? FrameCursor.usual(plan) : FrameCursor.choose(plan, track), spec, job);
        } catch (RuntimeException e) {
            lease.close();
            throw e;
        }
    }

    /** Opens a file with the usual settings: its main video, as RGB at its own size and rate. */
    public static FrameReader open(Path file) {
        return builder().open(file);
    }

    public static Builder builder() {
        return new Builder();
    }

    private synchronized <T extends @Nullable Object> T call(Supplier<T> work) {
        try {
            job.check();
            return work.get();
        } catch (RuntimeException e) {
            if (job.aborted()) {
                throw new IllegalStateException("The reader of " + job.label() + " is closed, or was interrupted");
            }
            throw e instanceof AvException ? new MediaException(job.label() + " failed: " + e.getMessage(), e) : e;
        }
    }

    private void run(Runnable work) {
        call(() -> {
            work.run();
            return true;
        });
    }

    public MediaInfo info() {
        return call(() -> plan.info());
    }

    public boolean live() {
        return call(() -> plan.live().isPresent());
    }

    /** Returns the track that is being read. */
    public Track track() {
        return call(() -> plan.input().probe().track(cursor.stream()));
    }

    Size frameSize() {
        return call(() -> spec.sizeFor(video().displaySize()));
    }

    Rational frameRate() {
        return call(() -> Objects.requireNonNullElse(spec.frameRate(), video().frameRate()));
    }

    private StreamInfo.Video video() {
        return (cursor.stream().video() != null ? cursor.stream() : FrameCursor.choose(plan, "v:all")).requireVideo();
    }

    /** Goes to the start of another track, such as {@code v:0}, {@code a:1} or {@code a:eng}. */
    public void select(String track) {
        run(() -> {
            FrameCursor next = new FrameCursor(plan, FrameCursor.choose(plan, track), spec, job);
            cursor.close();
            cursor = next;
        });
    }

    /** Returns the next frame, or null at the end. For a live stream it is the oldest in the ring, and may be waited for. */
    public @Nullable Frame read() {
        return call(() -> Optional.ofNullable(cursor.next())).orElse(null);
    }

    /** Returns the next frames: fewer than asked for only at the end. All are in memory at once. */
    public List<Frame> read(int count) {
        return readWhile(Values.inRange("count", count, 0, MOST_AT_ONCE), () -> true);
    }

    /** Returns the frames that are shown from one time to before another. */
    public synchronized List<Frame> read(Duration from, Duration until) {
        seek(from);
        return readWhile(MOST_AT_ONCE, () -> cursor.nextTime() < Time.micros(until));
    }

    /** Returns the next frame and those that follow it before a keyframe, or none at the end. */
    public synchronized List<Frame> readGop() {
        return Stream.concat(read(1).stream(), readWhile(MOST_AT_ONCE, () -> cursor.withinGop()).stream())
                .toList();
    }

    private List<Frame> readWhile(int most, BooleanSupplier more) {
        return call(() -> {
            List<Frame> frames = new ArrayList<>();
            while (frames.size() < most && more.getAsBoolean() && cursor.nextTime() != Time.NEVER) {
                frames.add(Objects.requireNonNull(cursor.next()));
            }
            return frames;
        });
    }

    /** Returns the frames from here on. */
    public Stream<Frame> stream() {
        return StreamSupport.stream(
                Spliterators.spliteratorUnknownSize(iterator(), Spliterator.ORDERED | Spliterator.NONNULL), false);
    }

    @Override
    public Iterator<Frame> iterator() {
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                return call(() -> cursor.nextTime() != Time.NEVER);
            }

            @Override
            public Frame next() {
                return Optional.ofNullable(read()).orElseThrow();
            }
        };
    }

    /** Goes to the first frame at or after a time. A time past the end is an error that states the duration. */
    public void seek(Duration time) {
        run(() -> cursor.seek(micros(time)));
    }

    /** Goes to the last keyframe at or before a time. */
    public void seekToKeyframe(Duration time) {
        run(() -> cursor.seekToKeyframe(micros(time)));
    }

    private static long micros(Duration time) {
        if (time.isNegative()) {
            throw new IllegalArgumentException("A time to seek to cannot be negative");
        }
        return Math.min(Time.NEVER, TimeUnit.MICROSECONDS.convert(time));
    }

    /** Goes to the frame that reading from the start would give as this one, counted from 0. The first call reads all packets. */
    public void seekToFrame(int index) {
        run(() -> cursor.seekToFrame(Values.inRange("index", index, 0, Integer.MAX_VALUE)));
    }

    /** Returns how many frames the track has at its own rate. It reads all packets, and for audio decodes them. */
    public long frameCount() {
        return call(() -> cursor.count());
    }

    /** Returns the newest frame of a live stream and passes over the rest, or null at its end. */
    public synchronized @Nullable Frame latest() {
        run(() -> cursor.catchUp());
        return read();
    }

    /** Stops decoding a live stream, which stays connected. What is in the ring can still be read; after that a read waits. */
    public void pause() {
        setPaused(true);
    }

    /** Empties the ring, and decodes again from the next keyframe. */
    public void resume() {
        setPaused(false);
    }

    /** It takes no turn, since a read may be waiting for it. */
    private void setPaused(boolean paused) {
        if (job.aborted()) {
            throw new IllegalStateException("The reader of " + job.label() + " is closed");
        }
        cursor.pause(paused);
    }

    /** Returns how many frames of a live stream have left the ring unread. */
    public long dropped() {
        return call(() -> cursor.dropped());
    }

    /** Frames that were read stay valid. */
    @Override
    public void close() {
        job.abort();
        synchronized (this) {
            try (lease) {
                cursor.close();
            }
        }
    }

    /** The settings of a reader. One builder can open any number. */
    public static final class Builder {
        private static final int LARGEST_SIDE = 8192;
        private static final int MOST_USUAL_THREADS = 16;

        private PixelFormat format = PixelFormat.RGB;
        private int width;
        private int height;
        private int threads;
        private int ring = 4;
        private boolean keyframesOnly;
        private @Nullable Rational frameRate;
        private @Nullable String track;

        private Builder() {}

        /** Chooses the track. By default it is the main video, or without one the first audio. */
        public Builder track(String id) {
            track = id;
            return this;
        }

        /** Chooses the pixels' format. By default it is RGB. In all but the native one, HDR is mapped to standard range. */
        public Builder pixelFormat(PixelFormat chosen) {
            format = chosen;
            return this;
        }

        /** Scales video to this size. A side of 0 keeps its shape. */
        public Builder size(int pixelsWide, int pixelsHigh) {
            width = Values.inRange("width", pixelsWide, 0, LARGEST_SIDE);
            height = Values.inRange("height", pixelsHigh, 0, LARGEST_SIDE);
            return this;
        }

        /** Gives so many frames a second, each the one that is on show at its time. A live stream is thinned and never filled. */
        public Builder frameRate(double perSecond) {
            frameRate = Values.frameRate("frameRate", perSecond);
            return this;
        }

        public Builder keyframesOnly(boolean only) {
            keyframesOnly = only;
            return this;
        }

        /** Sets how many threads decode finite media. By default, or with 0, it follows from the cores. */
        public Builder threads(int count) {
            threads = Values.inRange("threads", count, 0, 128);
            return this;
        }

        /** Sets how many video frames of a live stream are kept; of audio, sixteen times as many. By default it is 4. */
        public Builder ring(int frames) {
            ring = Values.inRange("ring", frames, 1, 1000);
            return this;
        }

        public FrameReader open(Path file) {
            return open(String.valueOf(file.getFileName()), job -> FileSource.of(file));
        }

        /** Opens whatever {@code ffmpeg:source} can connect to. A file on a web server is copied to the temporary folder first. */
        public FrameReader open(URI url) {
            return open(new LiveUrl(url, "auto").toString(), job -> UrlSources.open(url, job));
        }

        public FrameReader open(byte[] bytes) {
            return open(
                    "the bytes",
                    job -> FileSource.spool(job.label(), new ByteArrayInputStream(bytes), Limits.USUAL, job::advance));
        }

        /** Opens the body of an exchange, such as one from {@code srt:}. It reads the input, whatever {@code transcode} has said. */
        public FrameReader open(MediaStream stream) {
            StreamPlan plan = ((PlannedStream) stream).plan();
            plan.input().consumed();
            return new FrameReader(
                    plan.input().lease(),
                    plan,
                    track,
                    spec(),
                    Job.unwatched(plan.input().label()));
        }

        private FrameReader open(String name, Function<Job, Source> source) {
            Natives.load();
            Job job = Job.unwatched(Values.printable(name));
            Input.Lease lease = Input.open(source.apply(job), Limits.USUAL, job);
            return new FrameReader(lease, StreamPlan.of(job.label(), lease.input()), track, spec(), job);
        }

        private FrameSpec spec() {
            // With FFmpeg's own count, the cores run out of work while the caller converts a frame.
            int decoders = threads > 0
                    ? threads
                    : Math.min(MOST_USUAL_THREADS, 3 * Runtime.getRuntime().availableProcessors());
            return new FrameSpec(
                    format,
                    width,
                    height,
                    0,
                    frameRate,
                    new TrackDecoder.Settings(decoders, keyframesOnly),
                    ring,
                    false);
        }
    }
}
