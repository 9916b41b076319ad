package io.camelmedia.internal.process.stills;

import io.camelmedia.api.TrackType;
import io.camelmedia.internal.av.Frame;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.Orientation;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.process.StreamPlan;
import io.camelmedia.internal.process.frames.FileDecoder;
import io.camelmedia.internal.process.frames.FrameCursor;
import io.camelmedia.internal.process.images.VideoNormaliser;
import io.camelmedia.internal.stream.Output;
import io.camelmedia.internal.stream.Period;
import io.camelmedia.internal.stream.StreamEnd;
import io.camelmedia.internal.stream.SupportedCodecs;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * An output that makes images from the frames which are encoded for another, and stores them before that one finishes. If it
 * is shown none, or only the later ones, it decodes those that it needs itself.
 */
public final class OutputWithStills<R> implements Output<R> {
    private final Output<R> output;
    private final StreamPlan plan;
    private final List<LongFunction<StillMaker>> factories;
    private final boolean fromStart;
    private final Job job;
    private final Resources resources = new Resources();
    private final List<StillMaker> makers = new ArrayList<>();
    private final long from;
    private @Nullable Frame last;
    private long end;

    /** The output stays the caller's. Each still maker is made from the output's duration. */
    public OutputWithStills(
            Output<R> output, StreamPlan plan, List<LongFunction<StillMaker>> factories, boolean fromStart, Job job) {
        this.output = output;
        this.plan = plan;
        this.factories = FrameCursor.usual(plan).type() == TrackType.VIDEO ? factories : List.of();
        this.fromStart = fromStart;
        this.job = job;
        from = plan.transcode() == null ? 0 : plan.transcode().start();
    }

    @Override
    public @Nullable Consumer<Frame> frameListener() {
        return fromStart && !factories.isEmpty() ? this::see : null;
    }

    private long until() {
        long duration = plan.input().probe().duration(plan.streams());
        if (duration == Time.NONE && !plan.input().source().uncompressed()) {
            try (FileDecoder decoding = FrameDispatcher.decoding(plan, job)) {
                duration = decoding.duration();
            }
        }
        return plan.transcode() == null
                ? duration
                : Math.min(duration, plan.transcode().end());
    }

    private void see(Frame frame) {
        Optional.ofNullable(last).ifPresent(Frame::close);
        last = frame.share();
        end = frame.time() + frame.timeBase().toMicros(frame.duration());
        makers.stream()
                .filter(maker -> frame.time() + FrameDispatcher.TOLERANCE >= maker.wanted())
                .forEach(maker -> show(frame, maker));
    }

    private static void show(Frame frame, StillMaker maker) {
        StreamInfo.Video encoded =
                new StreamInfo.Video(frame.videoFormat(), Orientation.UPRIGHT, Rational.ONE, false, 0, 0);
        try (VideoNormaliser normaliser = new VideoNormaliser(encoded, VideoNormaliser.Treatment.TONES);
                Frame own = frame.share();
                Frame plain = normaliser.of(own)) {
            maker.see(plain, plain.videoFormat().size(), frame.time() + FrameDispatcher.TOLERANCE);
        }
    }

    /** Makes the still makers, so that a time which the input lacks fails before any work is done. */
    public void prepare() {
        long until = factories.isEmpty() ? Time.NONE : until();
        factories.forEach(
                factory -> makers.add(resources.own(factory.apply(until == Time.NONE ? until : until - from))));
    }

    @Override
    public R finish(StreamEnd stream) {
        for (StillMaker maker : makers) {
            if (last == null) {
                try (FileDecoder decoding = FrameDispatcher.decoding(plan, job)) {
                    FrameDispatcher.seek(decoding, maker, from, until());
                }
            } else {
                if (maker instanceof Poster && maker.wanted() != Time.NEVER) {
                    show(last, maker);
                }
                maker.finish(end);
            }
        }
        return output.finish(stream);
    }

    @Override
    public SupportedCodecs codecs() {
        return output.codecs();
    }

    @Override
    public boolean interleaved() {
        return output.interleaved();
    }

    @Override
    public void begin(Period period) {
        output.begin(period);
    }

    @Override
    public void end() {
        output.end();
    }

    @Override
    public void write(int track, Packet packet) {
        output.write(track, packet);
    }

    @Override
    public void close() {
        try (resources) {
            Optional.ofNullable(last).ifPresent(Frame::close);
        }
    }
}
