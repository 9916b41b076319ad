package io.camelmedia.internal.output.packaging;

import io.camelmedia.api.TrackType;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.output.presentation.Segment;
import io.camelmedia.internal.output.presentation.TrackTimeline;
import io.camelmedia.internal.output.segments.AlignedCuts;
import io.camelmedia.internal.output.segments.SegmentRange;
import io.camelmedia.internal.output.segments.Segmenter;
import io.camelmedia.internal.output.sink.Payload;
import io.camelmedia.internal.stream.OutputTrack;
import io.camelmedia.internal.stream.Period;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/** Gathers the segments of one live period into rows, a segment of every track, and adds these and their parts to the backlog. */
final class RowCollector {
    private final List<Column> tracks = new ArrayList<>();
    private final long wallClockAtZero;
    private final long partTarget;
    private final IntSupplier targetDuration;
    private final Backlog backlog;

    /** Parts of the next row, which wait until every track has ended this one. */
    private final List<Runnable> nextParts = new ArrayList<>();

    private boolean partsAdded;
    private long end;

    /** Times are microseconds, and the offset is added to every timestamp. The target duration is in seconds. */
    RowCollector(
            Period period,
            long offset,
            long partTarget,
            AlignedCuts cuts,
            IntSupplier targetDuration,
            Backlog backlog) {
        this.partTarget = partTarget;
        this.targetDuration = targetDuration;
        this.backlog = backlog;
        wallClockAtZero = period.wallClock() - offset;
        end = offset;
        int videos = 0;
        for (OutputTrack track : period.tracks()) {
            int index = tracks.size();
            // Names go by place, so that they stay when the video's size changes.
            String id = track.type() == TrackType.VIDEO ? "video-" + ++videos : "audio-" + (index - videos + 1);
            tracks.add(new Column(
                    index,
                    track,
                    new Segmenter.Plan(id, offset, SegmentRange.WHOLE, origin -> cuts.of(index), partTarget, false)));
        }
        backlog.breakOff();
    }

    List<? extends Publication.Track> tracks() {
        return tracks;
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
        Rational clock = leader.timeline().timeBase();
        long start = clock.toMicros(first.start());
        long duration = clock.toMicros(first.duration());
        // The last moment of a period may have no audio, and is not worth a gap.
        if (!partsAdded && duration < Time.SECOND / 2 && tracks.stream().anyMatch(track -> track.cell == null)) {
            return;
        }
        List<Backlog.Rendition> renditions = tracks.stream()
                .map(track -> new Backlog.Rendition(track.timeline(), track.init))
                .toList();
        List<Backlog.Cell> cells =
                tracks.stream().map(track -> track.take(start, duration)).toList();
        end = clock.toMicros(first.end());
        backlog.addRow(serial -> new Backlog.Row(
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
            Optional.ofNullable(track.cell).ifPresent(Backlog.Cell::close);
            track.cell = null;
            track.ended = false;
        }
    }

    private static ByteBuffer copy(ByteBuffer lent) {
        return ByteBuffer.allocate(lent.remaining()).put(lent).flip();
    }

    private final class Column implements Publication.Track {
        private final int index;
        private final OutputTrack track;
        private final Segmenter.Plan plan;
        private @Nullable TrackTimeline timeline;
        private @Nullable ByteBuffer init;
        private Backlog.@Nullable Cell cell;
        private boolean independent;
        private boolean ended;

        Column(int index, OutputTrack track, Segmenter.Plan plan) {
            this.index = index;
            this.track = track;
            this.plan = plan;
        }

        @Override
        public Segmenter.Plan plan() {
            return plan;
        }

        @Override
        public void begin(Rational timeBase) {
            int source = track.type() == TrackType.VIDEO ? 0 : index + 1;
            timeline = TrackTimeline.of(plan.id(), source, track, timeBase, List.of(), List.of());
        }

        TrackTimeline timeline() {
            return Objects.requireNonNull(timeline);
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
            cell = new Backlog.Cell(cut.segment(), Payload.spooled(Payload.Content.of(bytes)));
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
        Backlog.Cell take(long start, long duration) {
            Backlog.Cell taken = cell;
            cell = null;
            if (taken != null) {
                return taken;
            }
            Rational clock = timeline().timeBase();
            return new Backlog.Cell(
                    new Segment(clock.fromMicros(start), Math.max(1, clock.fromMicros(duration)), 0), null);
        }
    }
}
