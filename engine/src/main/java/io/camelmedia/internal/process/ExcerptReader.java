package io.camelmedia.internal.process;

import io.camelmedia.api.InvalidMediaException;
import io.camelmedia.api.TrackType;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.stream.DamageCounter;
import io.camelmedia.internal.stream.InputReader;
import io.camelmedia.internal.stream.Period;
import io.camelmedia.internal.stream.PeriodReader;
import io.camelmedia.internal.stream.Probe;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads what an excerpt needs of a source that can seek, and stops once every track has passed its end. */
final class ExcerptReader implements PeriodReader {
    /** How far one stream may run past the end before those that have not reached it count as over. */
    private static final long INTERLEAVE_SLACK = 30 * Time.SECOND;

    private final StreamPlan plan;
    private final List<StreamInfo> streams;
    private final Excerpt excerpt;
    private final JobPortion portion;
    private final Job job;
    private final Resources resources = new Resources();
    private final InputReader reader;
    /** By the index of their streams. */
    private final Map<Integer, TrackState> tracks = new HashMap<>();

    private static final class TrackState {
        final StreamInfo stream;
        final int place;
        boolean started;
        boolean over;

        TrackState(StreamInfo stream, int place, boolean wanted) {
            this.stream = stream;
            this.place = place;
            over = !wanted;
        }
    }

    ExcerptReader(
            StreamPlan plan,
            List<StreamInfo> streams,
            Excerpt excerpt,
            JobPortion portion,
            DamageCounter damage,
            Job job) {
        this.plan = plan;
        this.streams = streams;
        this.excerpt = excerpt;
        this.portion = portion;
        this.job = job;
        reader = resources.own(new InputReader(plan.input(), streams, excerpt.skip(), damage, job::advance));
    }

    @Override
    public @Nullable Period nextPeriod() {
        if (!tracks.isEmpty()) {
            return null;
        }
        for (StreamInfo stream : streams) {
            tracks.put(
                    stream.index(),
                    new TrackState(stream, tracks.size(), portion.makes(stream, true) || portion.makes(stream, false)));
        }
        Probe probe = plan.input().probe();
        if (portion instanceof JobPortion.Chunk chunk) {
            reader.seek(probe.streams().get(chunk.stream()), chunk.entry());
        }
        return resources.own(Period.of(probe.container().format(), streams, reader::parameters));
    }

    @Override
    public @Nullable Packet read() {
        for (Packet next = reader.read(); next != null; next = reader.read()) {
            TrackState track = Objects.requireNonNull(tracks.get(next.stream()));
            long beyond = excerpt.beyond(next);
            track.started = track.started || (beyond < 0 && !excerpt.before(track.stream, next));
            if (beyond < 0 && track.started) {
                next.setStream(track.place);
                return next;
            }
            next.close();
            job.advance();
            if (beyond >= 0 && endsWith(track, beyond)) {
                break;
            }
        }
        checkNotEmpty();
        return null;
    }

    /** Notes that a track is so far past the end, and returns whether no other need be waited for. */
    private boolean endsWith(TrackState track, long beyond) {
        track.over = true;
        return (track.stream.continuous() && beyond > INTERLEAVE_SLACK)
                || tracks.values().stream().allMatch(other -> other.over || !other.stream.continuous());
    }

    private void checkNotEmpty() {
        String label = plan.input().label();
        long end = Math.max(end(TrackType.VIDEO), end(TrackType.AUDIO));
        if (end == Time.NONE) {
            throw new InvalidMediaException(
                    InvalidMediaException.Reason.EMPTY,
                    label + " has a header but no video or audio; export or upload it again");
        }
        long start = plan.transcode() == null ? 0 : plan.transcode().start();
        if (start > 0 && end + excerpt.skip() <= start) {
            throw new InvalidMediaException(
                    InvalidMediaException.Reason.UNSUPPORTED,
                    "start=" + Time.text(start) + " is past the end of " + label + ", which lasts "
                            + Time.text(end + excerpt.skip()));
        }
    }

    /** Returns where what was read so far of one type of track ends, or {@link Time#NONE}. */
    long end(TrackType type) {
        return reader.end(type);
    }

    @Override
    public void close() {
        resources.close();
    }
}
