package io.camelmedia.internal.source.manifest;

import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.av.PacketReader;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The packets of one segment in the order of their times. An MP4 fragment stores each track whole, one after another. */
final class SegmentPackets implements AutoCloseable {
    private final Map<Integer, Deque<Packet>> tracks = new TreeMap<>();

    /** Reads a segment to its end. */
    void fill(PacketReader segment) {
        // A transport stream is in order already, and its clock may wrap.
        boolean ordered = segment.container().format().equals("mpegts");
        for (Packet packet = segment.read(); packet != null; packet = segment.read()) {
            tracks.computeIfAbsent(ordered ? 0 : packet.stream(), absent -> new ArrayDeque<>())
                    .add(packet);
        }
    }

    /** Returns the next packet, which the caller owns, or null if none is left. */
    @Nullable
    Packet poll() {
        return tracks.values().stream()
                .filter(track -> !track.isEmpty())
                .min(Comparator.comparingLong(track -> track.element().decodeTime()))
                .map(Deque::remove)
                .orElse(null);
    }

    @Override
    public void close() {
        tracks.values().forEach(track -> track.forEach(Packet::close));
        tracks.clear();
    }
}
