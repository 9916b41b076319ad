package io.camelmedia.internal.output.segments;

import io.camelmedia.api.InvalidMediaException;
import io.camelmedia.api.TrackType;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.output.presentation.IFrame;
import io.camelmedia.internal.output.presentation.PackageSpec;
import io.camelmedia.internal.output.presentation.Segment;
import io.camelmedia.internal.stream.OutputTrack;
import io.camelmedia.internal.stream.TrackRange;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.LongFunction;

/**
 * Cuts one video or audio track of a period into segments where its {@link CutRule} says, and these into parts if it is
 * asked to. One thread at a time may call it, and its listener is called on that thread.
 */
public final class Segmenter implements TrackWriter {
    private static final long LARGEST_SEGMENT_BYTES = 512L << 20;

    /** Video of nothing but keyframes would otherwise have them all indexed. */
    private static final long CLOSEST_INDEXED = 900 * Time.MILLISECOND;

    private final Plan plan;
    private final Listener listener;
    private final SegmentMuxer muxer;
    private final CutRule rule;
    private final Rational timeBase;
    private final long offset;
    private final boolean audio;

    /** Packets not yet muxed. The newest always waits, since the next one tells its duration. */
    private final Deque<Packet> waiting = new ArrayDeque<>();

    private final List<IFrame> keyframes = new ArrayList<>();
    private int number;
    private long bytes;
    private boolean begun;
    private boolean independent;
    private boolean partIndependent;

    // These times are ticks.
    private long start = Time.NONE;
    private long end = Time.NONE;
    private long pendingCut = Time.NONE;
    private long lastIndexed;
    private long partStart = Time.NONE;
    private long partEnd;

    /** How long after it is decoded a keyframe is shown. */
    private long lag;

    /**
     * How a track is cut. Times are microseconds.
     *
     * @param id its rendition's
     * @param offset what is added to every timestamp
     * @param rule makes the rule, given when the track's very first segment begins if that is not in the range
     * @param partTarget the longest that a low-latency part may be, or 0 for no parts
     * @param indexed whether keyframes are stored so that an I-frame playlist can point at them; not with parts
     */
    public record Plan(
            String id, long offset, SegmentRange range, LongFunction<CutRule> rule, long partTarget, boolean indexed) {}

    /**
     * A finished segment.
     *
     * @param number from 1
     * @param segment its times in the track's ticks, and its size
     * @param span the same times as the packets had them
     * @param independent whether it begins with a keyframe
     * @param last whether it ends with the packets, and not at a cut
     */
    public record Cut(
            int number, Segment segment, TrackRange span, List<IFrame> keyframes, boolean independent, boolean last) {
        /** Returns the same with the size that it is stored with. */
        public Cut withSize(long bytes) {
            return new Cut(
                    number,
                    new Segment(segment.start(), segment.duration(), bytes),
                    span,
                    keyframes,
                    independent,
                    last);
        }
    }

    /** Takes what is made, in order. The bytes are lent until each call returns. */
    public interface Listener {
        void init(ByteBuffer bytes);

        /** Takes the next part of the segment that is being made, whose duration is in microseconds. */
        default void part(ByteBuffer bytes, long duration, boolean independent) {}

        void segment(Cut cut, ByteBuffer bytes);

        /** Is called in place of {@link #segment} where the track has no packets. */
        default void gap() {}
    }

    /** Opens the track's muxer. */
    public Segmenter(OutputTrack track, PackageSpec spec, Plan plan, Listener listener) {
        this.plan = plan;
        this.listener = listener;
        audio = track.type() == TrackType.AUDIO;
        number = plan.range.before() + 1;
        muxer = SegmentMuxer.of(track, spec, plan.range.before(), listener::init);
        timeBase = muxer.timeBase(0);
        offset = timeBase.fromMicros(plan.offset);
        rule = plan.rule.apply(number == 1 ? Time.NONE : timeBase.toMicros(ticks(plan.range.first())));
    }

    /** Returns the clock of the segments' times. */
    public Rational timeBase() {
        return timeBase;
    }

    private long ticks(long packetTime) {
        return timeBase.fromMicros(packetTime) + offset;
    }

    @Override
    public void write(Packet packet) {
        Packet previous = waiting.peekLast();
        waiting.add(packet);
        muxer.retime(0, packet, offset);
        long pts = packet.pts();
        long dts = packet.dts();
        long duration = packet.duration();
        boolean keyframe = packet.keyframe();
        if (previous != null) {
            previous.setDuration(dts - previous.dts());
        }
        extend(pts, dts, duration, keyframe || audio);
        if (rule.cutsBefore(timeBase.toMicros(pts), timeBase.toMicros(dts), keyframe)) {
            cut();
        }
        if (pendingCut != Time.NONE && timeBase.toMicros(pts - pendingCut) >= rule.shortestTail()) {
            cutIfPending();
        }
        if (pendingCut == Time.NONE) {
            muxAllBut(1);
        }
        if (partStart != Time.NONE && timeBase.toMicros(dts + duration - partStart) > plan.partTarget) {
            endPart();
        }
        bytes += packet.size();
        if (bytes > LARGEST_SEGMENT_BYTES) {
            throw new InvalidMediaException(
                    InvalidMediaException.Reason.UNSUPPORTED,
                    "A segment of " + plan.id + " would be over " + (LARGEST_SEGMENT_BYTES >> 20)
                            + " MB; lower segmentDuration, or add keyframes with ffmpeg:transcode");
        }
    }

    private void extend(long pts, long dts, long duration, boolean randomAccess) {
        // What comes before the first keyframe is never shown.
        if (!begun && (randomAccess || start == Time.NONE)) {
            start = pts;
            begun = randomAccess;
        }
        end = Math.max(end, pts + Math.max(1, duration));
        lag = randomAccess ? pts - dts : lag;
    }

    /** Ends the segment before the newest packet, once the rule's shortest tail has followed. */
    public void cut() {
        cutIfPending();
        muxAllBut(1);
        if (muxer.isEmpty()) {
            listener.gap();
            return;
        }
        // Between keyframes the newest packet need not be the next to be shown.
        Packet next = waiting.getLast();
        pendingCut = next.dts() + lag;
        begun = true;
        if (rule.shortestTail() == 0) {
            cutIfPending();
        }
    }

    private void cutIfPending() {
        if (pendingCut != Time.NONE) {
            endSegment(pendingCut, false);
            pendingCut = Time.NONE;
        }
    }

    private void muxAllBut(int keep) {
        while (waiting.size() > keep) {
            try (Packet packet = waiting.remove()) {
                mux(packet);
            }
        }
    }

    private void mux(Packet packet) {
        boolean first = muxer.isEmpty();
        independent = first ? packet.keyframe() : independent;
        if (plan.partTarget > 0) {
            if (partStart == Time.NONE) {
                partStart = packet.dts();
                partIndependent = packet.keyframe();
            }
            partEnd = packet.dts() + Math.max(1, packet.duration());
        }
        if (plan.indexed
                && packet.keyframe()
                && (first || timeBase.toMicros(packet.pts() - lastIndexed) >= CLOSEST_INDEXED)) {
            lastIndexed = packet.pts();
            ByteBuffer fragment = muxer.writeAlone(0, packet);
            keyframes.add(new IFrame(lastIndexed, number, fragment.position(), fragment.remaining()));
        } else {
            muxer.write(0, packet);
        }
    }

    private void endPart() {
        if (partStart != Time.NONE) {
            listener.part(muxer.endFragment(), timeBase.toMicros(partEnd - partStart), partIndependent);
            partStart = Time.NONE;
        }
    }

    private void endSegment(long at, boolean last) {
        endPart();
        ByteBuffer content = muxer.cut();
        Segment segment = new Segment(start, Math.max(1, at - start), content.remaining());
        TrackRange span = new TrackRange(timeBase.toMicros(start - offset), timeBase.toMicros(segment.end() - offset));
        listener.segment(new Cut(number++, segment, span, List.copyOf(keyframes), independent, last), content);
        keyframes.clear();
        start = segment.end();
        bytes = 0;
    }

    /** Makes the last segment. */
    @Override
    public void finish() {
        rule.end();
        if (plan.range.until() != Time.NEVER) {
            cutIfPending();
            end = ticks(plan.range.until());
        }
        muxAllBut(0);
        if (begun) {
            endSegment(end, true);
        } else {
            listener.gap();
        }
    }

    @Override
    public void close() {
        waiting.forEach(Packet::close);
        waiting.clear();
        muxer.close();
    }
}
