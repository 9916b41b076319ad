package io.camelmedia.internal.stream;

import io.camelmedia.internal.av.Packet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Gives a finite stream to a terminal that is made for live ones, as a single take and as fast as it comes. */
public final class Staged<R> implements Terminal<R> {
    private final SupportedCodecs carriage;
    private final LiveTerminal<R> terminal;
    private final long wallClock;
    private @Nullable Interleaver interleaver;

    /** Takes over the terminal, and takes the time of day at the stream's zero. */
    public Staged(SupportedCodecs carriage, LiveTerminal<R> terminal, long wallClock) {
        this.carriage = carriage;
        this.terminal = terminal;
        this.wallClock = wallClock;
    }

    @Override
    public OutputNeeds needs() {
        return carriage.needs();
    }

    @Override
    public Optional<String> refusal(String codec) {
        return carriage.refusal(codec);
    }

    @Override
    public void start(List<OutputTrack> tracks, LeadIn leadIn) {
        terminal.begin(new Period("file", tracks, false, wallClock));
        interleaver = new Interleaver(tracks.size(), terminal::write);
    }

    @Override
    public void write(int track, Packet packet) {
        Objects.requireNonNull(interleaver).write(track, packet);
    }

    @Override
    public R finish(long damagedPackets) {
        Objects.requireNonNull(interleaver).flush();
        terminal.pause();
        return terminal.finish(Ending.COMPLETE);
    }

    @Override
    public void close() {
        try (terminal) {
            Optional.ofNullable(interleaver).ifPresent(Interleaver::close);
        }
    }
}
