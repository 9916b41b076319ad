package io.camelmedia.internal.stream.fanout;

import io.camelmedia.api.InvalidMediaException;
import io.camelmedia.api.JobCancelledException;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.stream.EndReason;
import io.camelmedia.internal.stream.LeadIn;
import io.camelmedia.internal.stream.OutputTrack;
import io.camelmedia.internal.stream.Period;
import io.camelmedia.internal.stream.PeriodReader;
import io.camelmedia.internal.stream.Timeline;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads a subscription as periods: only the chosen tracks, and each period from the keyframe at which the subscription entered it. */
public final class FeedReader implements PeriodReader {
    private final Subscription subscription;
    private final Function<Period, List<OutputTrack>> choice;
    private final long length;
    private final Job job;
    private final Timeline timeline = new Timeline();

    private @Nullable Period period;
    /** By a track's index in the feed, its index in the period, or -1. */
    private int[] places = {};

    private boolean[] started = {};
    private long zero;
    /** The item that ended the last period by opening another. */
    private @Nullable FeedItem opening;
    /** The period's first packet, which was read to learn its lead-in. */
    private @Nullable Packet first;

    private @Nullable EndReason ending;

    /**
     * Takes over the subscription, and reads it until the stream ends or the job is asked to wind down.
     *
     * @param length the playing time after which the stream is complete, or {@link Time#NEVER}
     */
    public FeedReader(Subscription subscription, Function<Period, List<OutputTrack>> choice, long length, Job job) {
        this.subscription = subscription;
        this.choice = choice;
        this.length = length;
        this.job = job;
    }

    @Override
    public @Nullable Period nextPeriod() {
        for (FeedItem next = nextItem(); next != null; next = nextItem()) {
            try (FeedItem item = next) {
                Period entered = item.opens() ? enter(item) : null;
                if (entered != null) {
                    return entered;
                }
            }
        }
        return null;
    }

    /** Returns the period that an item opens, unless it ends before it has any packet of the chosen tracks. */
    private @Nullable Period enter(FeedItem item) {
        Period whole = Objects.requireNonNull(item.period());
        Packet keyframe = Objects.requireNonNull(item.packet());
        List<OutputTrack> chosen = choice.apply(whole);
        if (chosen.isEmpty()) {
            throw new InvalidMediaException(
                    InvalidMediaException.Reason.MISSING_TRACK,
                    job.label() + " has none of the tracks that the route selects and its output holds");
        }
        places = whole.tracks().stream().mapToInt(chosen::indexOf).toArray();
        started = new boolean[places.length];
        zero = keyframe.time();
        Packet packet = chosen(keyframe);
        first = packet == null ? nextChosen() : packet;
        if (first == null) {
            return null;
        }
        LeadIn leadIn = new LeadIn(0, Math.min(0, first.decodeTime()));
        long start = timeline.begin(leadIn.firstDecoded());
        if (start + first.decodeTime() >= length) {
            ending = EndReason.COMPLETE;
            return null;
        }
        try (Period last = period) {
            period = whole.with(chosen).at(start, leadIn);
        }
        return period;
    }

    @Override
    public @Nullable Packet read() {
        Packet packet = first == null ? nextChosen() : first;
        first = null;
        if (packet == null) {
            return null;
        }
        long decodeTime = packet.decodeTime();
        if (timeline.start() + decodeTime >= length) {
            ending = EndReason.COMPLETE;
            packet.close();
            return null;
        }
        timeline.add(decodeTime, packet.endTime());
        return packet;
    }

    private @Nullable Packet nextChosen() {
        for (FeedItem next = nextItem(); next != null; next = nextItem()) {
            if (next.packet() == null || next.opens()) {
                opening = next;
                return null;
            }
            try (FeedItem item = next) {
                Packet packet = chosen(Objects.requireNonNull(item.packet()));
                if (packet != null) {
                    return packet;
                }
            }
        }
        return null;
    }

    /** Returns a packet of the feed as one of the period, or null if the period has no use for it. */
    private @Nullable Packet chosen(Packet packet) {
        int index = packet.stream();
        // This also leaves out the first frames of an open GOP, which need the GOP before it.
        if (places[index] < 0 || packet.time() < zero || !(started[index] || packet.keyframe())) {
            return null;
        }
        started[index] = true;
        Packet own = packet.share();
        own.shift(-own.timeBase().fromMicros(zero));
        own.setStream(places[index]);
        return own;
    }

    /** Waits for an item, which the caller owns, and returns null once the stream has ended. */
    private @Nullable FeedItem nextItem() {
        FeedItem item = opening;
        opening = null;
        while (item == null && ending == null) {
            job.advance();
            if (job.windingDown()) {
                ending = EndReason.SUSPENDED;
            } else {
                item = poll();
                ending = item == null ? subscription.ending() : null;
            }
        }
        return item;
    }

    private @Nullable FeedItem poll() {
        try {
            return subscription.poll();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new JobCancelledException("The job for " + job.label() + " was interrupted");
        }
    }

    @Override
    public EndReason ending() {
        return Objects.requireNonNullElse(ending, EndReason.COMPLETE);
    }

    @Override
    public void close() {
        try (subscription;
                Period last = period;
                FeedItem item = opening;
                Packet packet = first) {
            period = null;
            opening = null;
            first = null;
        }
    }
}
