package io.camelmedia.internal.output.packaging;

import io.camelmedia.api.TrackType;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.output.presentation.PackageSpec;
import io.camelmedia.internal.output.presentation.Segment;
import io.camelmedia.internal.output.presentation.TrackTimeline;
import io.camelmedia.internal.output.segments.AlignedCuts;
import io.camelmedia.internal.output.segments.CutRule;
import io.camelmedia.internal.output.segments.SegmentRange;
import io.camelmedia.internal.output.segments.Segmenter;
import io.camelmedia.internal.output.segments.TrackWriter;
import io.camelmedia.internal.output.sink.Payload;
import io.camelmedia.internal.stream.OutputTrack;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/** Gathers the segments of one live period into rows, a segment of every track, and adds these and their parts to the backlog. */
final class RowCollector {
    private final List<Column> tracks = new ArrayList<>();
    private final long wallClockAtZero;
    private final long offset;
    private final long partTarget;
    private final IntSupplier targetDuration;
    private final SegmentBacklog backlog;

    /** Parts of the next row, which wait until every track has ended this one. */
    private final List<Runnable> nextParts = new ArrayList<>();

    private boolean partsAdded;
    private long end;

    /** Times are microseconds, and the offset is added to every timestamp. The target duration is in seconds. */
    RowCollector(long wallClock, long offset, long partTarget, IntSupplier targetDuration, SegmentBacklog backlog) {
        this.offset = offset;
        this.partTarget = partTarget;
        this.targetDuration = targetDuration;
        this.backlog = backlog;
        wallClockAtZero = wallClock - offset;
        end = offset;
        backlog.breakOff();
    }

    /** Hands over a segmenter for each track. All cut where the rule cuts the first. */
    void open(List<OutputTrack> ofPeriod, PackageSpec spec, CutRule rule, Consumer<TrackWriter> writers) {
        AlignedCuts cuts = new AlignedCuts(
                ofPeriod.size(), rule, index -> tracks.get(index).segmenter.cut());
        int videos = 0;
        for (OutputTrack track : ofPeriod) {
            int index = tracks.size();
            // Names go by place, so that they stay when the video's size changes.
            String id = track.type() == TrackType.VIDEO ? "video-" + ++videos : "audio-" + (index - videos + 1);
            Segmenter.Plan plan =
                    new Segmenter.Plan(id, offset, SegmentRange.WHOLE, origin -> cuts.of(index), partTarget, false);
            tracks.add(new Column(index, track, spec, plan, writers));
        }
    }

    /** Returns where the last row ends, in the segments' time. */
    long end() {
        return end;
    }

    private void endRowIfWhole() {
        if (tracks.stream().allMatch(track -> track.ended)) {
            addRow();
            discard();
            partsAdded = false;
            nextParts.forEach(Runnable::run);
            nextParts.clear();
        }
    }

    private void addRow() {
        Column leader = tracks.get(0);
        if (leader.cell == null) {
            return;
        }
        Segment first = leader.cell.segment();
        Rational clock = leader.timeline.timeBase();
        long start = clock.toMicros(first.start());
        long duration = clock.toMicros(first.duration());
        // The last moment of a period may have no audio, and is not worth a gap.
        if (!partsAdded && duration < Time.SECOND / 2 && tracks.stream().anyMatch(track -> track.cell == null)) {
            return;
        }
        List<SegmentBacklog.Rendition> renditions = tracks.stream()
                .map(track -> new SegmentBacklog.Rendition(track.timeline, track.init))
                .toList();
        List<SegmentBacklog.TrackSegment> cells =
                tracks.stream().map(track -> track.take(start, duration)).toList();
        end = clock.toMicros(first.end());
        backlog.addRow(serial -> new SegmentBacklog.Row(
                serial,
                renditions,
                cells,
                wallClockAtZero + start,
                leader.independent,
                targetDuration.getAsInt(),
                partTarget));
    }

    /** Lets go of the segments that are in no row. */
    void discard() {
        for (Column track : tracks) {
            Optional.ofNullable(track.cell).ifPresent(SegmentBacklog.TrackSegment::close);
            track.cell = null;
            track.ended = false;
        }
    }

    private static ByteBuffer copy(ByteBuffer lent) {
        return ByteBuffer.allocate(lent.remaining()).put(lent).flip();
    }

    private final class Column implements Segmenter.Listener {
        private final int index;
        private final Segmenter segmenter;
        private final TrackTimeline timeline;
        private @Nullable ByteBuffer init;
        private SegmentBacklog.@Nullable TrackSegment cell;
        private boolean independent;
        private boolean ended;

        Column(int index, OutputTrack track, PackageSpec spec, Segmenter.Plan plan, Consumer<TrackWriter> writers) {
            this.index = index;
            segmenter = new Segmenter(track, spec, plan, this);
            writers.accept(segmenter);
            int source = track.type() == TrackType.VIDEO ? 0 : index + 1;
            timeline = TrackTimeline.of(plan.id(), source, track, segmenter.timeBase(), List.of(), List.of());
        }

        @Override
        public void init(ByteBuffer bytes) {
            init = copy(bytes);
        }

        @Override
        public void part(ByteBuffer bytes, long duration, boolean partIndependent) {
            if (ended) {
                ByteBuffer kept = copy(bytes);
                nextParts.add(() -> part(kept, duration, partIndependent));
            } else {
                partsAdded = true;
                backlog.addPart(index, bytes, duration, partIndependent);
            }
        }

        @Override
        public void segment(Segmenter.Cut cut, ByteBuffer bytes) {
            cell = new SegmentBacklog.TrackSegment(cut.segment(), Payload.spooled(Payload.Content.of(bytes)));
            independent = cut.independent();
            ended = true;
            endRowIfWhole();
        }

        @Override
        public void gap() {
            ended = true;
            endRowIfWhole();
        }

        /** Gives up its segment, or else returns a gap at these times. */
        SegmentBacklog.TrackSegment take(long start, long duration) {
            SegmentBacklog.TrackSegment taken = cell;
            cell = null;
            if (taken != null) {
                return taken;
            }
            Rational clock = timeline.timeBase();
            return new SegmentBacklog.TrackSegment(
                    new Segment(clock.fromMicros(start), Math.max(1, clock.fromMicros(duration)), 0), null);
        }
    }
}
