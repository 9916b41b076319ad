package io.camelmedia.internal.stream.fanout;

import io.camelmedia.api.InvalidMediaException;
import io.camelmedia.api.JobCancelledException;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.stream.Ending;
import io.camelmedia.internal.stream.LiveTerminal;
import io.camelmedia.internal.stream.OutputTrack;
import io.camelmedia.internal.stream.Period;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Carries a subscription's packets to a terminal: only the chosen tracks, and each take from its own zero. */
public final class Playout<R> {
    private final Subscription subscription;
    private final LiveTerminal<R> terminal;
    private final Function<Period, List<OutputTrack>> choice;

    private @Nullable Period take;
    /** By a track's index in the feed, its place in the take, or -1. */
    private int[] places = {};

    private boolean[] started = {};
    private String label = "";
    private long zero;
    private long earlierTakes;
    private volatile long position;

    public Playout(Subscription subscription, LiveTerminal<R> terminal, Function<Period, List<OutputTrack>> choice) {
        this.subscription = subscription;
        this.terminal = terminal;
        this.choice = choice;
    }

    /** Returns how much playing time has been written. */
    public long position() {
        return position;
    }

    /**
     * Runs until the stream ends or the job is asked to wind down.
     *
     * @param length the playing time after which the stream is complete, or {@link Time#NEVER}
     */
    public R run(Job job, long length) {
        label = job.label();
        try {
            Ending ending = null;
            while (ending == null) {
                job.advance();
                ending = job.windingDown() ? Ending.SUSPENDED : step(length);
            }
            pause();
            return terminal.finish(ending);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new JobCancelledException("The job for " + job.label() + " was interrupted");
        } finally {
            // The terminal may use the take's parameters until it is closed.
            terminal.close();
            if (take != null) {
                take.close();
            }
        }
    }

    private @Nullable Ending step(long length) throws InterruptedException {
        try (FeedItem unit = subscription.poll()) {
            if (unit == null) {
                return subscription.ending();
            }
            Packet packet = unit.packet();
            if (packet == null || unit.opens()) {
                pause();
            }
            if (packet == null) {
                return null;
            }
            if (unit.opens()) {
                begin(Objects.requireNonNull(unit.take()), packet.time());
            }
            if (earlierTakes + packet.decodeTime() - zero >= length || terminal.full()) {
                return Ending.COMPLETE;
            }
            write(packet);
            return null;
        }
    }

    private void begin(Period whole, long time) {
        List<OutputTrack> chosen = choice.apply(whole);
        if (chosen.isEmpty()) {
            throw new InvalidMediaException(
                    InvalidMediaException.Reason.MISSING_TRACK,
                    label + " has none of the tracks that the route selects and its output holds");
        }
        places = whole.tracks().stream().mapToInt(chosen::indexOf).toArray();
        started = new boolean[places.length];
        zero = time;
        take = whole.with(chosen, 0);
        terminal.begin(take);
    }

    private void write(Packet packet) {
        int index = packet.stream();
        // This also leaves out the first pictures of an open GOP, which need the GOP before it.
        if (places[index] < 0 || packet.time() < zero || !(started[index] || packet.keyframe())) {
            return;
        }
        started[index] = true;
        position = Math.max(position, earlierTakes + packet.endTime() - zero);
        Packet own = packet.share();
        own.shift(-own.timeBase().fromMicros(zero));
        terminal.write(places[index], own);
    }

    private void pause() {
        if (take != null) {
            terminal.pause();
            take.close();
            take = null;
            earlierTakes = position;
        }
    }
}
