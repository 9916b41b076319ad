package io.camelmedia.internal.process.stills;

import io.camelmedia.api.TrackType;
import io.camelmedia.internal.av.Frame;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.process.StreamPlan;
import io.camelmedia.internal.process.frames.DecodedFrames;
import io.camelmedia.internal.process.frames.FileDecoder;
import io.camelmedia.internal.process.frames.FrameCursor;
import io.camelmedia.internal.process.frames.LiveDecoder;
import io.camelmedia.internal.process.frames.TrackDecoder;
import io.camelmedia.internal.process.images.VideoNormaliser;
import io.camelmedia.internal.process.select.TrackSelection;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongFunction;

/** Shows still makers the frames of a stream that they want. */
public final class FrameDispatcher {
    /** A frame whose time was stored as milliseconds may seem that much early. */
    static final long TOLERANCE = Time.MILLISECOND / 2;

    /** More threads decode frames that nobody wants, and many jobs at once keep the cores busy anyway. */
    private static final TrackDecoder.Settings DECODING = new TrackDecoder.Settings(1, false);

    private FrameDispatcher() {}

    /** Runs on the job's own thread. The still maker is made from the duration, or from {@link Time#NONE} for a live stream. */
    public static void run(StreamPlan plan, LongFunction<StillMaker> maker, Job job) {
        StreamInfo video = video(plan);
        if (plan.live().isPresent()) {
            try (StillMaker live = maker.apply(Time.NONE)) {
                live(plan, video, live, job);
            }
            return;
        }
        try (FileDecoder decoding = decoding(plan, job);
                StillMaker finite = maker.apply(decoding.duration())) {
            seek(decoding, finite, 0, decoding.duration());
        }
    }

    static FileDecoder decoding(StreamPlan plan, Job job) {
        return new FileDecoder(plan.input(), plan.streams(), video(plan), DECODING, job);
    }

    private static StreamInfo video(StreamPlan plan) {
        StreamInfo first = FrameCursor.usual(plan);
        // The selection says which tracks there are instead.
        return first.type() == TrackType.VIDEO ? first : FrameCursor.usual(plan.select(TrackSelection.parse("v:all")));
    }

    /** Shows a still maker a range of a finite video, whose start it takes for zero, and finishes it. */
    static void seek(FileDecoder decoding, StillMaker maker, long from, long until) {
        boolean shown = false;
        while (maker.wanted() != Time.NEVER && (!shown || from + maker.wanted() < until)) {
            // A time within the last frame, or where only the audio goes on, gets that frame.
            boolean found = decoding.seek(from + maker.wanted() - TOLERANCE);
            if (!found && (shown || !decoding.seekToShown(from + maker.wanted()))) {
                break;
            }
            try (DecodedFrames.Decoded decoded = Objects.requireNonNull(decoding.next())) {
                show(decoded, maker, decoded.time() - from);
            }
            shown = true;
        }
        maker.finish(until - from);
    }

    private static void show(DecodedFrames.Decoded decoded, StillMaker maker, long time) {
        try (VideoNormaliser normaliser = new VideoNormaliser(
                        decoded.stream().requireVideo(), VideoNormaliser.Treatment.TONES_AND_FIELDS);
                Frame frame = normaliser.of(decoded.frame())) {
            maker.see(frame, normaliser.shownSize(frame), time + TOLERANCE);
        }
    }

    private static void live(StreamPlan plan, StreamInfo video, StillMaker maker, Job job) {
        AtomicLong end = new AtomicLong();
        LiveDecoder.run(
                plan,
                video,
                DECODING,
                new LiveDecoder.Receiver() {
                    @Override
                    public void accept(DecodedFrames.Decoded decoded) {
                        try (decoded) {
                            end.set(decoded.end());
                            if (decoded.time() + TOLERANCE >= maker.wanted()) {
                                show(decoded, maker, decoded.time());
                            }
                        }
                    }

                    @Override
                    public boolean full() {
                        return maker.wanted() == Time.NEVER;
                    }
                },
                job);
        maker.finish(end.get());
    }
}
