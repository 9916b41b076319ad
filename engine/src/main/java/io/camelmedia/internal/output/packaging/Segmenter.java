package io.camelmedia.internal.output.packaging;

import io.camelmedia.api.InvalidMediaException;
import io.camelmedia.api.TrackType;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.output.presentation.PackageSpec;
import io.camelmedia.internal.output.presentation.Segment;
import io.camelmedia.internal.output.presentation.TrackTimeline;
import io.camelmedia.internal.output.segments.SegmentRange;
import io.camelmedia.internal.stream.OutputTrack;
import io.camelmedia.internal.stream.Span;
import io.camelmedia.internal.stream.clock.MonotonicDts;
import io.camelmedia.internal.stream.clock.SegmentGrid;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;

/**
 * Cuts one video or audio track into segments. A cut is made only once enough follows it, so the end of a track never
 * becomes a sliver.
 */
final class Segmenter implements TrackWriter {
    private static final long LARGEST_SEGMENT_BYTES = 512L << 20;

    private final String id;
    private final OutputTrack track;
    private final SegmentMuxer muxer;
    private final Rational timeBase;
    private final long offset;
    private final SegmentRange sequel;
    private final Consumer<StoredSegment> listener;
    private final SegmentGrid cutter;
    private final MonotonicDts times = new MonotonicDts();
    private final List<Segment> segments = new ArrayList<>();
    /** Packets not yet muxed. The newest always waits, since the next one tells its duration. */
    private final Deque<Packet> waiting = new ArrayDeque<>();

    private long start = Time.NONE;
    private long end = Time.NONE;
    private long pendingCut = Time.NONE;
    private long bytes;
    private int reportedKeyframes;

    /**
     * Opens the track's muxer.
     *
     * @param offset microseconds to add to every timestamp
     */
    Segmenter(
            String id,
            OutputTrack track,
            PackageSpec spec,
            long offset,
            SegmentRange sequel,
            Publisher publisher,
            Consumer<StoredSegment> listener) {
        this.sequel = sequel;
        this.listener = listener;
        this.id = id;
        this.track = track;
        muxer = new SegmentMuxer(id, track, spec, sequel.before(), publisher);
        timeBase = muxer.timeBase();
        this.offset = timeBase.fromMicros(offset);
        cutter = new SegmentGrid(spec.segmentDuration());
        if (sequel.before() > 0) {
            cutter.startsSegment(timeBase.toMicros(timeBase.fromMicros(sequel.first()) + this.offset));
        }
    }

    @Override
    public void write(Packet packet) {
        Packet previous = waiting.peekLast();
        waiting.add(packet);
        packet.rescale(timeBase);
        packet.shift(offset);
        times.enforce(packet);
        if (previous != null) {
            previous.setDuration(packet.dts() - previous.dts());
        }
        long pts = packet.pts();
        end = Math.max(end, pts + Math.max(1, packet.duration()));
        boolean entry = packet.keyframe() || track.type() == TrackType.AUDIO;
        if (entry && cutter.startsSegment(timeBase.toMicros(pts))) {
            cutIfPending();
            muxAllBut(1);
            if (start == Time.NONE) {
                start = pts;
            } else {
                pendingCut = pts;
            }
        }
        if (pendingCut != Time.NONE && timeBase.toMicros(pts - pendingCut) >= cutter.shortestTail()) {
            cutIfPending();
        }
        if (pendingCut == Time.NONE) {
            muxAllBut(1);
        }
        bytes += packet.size();
        checkSize(id, bytes);
    }

    static void checkSize(String id, long bytes) {
        if (bytes > LARGEST_SEGMENT_BYTES) {
            throw new InvalidMediaException(
                    InvalidMediaException.Reason.UNSUPPORTED,
                    "A segment of " + id + " would be over " + (LARGEST_SEGMENT_BYTES >> 20)
                            + " MB; lower segmentDuration, or add keyframes with ffmpeg:transcode");
        }
    }

    private void cutIfPending() {
        if (pendingCut != Time.NONE) {
            Span span = new Span(timeBase.toMicros(start - offset), timeBase.toMicros(pendingCut - offset));
            CompletionStage<?> upload = cut(pendingCut);
            StoredSegment stored = new StoredSegment(
                    id,
                    sequel.before() + segments.size(),
                    span,
                    segments.get(segments.size() - 1),
                    muxer.keyframes(reportedKeyframes));
            reportedKeyframes += stored.keyframes().size();
            upload.thenRun(() -> listener.accept(stored));
            pendingCut = Time.NONE;
        }
    }

    private CompletionStage<?> cut(long at) {
        Publisher.Sent sent = muxer.cut();
        segments.add(new Segment(start, at - start, sent.bytes()));
        start = at;
        bytes = 0;
        return sent.stored();
    }

    private void muxAllBut(int keep) {
        while (waiting.size() > keep) {
            try (Packet packet = waiting.remove()) {
                muxer.write(packet);
            }
        }
    }

    @Override
    public Optional<TrackTimeline> finish(long othersEnd) {
        if (start == Time.NONE) {
            return Optional.empty();
        }
        if (sequel.until() != Time.NEVER) {
            cutIfPending();
            end = timeBase.fromMicros(sequel.until()) + offset;
        }
        muxAllBut(0);
        cut(end);
        return Optional.of(TrackTimeline.of(
                id, track.source().index(), track, timeBase, List.copyOf(segments), muxer.keyframes(0)));
    }

    @Override
    public void close() {
        waiting.forEach(Packet::close);
        waiting.clear();
        muxer.close();
    }
}
