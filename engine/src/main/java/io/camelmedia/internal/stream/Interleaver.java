package io.camelmedia.internal.stream;

import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.base.Time;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Puts the packets of several tracks in the order of their times, with the first track ahead of the others wherever it
 * has a keyframe. It waits for a track that is behind, but not for long.
 */
public final class Interleaver implements AutoCloseable {
    private static final long PATIENCE = 4 * Time.SECOND;
    private static final int MOST_PACKETS = 4096;
    private static final long MOST_BYTES = 128L << 20;
    /** Covers the rounding between the time bases of tracks that have the same keyframes. */
    private static final long TOLERANCE = Time.MILLISECOND;

    private final List<Deque<QueuedPacket>> tracks = new ArrayList<>();
    private final Sink output;
    private long newest = Time.NONE;
    private long bytes;

    /** Takes over each packet. */
    public interface Sink {
        void write(int track, Packet packet);
    }

    private record QueuedPacket(Packet packet, long order) {}

    public Interleaver(int count, Sink output) {
        this.output = output;
        IntStream.range(0, count).forEach(track -> tracks.add(new ArrayDeque<>()));
    }

    /** Takes over a packet. */
    public void write(int track, Packet packet) {
        long order =
                track == 0 ? packet.decodeTime() - TOLERANCE : packet.keyframe() ? packet.time() : packet.decodeTime();
        tracks.get(track).add(new QueuedPacket(packet, order));
        newest = Math.max(newest, order);
        bytes += packet.size();
        drain(false);
    }

    /** Passes on all that is held. */
    public void flush() {
        drain(true);
    }

    private void drain(boolean all) {
        while (true) {
            int next = -1;
            boolean starved = false;
            for (int track = 0; track < tracks.size(); track++) {
                if (tracks.get(track).isEmpty()) {
                    starved = true;
                } else if (next < 0 || order(track) < order(next)) {
                    next = track;
                }
            }
            if (next < 0 || (starved && !all && patient(next))) {
                return;
            }
            Packet packet = tracks.get(next).remove().packet;
            bytes -= packet.size();
            output.write(next, packet);
        }
    }

    private boolean patient(int track) {
        return newest - order(track) < PATIENCE && tracks.get(track).size() < MOST_PACKETS && bytes < MOST_BYTES;
    }

    private long order(int track) {
        return tracks.get(track).element().order;
    }

    @Override
    public void close() {
        tracks.forEach(track -> track.forEach(timed -> timed.packet.close()));
        tracks.forEach(Deque::clear);
    }
}
