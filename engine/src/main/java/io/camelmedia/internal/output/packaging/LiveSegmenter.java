package io.camelmedia.internal.output.packaging;

import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.output.presentation.LiveSpec;
import io.camelmedia.internal.output.presentation.PackageSpec;
import io.camelmedia.internal.output.presentation.Segment;
import io.camelmedia.internal.output.segments.TargetDurationCuts;
import io.camelmedia.internal.stream.Period;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/** Cuts one take into rows: a segment of every track, cut where the first track's is. It must get the tracks interleaved. */
final class LiveSegmenter implements AutoCloseable {
    private static final long TOLERANCE = 2 * Time.MILLISECOND;
    /** How long after a cut a track that has no place to make it is cut anyway. */
    private static final long PATIENCE = Time.SECOND;

    private final TargetDurationCuts cutter;
    private final Backlog backlog;
    private final List<LiveTrack> tracks = new ArrayList<>();
    private final long wallClockAtZero;
    private final long frameDuration;
    private final long partTarget;
    /** The segments of the row that is being closed, which wait for those of the other tracks. */
    private final Map<Integer, Optional<Backlog.Cell>> closing = new HashMap<>();
    /** Parts of the row after it. */
    private final List<Runnable> nextParts = new ArrayList<>();

    private long cutTime;
    private long cutDts;
    private boolean cutAtKeyframe = true;
    private boolean independent = true;
    private boolean announced;
    private long end;

    /** Takes the microseconds to add to every timestamp. */
    LiveSegmenter(
            Period take, PackageSpec spec, LiveSpec live, TargetDurationCuts cutter, Backlog backlog, long offset) {

        this.cutter = cutter;
        this.backlog = backlog;
        wallClockAtZero = take.wallClock() - offset;
        end = offset;
        Rational rate = take.tracks().get(0).frameRate();
        frameDuration = rate == null ? 20 * Time.MILLISECOND : rate.inverse().toMicros(1);
        // A whole number of frames, with room for timestamps that were rounded to milliseconds.
        partTarget = live.partDuration() == 0
                ? 0
                : -Math.floorDiv(TOLERANCE - live.partDuration(), frameDuration) * frameDuration + TOLERANCE;
        try {
            take.tracks().forEach(track -> tracks.add(new LiveTrack(track, spec, offset)));
        } catch (RuntimeException e) {
            close();
            throw e;
        }
        cutter.restart();
        backlog.breakOff();
    }

    /** Takes over a packet. */
    void write(int index, Packet packet) {
        LiveTrack track = tracks.get(index);
        track.place(packet);
        if (index == 0) {
            lead(packet);
        } else if (!closing.isEmpty() && !closing.containsKey(index) && follows(packet)) {
            cut(index);
        }
        if (partTarget > 0 && track.partFull(partTarget)) {
            endPart(index);
        }
    }

    private void lead(Packet packet) {
        boolean cuts = cutter.cuts(packet.decodeTime(), packet.keyframe(), frameDuration);
        if (!closing.isEmpty() && (cuts || packet.decodeTime() - cutTime > PATIENCE)) {
            cutTheRest();
        }
        if (cuts) {
            cutTime = packet.time();
            cutDts = packet.decodeTime();
            cutAtKeyframe = packet.keyframe();
            cut(0);
        }
    }

    private boolean follows(Packet packet) {
        if (!cutAtKeyframe) {
            return packet.decodeTime() >= cutDts - TOLERANCE;
        }
        return packet.keyframe() && packet.time() >= cutTime - TOLERANCE;
    }

    private void endPart(int index) {
        tracks.get(index).endPart().filter(chunk -> partTarget > 0).ifPresent(chunk -> {
            Runnable announce = () -> {
                announced = true;
                backlog.addPart(index, chunk);
            };
            if (closing.containsKey(index)) {
                nextParts.add(announce);
            } else {
                announce.run();
            }
        });
    }

    private void cutTheRest() {
        IntStream.range(0, tracks.size())
                .filter(index -> !closing.containsKey(index))
                .boxed()
                .toList()
                .forEach(this::cut);
    }

    private void cut(int index) {
        endPart(index);
        closing.put(index, tracks.get(index).cut());
        if (closing.size() == tracks.size()) {
            closeRow();
            closing.clear();
            independent = cutAtKeyframe;
            announced = false;
            nextParts.forEach(Runnable::run);
            nextParts.clear();
        }
    }

    private void closeRow() {
        Segment leader = Objects.requireNonNull(closing.get(0))
                .map(Backlog.Cell::segment)
                .orElse(null);
        Rational clock = tracks.get(0).timeBase();
        boolean whole = closing.values().stream().allMatch(Optional::isPresent);
        // The last moment of a take may have no sound, and is not worth a gap.
        if (leader == null || (!whole && !announced && clock.toMicros(leader.duration()) < Time.SECOND / 2)) {
            closeCells();
            return;
        }
        long start = clock.toMicros(leader.start());
        List<Backlog.Cell> cells = new ArrayList<>();
        List<Backlog.Rendition> renditions = new ArrayList<>();
        int videos = (int) tracks.stream().filter(LiveTrack::video).count();
        for (int i = 0; i < tracks.size(); i++) {
            LiveTrack track = tracks.get(i);
            cells.add(Objects.requireNonNull(closing.get(i))
                    .orElseGet(() -> track.gap(start, clock.toMicros(leader.duration()))));
            // Names go by place, so that they stay when the picture's size changes.
            renditions.add(
                    track.video()
                            ? track.rendition("video-" + (i + 1), 0)
                            : track.rendition("audio-" + (i - videos + 1), i + 1));
        }
        end = clock.toMicros(leader.end());
        backlog.addRow(serial -> new Backlog.Row(
                serial, renditions, cells, wallClockAtZero + start, independent, cutter.target(), partTarget));
    }

    private void closeCells() {
        closing.values().forEach(cell -> cell.ifPresent(Backlog.Cell::close));
    }

    /** Closes the last row, and returns where it ends. */
    long finish() {
        if (!closing.isEmpty()) {
            cutTheRest();
        }
        tracks.forEach(LiveTrack::drain);
        cutTheRest();
        return end;
    }

    @Override
    public void close() {
        closeCells();
        tracks.forEach(LiveTrack::close);
    }
}
