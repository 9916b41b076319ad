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
import io.camelmedia.internal.stream.OutputNeeds;
import io.camelmedia.internal.stream.OutputTrack;
import io.camelmedia.internal.stream.Terminal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * A terminal that makes images from the pictures which are encoded for another, and stores them before that one finishes. If it
 * is shown none, or only the later ones, it decodes those that it needs itself.
 */
public final class OutputWithStills<R> implements Terminal<R> {
    private final Terminal<R> terminal;
    private final StreamPlan plan;
    private final List<LongFunction<StillMaker>> makers;
    private final boolean fromStart;
    private final Job job;
    private final Resources resources = new Resources();
    private final List<StillMaker> viewers = new ArrayList<>();
    private final long from;
    private @Nullable Frame last;
    private long end;

    /** The terminal stays the caller's. Each viewer is made from the output's duration. */
    public OutputWithStills(
            Terminal<R> terminal, StreamPlan plan, List<LongFunction<StillMaker>> makers, boolean fromStart, Job job) {
        this.terminal = terminal;
        this.plan = plan;
        this.makers = FrameCursor.usual(plan).type() == TrackType.VIDEO ? makers : List.of();
        this.fromStart = fromStart;
        this.job = job;
        from = plan.transcode() == null ? 0 : plan.transcode().start();
    }

    @Override
    public @Nullable Consumer<Frame> watcher() {
        return fromStart && !makers.isEmpty() ? this::see : null;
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

    private void see(Frame picture) {
        Optional.ofNullable(last).ifPresent(Frame::close);
        last = picture.share();
        end = picture.time() + picture.timeBase().toMicros(picture.duration());
        viewers.stream()
                .filter(viewer -> picture.time() + FrameDispatcher.TOLERANCE >= viewer.wanted())
                .forEach(viewer -> show(picture, viewer));
    }

    private static void show(Frame picture, StillMaker viewer) {
        StreamInfo.Video encoded =
                new StreamInfo.Video(picture.videoFormat(), Orientation.UPRIGHT, Rational.ONE, false, 0, 0);
        try (VideoNormaliser upright = new VideoNormaliser(encoded, VideoNormaliser.Treatment.TONES);
                Frame own = picture.share();
                Frame plain = upright.of(own)) {
            viewer.see(plain, plain.videoFormat().size(), picture.time() + FrameDispatcher.TOLERANCE);
        }
    }

    /** Makes the viewers, so that a time which the input lacks fails before any work is done. */
    public void prepare() {
        long until = makers.isEmpty() ? Time.NONE : until();
        makers.forEach(maker -> viewers.add(resources.own(maker.apply(until == Time.NONE ? until : until - from))));
    }

    @Override
    public R finish(long damagedPackets) {
        for (StillMaker viewer : viewers) {
            if (last == null) {
                try (FileDecoder decoding = FrameDispatcher.decoding(plan, job)) {
                    FrameDispatcher.seek(decoding, viewer, from, until());
                }
            } else {
                if (viewer instanceof Poster && viewer.wanted() != Time.NEVER) {
                    show(last, viewer);
                }
                viewer.finish(end);
            }
        }
        return terminal.finish(damagedPackets);
    }

    @Override
    public OutputNeeds needs() {
        return terminal.needs();
    }

    @Override
    public Optional<String> refusal(String codec) {
        return terminal.refusal(codec);
    }

    @Override
    public void start(List<OutputTrack> tracks, LeadIn leadIn) {
        terminal.start(tracks, leadIn);
    }

    @Override
    public void write(int track, Packet packet) {
        terminal.write(track, packet);
    }

    @Override
    public void close() {
        try (resources) {
            Optional.ofNullable(last).ifPresent(Frame::close);
        }
    }
}
