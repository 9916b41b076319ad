package io.camelmedia.internal.source.live;

import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.av.Uncompressed;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.stream.clock.FrameRateEstimator;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The first packets of a period, held until they show which tracks it has and at what frame rate. */
final class StartBuffer implements AutoCloseable {
    private static final long ENOUGH = 600 * Time.MILLISECOND;
    /** How long a track that has not shown itself is waited for. */
    private static final long PATIENCE = 1500 * Time.MILLISECOND;

    private static final long MOST_BYTES = 64L << 20;
    private static final int MOST_PACKETS = 8192;
    private static final Rational USUAL_FRAME_RATE = new Rational(25, 1);

    private final List<HeldPacket> held = new ArrayList<>();
    private @Nullable HeldPacket keyframe;
    private long bytes;

    /** A packet, and when it is decoded. */
    record HeldPacket(IncomingTrack track, int version, Packet packet, long time) {}

    /** Takes over a packet. */
    void add(IncomingTrack track, Packet packet) {
        HeldPacket item = new HeldPacket(track, track.version(), packet, packet.decodeTime());
        if (keyframe != null && keyframe.version != keyframe.track.version()) {
            close();
        }
        if (track.video() && !packet.keyframe() && held.stream().noneMatch(other -> other.track.equals(track))) {
            packet.close();
            return;
        }
        keyframe = keyframe == null && track.video() ? item : keyframe;
        held.add(item);
        bytes += packet.size();
        while (keyframe == null && (item.time - held.get(0).time > 2 * PATIENCE || held.size() > MOST_PACKETS)) {
            try (Packet oldest = held.remove(0).packet) {
                bytes -= oldest.size();
            }
        }
    }

    boolean isEmpty() {
        return held.isEmpty();
    }

    boolean hasVideo() {
        return keyframe != null;
    }

    /** Returns the packet that the period begins with. */
    HeldPacket first() {
        return keyframe != null ? keyframe : held.get(0);
    }

    /** Returns how much media is held. */
    long span() {
        return held.isEmpty() ? 0 : held.get(held.size() - 1).time - first().time;
    }

    /** Returns whether waiting would tell no more, given how many audio tracks are expected. */
    boolean ready(IntSupplier audioTracks) {
        if (keyframe == null) {
            return span() >= PATIENCE;
        }
        return span() >= PATIENCE
                || bytes > MOST_BYTES
                || held.size() > MOST_PACKETS
                || (span() >= ENOUGH && audioTracks().size() >= audioTracks.getAsInt());
    }

    List<IncomingTrack> audioTracks() {
        return tracks().filter(track -> !track.video()).toList();
    }

    /** Returns each video track with its frame rate, the leader first. */
    Map<IncomingTrack, Rational> videoTracks() {
        Map<IncomingTrack, Rational> videoTracks = new LinkedHashMap<>();
        Stream.concat(Stream.of(first().track), tracks())
                .filter(IncomingTrack::video)
                .forEach(track -> videoTracks.put(track, frameRate(track)));
        return videoTracks;
    }

    private Stream<IncomingTrack> tracks() {
        return held.stream()
                .map(HeldPacket::track)
                .distinct()
                .sorted(Comparator.comparingInt(track -> track.declared().index()));
    }

    private Rational frameRate(IncomingTrack track) {
        // Such a source knows its rate, and may leave out the frames that do not change.
        if (track.parameters().codec().equals(Uncompressed.VIDEO)
                && track.parameters().frameRate().isPresent()) {
            return FrameRateEstimator.frameRate(
                    List.of(), track.parameters().frameRate().get(), false);
        }
        List<Long> times = held.stream()
                .filter(item -> item.track.equals(track))
                .map(HeldPacket::time)
                .toList();
        return FrameRateEstimator.frameRate(
                times,
                track.parameters().frameRate().orElse(USUAL_FRAME_RATE),
                track.parameters().interlaced());
    }

    /** Hands over every packet that is still of its track's format, the first one first. */
    void drain(BiConsumer<IncomingTrack, Packet> out) {
        HeldPacket first = first();
        held.remove(first);
        held.add(0, first);
        while (!held.isEmpty()) {
            HeldPacket item = held.remove(0);
            if (item.version == item.track.version()) {
                out.accept(item.track, item.packet);
            } else {
                item.packet.close();
            }
        }
        close();
    }

    @Override
    public void close() {
        held.forEach(item -> item.packet.close());
        held.clear();
        keyframe = null;
        bytes = 0;
    }
}
