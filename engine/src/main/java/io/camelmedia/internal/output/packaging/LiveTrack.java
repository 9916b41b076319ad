package io.camelmedia.internal.output.packaging;

import io.camelmedia.api.TrackType;
import io.camelmedia.internal.av.Muxer;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.output.presentation.PackageSpec;
import io.camelmedia.internal.output.presentation.Segment;
import io.camelmedia.internal.output.presentation.SegmentFormat;
import io.camelmedia.internal.output.presentation.TrackTimeline;
import io.camelmedia.internal.output.sink.Payload;
import io.camelmedia.internal.stream.OutputTrack;
import io.camelmedia.internal.stream.clock.MonotonicDts;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Muxes one track of a take in memory, in parts if need be. The newest packet always waits, since the next tells its duration. */
final class LiveTrack implements AutoCloseable {
    private final OutputTrack track;
    private final Muxer muxer;
    private final Rational timeBase;
    private final long offset;
    private final SegmentFormat format;
    private final MonotonicDts times = new MonotonicDts();
    private final List<byte[]> chunks = new ArrayList<>();

    private byte @Nullable [] header;
    private @Nullable Packet waiting;
    private long start = Time.NONE;
    private long end;
    private long partStart = Time.NONE;
    private long partEnd;
    private boolean partIndependent;
    private long bytes;
    /** How long after it is decoded a keyframe is shown. */
    private long lag;

    /** Some muxed packets: a partial segment. */
    record Chunk(ByteBuffer bytes, long duration, boolean independent) {}

    /** Takes the microseconds to add to every timestamp. */
    LiveTrack(OutputTrack track, PackageSpec spec, long offset) {
        this.track = track;
        format = spec.segmentFormat();
        muxer = SegmentMuxer.open(track, spec);
        timeBase = muxer.timeBase(0);
        this.offset = timeBase.fromMicros(offset);
    }

    boolean video() {
        return track.type() == TrackType.VIDEO;
    }

    /** Takes over a packet, which stays open until the next. A cut or a part that is made now ends before it. */
    void place(Packet packet) {
        packet.rescale(timeBase);
        packet.shift(offset);
        times.enforce(packet);
        try (Packet previous = waiting) {
            waiting = packet;
            if (previous != null) {
                previous.setDuration(packet.dts() - previous.dts());
                mux(previous);
            }
        }
        start = start == Time.NONE ? packet.pts() : start;
        lag = packet.keyframe() ? packet.pts() - packet.dts() : lag;
    }

    /** Muxes the packet that waits, at the end of the take. */
    void drain() {
        try (Packet last = waiting) {
            waiting = null;
            if (last != null) {
                mux(last);
            }
        }
    }

    private void mux(Packet packet) {
        if (partStart == Time.NONE) {
            partStart = packet.dts();
            partIndependent = packet.keyframe();
            if (format == SegmentFormat.TS) {
                muxer.setOption("mpegts_flags", "+resend_headers");
            }
        }
        partEnd = packet.dts() + Math.max(1, packet.duration());
        end = Math.max(end, packet.pts() + Math.max(1, packet.duration()));
        bytes += packet.size();
        Segmenter.checkSize(track.source().codec(), bytes);
        muxer.write(0, packet);
    }

    /** Returns whether the packet that waits would make the part longer than this many microseconds. */
    boolean partFull(long longest) {
        return waiting != null
                && partStart != Time.NONE
                && timeBase.toMicros(waiting.dts() + waiting.duration() - partStart) > longest;
    }

    /** Ends the part, and returns it unless it is empty. */
    Optional<Chunk> endPart() {
        if (partStart == Time.NONE) {
            return Optional.empty();
        }
        if (header == null && format == SegmentFormat.CMAF) {
            header = flush();
        }
        byte[] part = flush();
        chunks.add(part);
        Chunk chunk = new Chunk(ByteBuffer.wrap(part), timeBase.toMicros(partEnd - partStart), partIndependent);
        partStart = Time.NONE;
        return Optional.of(chunk);
    }

    private byte[] flush() {
        byte[] flushed = new byte[muxer.flush()];
        muxer.take().get(flushed);
        return flushed;
    }

    /** Ends the segment, whose last part has been ended. It returns nothing if the segment is empty. */
    Optional<Backlog.Cell> cut() {
        if (chunks.isEmpty()) {
            return Optional.empty();
        }
        // Between keyframes the packet that waits need not be the next to be shown.
        long until = waiting == null ? end : waiting.keyframe() ? waiting.pts() : waiting.dts() + lag;
        int size = chunks.stream().mapToInt(chunk -> chunk.length).sum();
        Payload payload = Payload.spooled(
                new Payload.Content(size, out -> chunks.forEach(chunk -> out.accept(ByteBuffer.wrap(chunk)))));
        Segment segment = new Segment(start, Math.max(1, until - start), size);
        chunks.clear();
        bytes = 0;
        start = segment.end();
        return Optional.of(new Backlog.Cell(segment, payload));
    }

    /** Returns a stand-in for a segment that the track has no packets for. Times are microseconds. */
    Backlog.Cell gap(long from, long duration) {
        return new Backlog.Cell(
                new Segment(timeBase.fromMicros(from), Math.max(1, timeBase.fromMicros(duration)), 0), null);
    }

    Rational timeBase() {
        return timeBase;
    }

    Backlog.Rendition rendition(String id, int source) {
        return new Backlog.Rendition(
                TrackTimeline.of(id, source, track, timeBase, List.of(), List.of()),
                header == null ? null : ByteBuffer.wrap(header));
    }

    @Override
    public void close() {
        if (waiting != null) {
            waiting.close();
        }
        muxer.close();
    }
}
