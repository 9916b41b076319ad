package io.camelmedia.internal.stream.clock;

import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.av.PacketReader;
import io.camelmedia.internal.base.Time;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a connection's packets, and gives a time to a track's first if it has none. FFmpeg's parsers lose that of the
 * first frame from RTP, which is the keyframe that a stream begins on.
 */
public final class FirstTimestamps implements AutoCloseable {
    private static final int ENOUGH_FRAMES = 6;
    private static final int MOST_PACKETS = 256;

    private final PacketReader reader;
    private final Set<Integer> begun = new HashSet<>();
    private final Deque<Packet> ahead = new ArrayDeque<>();

    public FirstTimestamps(PacketReader reader) {
        this.reader = reader;
    }

    /** Returns the next packet, which the caller owns, or null at the end. */
    public @Nullable Packet read() {
        if (ahead.isEmpty() && !readAhead()) {
            return null;
        }
        Packet packet = ahead.element();
        if (begun.add(packet.stream()) && packet.time() == Time.NONE) {
            boolean more = true;
            while (more
                    && ahead.size() < MOST_PACKETS
                    && timesOf(packet.stream()).size() < ENOUGH_FRAMES) {
                more = readAhead();
            }
            packet.setTimes(before(timesOf(packet.stream())), Time.NONE);
        }
        return ahead.remove();
    }

    private boolean readAhead() {
        Packet next = reader.read();
        return next != null && ahead.add(next);
    }

    private List<Long> timesOf(int stream) {
        return ahead.stream()
                .filter(packet -> packet.stream() == stream && packet.pts() != Time.NONE)
                .map(Packet::pts)
                .distinct()
                .sorted()
                .toList();
    }

    private static long before(List<Long> times) {
        OptionalLong step = IntStream.range(1, times.size())
                .mapToLong(i -> times.get(i) - times.get(i - 1))
                .min();
        return step.isPresent() ? times.get(0) - step.getAsLong() : Time.NONE;
    }

    @Override
    public void close() {
        ahead.forEach(Packet::close);
    }
}
