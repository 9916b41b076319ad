package io.camelmedia.internal.process;

import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.stream.Interleaver;
import io.camelmedia.internal.stream.Output;
import io.camelmedia.internal.stream.OutputTrack;
import io.camelmedia.internal.stream.Period;
import io.camelmedia.internal.stream.PeriodWriter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The last stage before an output. It interleaves the tracks if the output asks for that, and notes how far they have come. */
final class OutputFeeder implements PeriodWriter, AutoCloseable {
    private final Output<?> output;

    private @Nullable Interleaver interleaver;
    private List<OutputTrack> tracks = List.of();
    private long[] reached = {};
    private long start;
    private long duration = Time.NONE;
    private volatile long position;

    /** The output stays the caller's. */
    OutputFeeder(Output<?> output) {
        this.output = output;
    }

    @Override
    public void begin(Period period) {
        tracks = period.tracks();
        reached = new long[tracks.size()];
        start = period.start();
        output.begin(period);
        interleaver = output.interleaved() ? new Interleaver(tracks.size(), output::write) : null;
    }

    @Override
    public void write(int track, Packet packet) {
        if (tracks.get(track).source().continuous()) {
            advance(track, packet.endTime());
        }
        if (interleaver == null) {
            output.write(track, packet);
        } else {
            interleaver.write(track, packet);
        }
    }

    private void advance(int track, long end) {
        duration = Math.max(duration, Math.max(0, start + end));
        reached[track] = Math.max(reached[track], end);
        long slowest = reached[track];
        for (int other = 0; other < reached.length; other++) {
            slowest = tracks.get(other).type() == tracks.get(0).type() ? Math.min(slowest, reached[other]) : slowest;
        }
        position = Math.max(position, start + slowest);
    }

    @Override
    public void end() {
        if (interleaver != null) {
            interleaver.flush();
        }
        output.end();
    }

    /** Returns how far the slowest video track, or without video the slowest audio track, has come. Any thread may ask. */
    long position() {
        return position;
    }

    /** Returns where the last video or audio ends, or {@link Time#NONE}. */
    long duration() {
        return duration;
    }

    @Override
    public void close() {
        if (interleaver != null) {
            interleaver.close();
        }
    }
}
