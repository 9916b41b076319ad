package io.camelmedia.internal.stream;

import io.camelmedia.api.InvalidMediaException;
import io.camelmedia.api.TrackType;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.Limits;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Joins the threads that make the tracks of one period to the one output. Encoders open on their first frame, so it holds early packets
 * until every track has described itself and shown where it starts.
 */
public final class TrackMerger implements AutoCloseable {
    /** Past this, a track that is described but silent is not waited for. */
    private static final long PATIENCE_BYTES = 16L << 20;

    private static final long MOST_HELD_BYTES = 256L << 20;
    private static final int PACKET_OVERHEAD_BYTES = 512;
    /** Enough for the priming of any audio encoder. Earlier audio would never be heard. */
    private static final long AUDIO_PRE_ROLL = 150 * Time.MILLISECOND;

    private final Period input;
    private final PeriodWriter output;
    private final String label;
    private final Limits limits;
    private final List<MergedTrack> slots = new ArrayList<>();
    private final Deque<HeldPacket> held = new ArrayDeque<>();
    private long heldBytes;
    private @Nullable LeadIn leadIn;

    private record HeldPacket(MergedTrack slot, Packet packet) {}

    /** Takes the period that the tracks are made from. */
    public TrackMerger(Period input, PeriodWriter output, String label, Limits limits) {
        this.input = input;
        this.output = output;
        this.label = label;
        this.limits = limits;
    }

    /** Adds a track. All are added before the first packet is read. */
    public synchronized TrackSink addTrack(TrackType type) {
        MergedTrack slot = new MergedTrack(slots.size(), type);
        slots.add(slot);
        return slot;
    }

    public synchronized int trackCount() {
        return slots.size();
    }

    private synchronized void accept(MergedTrack slot, Packet packet) {
        if (slot.firstDts == Time.NONE) {
            slot.firstDts = packet.decodeTime();
            slot.firstPts = packet.time();
        }
        if (leadIn != null) {
            pass(slot, packet, leadIn);
            return;
        }
        held.add(new HeldPacket(slot, packet));
        heldBytes += packet.size() + PACKET_OVERHEAD_BYTES;
        if (slots.stream().allMatch(MergedTrack::ready)) {
            open();
        } else if (heldBytes > MOST_HELD_BYTES) {
            throw new InvalidMediaException(
                    InvalidMediaException.Reason.UNSUPPORTED,
                    label + " has a track that starts long after the others; choose tracks with ffmpeg:select");
        }
    }

    private void open() {
        long shown = Math.min(0, earliest(TrackType.VIDEO, slot -> slot.firstPts));
        long audio = Math.max(shown - AUDIO_PRE_ROLL, earliest(TrackType.AUDIO, slot -> slot.firstDts));
        LeadIn lead =
                new LeadIn(shown, Math.min(Math.min(shown, audio), earliest(TrackType.VIDEO, slot -> slot.firstDts)));
        boolean ladder = input.tracks().stream()
                        .filter(track -> track.type() == TrackType.VIDEO)
                        .count()
                == 1;
        List<OutputTrack> tracks =
                slots.stream().map(slot -> Objects.requireNonNull(slot.track)).toList();
        output.begin(new Period(input.format(), tracks, ladder, input.start(), input.wallClock(), lead));
        leadIn = lead;
        for (HeldPacket next = held.poll(); next != null; next = held.poll()) {
            pass(next.slot, next.packet, lead);
        }
    }

    private long earliest(TrackType type, ToLongFunction<MergedTrack> time) {
        return slots.stream()
                .filter(slot -> slot.type == type && slot.firstDts != Time.NONE)
                .mapToLong(time)
                .min()
                .orElse(0);
    }

    private void pass(MergedTrack slot, Packet packet, LeadIn lead) {
        long time = packet.time();
        if (slot.type == TrackType.AUDIO && time < lead.firstDecoded()) {
            packet.close();
            return;
        }
        output.write(slot.index, packet);
        if (slot.type != TrackType.SUBTITLE) {
            // A filter graph can make media without end.
            limits.checkDuration(label, time);
        }
    }

    /** Returns the type of a track that has given nothing, if the period is of no use without it. */
    public synchronized Optional<TrackType> missing() {
        if (slots.stream().anyMatch(slot -> slot.type == TrackType.VIDEO && slot.firstDts == Time.NONE)) {
            return Optional.of(TrackType.VIDEO);
        }
        boolean silent = slots.stream().noneMatch(slot -> slot.type == TrackType.AUDIO && slot.firstDts != Time.NONE);
        return (silent && slots.get(0).type == TrackType.AUDIO)
                        || slots.stream().anyMatch(slot -> slot.track == null)
                ? Optional.of(TrackType.AUDIO)
                : Optional.empty();
    }

    /** Passes on whatever is still held and ends the period, once every track has ended. One that lacks a track never begins. */
    public synchronized void end() {
        if (leadIn == null && missing().isEmpty()) {
            open();
        }
        if (leadIn != null) {
            output.end();
        }
    }

    @Override
    public synchronized void close() {
        held.forEach(item -> item.packet.close());
        held.clear();
        slots.stream()
                .map(slot -> slot.track)
                .filter(Objects::nonNull)
                .forEach(track -> track.parameters().close());
    }

    private final class MergedTrack implements TrackSink {
        final int index;
        final TrackType type;

        @Nullable
        OutputTrack track;

        long firstDts = Time.NONE;
        long firstPts = Time.NONE;

        MergedTrack(int index, TrackType type) {
            this.index = index;
            this.type = type;
        }

        boolean ready() {
            return track != null && (firstDts != Time.NONE || type == TrackType.SUBTITLE || heldBytes > PATIENCE_BYTES);
        }

        @Override
        public void declare(OutputTrack declared) {
            synchronized (TrackMerger.this) {
                track = declared;
            }
        }

        @Override
        public void write(Packet packet) {
            accept(this, packet);
        }
    }
}
