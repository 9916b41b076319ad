package io.camelmedia.internal.stream;

import io.camelmedia.api.JobCancelledException;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.base.Time;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Joins the takes of a live stream end to end, for a terminal that knows only one timeline. */
public final class Splicer<R> implements LiveTerminal<R> {
    private static final Logger LOG = LoggerFactory.getLogger(Splicer.class);
    /** Leaves room for the decoding times of B-frames, which begin before a take's zero. */
    private static final long LEAD_IN = Time.SECOND / 2;

    private final Terminal<R> terminal;
    private final String label;

    /** By track, the header that its next packet must bring. */
    private final Map<Integer, byte[]> newHeaders = new HashMap<>();

    private @Nullable Period started;
    private List<byte[]> headers = List.of();
    private long offset;
    private long end;
    private long lastDts = Time.NONE;
    private boolean opening;
    private boolean full;

    /** Takes over the terminal. */
    public Splicer(Terminal<R> terminal, String label) {
        this.terminal = terminal;
        this.label = label;
    }

    @Override
    public void begin(Period take) {
        List<byte[]> next =
                take.tracks().stream().map(track -> track.parameters().header()).toList();
        Period first = started;
        opening = true;
        if (first == null || (!sameFormat(first, take, next) && terminal.restarts())) {
            Period own = take.from(0);
            started = own;
            try (Period old = first) {
                terminal.start(own.tracks(), new Terminal.LeadIn(0, -LEAD_IN));
            }
        } else if (shape(first).equals(shape(take))) {
            IntStream.range(0, next.size())
                    .filter(i -> !Arrays.equals(next.get(i), headers.get(i)))
                    .forEach(i -> newHeaders.put(i, next.get(i)));
        } else {
            LOG.warn("{}: its file ends here, because its tracks, codecs or sound format have changed", label);
            full = true;
        }
        headers = next;
    }

    private boolean sameFormat(Period first, Period take, List<byte[]> next) {
        return shape(first).equals(shape(take)) && Arrays.deepEquals(headers.toArray(), next.toArray());
    }

    /** Returns what no container lets a track change. */
    private static List<String> shape(Period take) {
        return take.tracks().stream()
                .map(track -> track.source().codec() + " " + track.source().sound())
                .toList();
    }

    @Override
    public void write(int track, Packet packet) {
        if (opening) {
            opening = false;
            offset = lastDts == Time.NONE ? 0 : Math.max(end, lastDts + Time.MILLISECOND - packet.decodeTime());
        }
        packet.shift(packet.timeBase().fromMicros(offset));
        end = Math.max(end, packet.endTime());
        lastDts = Math.max(lastDts, packet.decodeTime());
        byte[] header = newHeaders.remove(track);
        if (header != null && header.length > 0) {
            packet.replaceParameters(header);
        }
        terminal.write(track, packet);
    }

    @Override
    public void pause() {
        terminal.idle();
    }

    @Override
    public boolean full() {
        return full;
    }

    @Override
    public R finish(Ending ending) {
        if (lastDts == Time.NONE) {
            throw new JobCancelledException(label + " ended before any of it was written");
        }
        return terminal.finish(0);
    }

    @Override
    public void close() {
        try (Period last = started) {
            terminal.close();
        }
    }
}
