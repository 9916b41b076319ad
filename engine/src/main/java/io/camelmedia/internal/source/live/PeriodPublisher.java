package io.camelmedia.internal.source.live;

import io.camelmedia.internal.av.MonotonicDts;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.stream.OutputTrack;
import io.camelmedia.internal.stream.Period;
import io.camelmedia.internal.stream.fanout.Feed;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The period that is being published: which incoming track fills which of its tracks, and how far each has come. */
final class PeriodPublisher {
    /** How far audio may be behind the video in a multiplex before it counts as having stopped. */
    private static final long AUDIO_PATIENCE = 1200 * Time.MILLISECOND;

    private static final long SILENCE_LAG = 400 * Time.MILLISECOND;

    private final Feed feed;
    private final long zero;
    private final List<Slot> slots = new ArrayList<>();
    private long reached;

    private final class Slot {
        final int index = slots.size();
        final MonotonicDts times = new MonotonicDts();
        final @Nullable ContinuousAudio audio;

        @Nullable
        IncomingTrack source;

        int version;
        long heardAt;

        Slot(@Nullable IncomingTrack source, @Nullable ContinuousAudio audio) {
            this.audio = audio;
            bind(source);
        }

        void bind(@Nullable IncomingTrack track) {
            source = track;
            version = track == null ? 0 : track.version();
        }

        void publish(Packet packet) {
            packet.setStream(index);
            feed.publish(packet);
        }
    }

    /**
     * Begins the period in the feed.
     *
     * @param videoTracks each video track with its frame rate, the leader first
     * @param continuous one for each of the audio tracks, and then any that have no source yet
     * @param zero where the period begins on the connection's clock
     */
    PeriodPublisher(
            Feed feed,
            String format,
            Map<IncomingTrack, Rational> videoTracks,
            List<IncomingTrack> audioTracks,
            List<ContinuousAudio> continuous,
            long zero,
            long wallClock) {
        this.feed = feed;
        this.zero = zero;
        List<OutputTrack> tracks = new ArrayList<>();
        videoTracks.forEach((video, rate) -> {
            tracks.add(Period.track(
                    tracks.size(),
                    video.parameters().copy(),
                    rate,
                    video.declared().labels()));
            slots.add(new Slot(video, null));
        });
        for (int i = 0; i < continuous.size(); i++) {
            tracks.add(continuous.get(i).track(tracks.size()));
            slots.add(new Slot(i < audioTracks.size() ? audioTracks.get(i) : null, continuous.get(i)));
        }
        feed.begin(new Period(format, List.copyOf(tracks), false, wallClock));
    }

    boolean ledBy(IncomingTrack track) {
        return track.equals(slots.get(0).source);
    }

    /** Returns how far the leader has come. */
    long reached() {
        return reached;
    }

    /** Returns whether the period has a place for the track in its present format. */
    boolean holds(IncomingTrack track) {
        return slotOf(track) != null;
    }

    private @Nullable Slot slotOf(IncomingTrack track) {
        for (Slot slot : slots) {
            if (track.equals(slot.source)) {
                return slot.version == track.version() ? slot : null;
            }
        }
        for (Slot slot : slots) {
            if (slot.source == null && slot.audio != null && !track.video() && slot.audio.fits(track)) {
                slot.bind(track);
                return slot;
            }
        }
        return null;
    }

    /** Returns whether silence stands in for the track. */
    boolean silenced(IncomingTrack track) {
        Slot slot = slotOf(track);
        return slot != null && slot.audio != null && reached - slot.heardAt > AUDIO_PATIENCE;
    }

    /** Takes over a packet of a track that it holds. */
    void publish(IncomingTrack track, Packet packet) {
        Slot slot = Objects.requireNonNull(slotOf(track));
        packet.shift(-packet.timeBase().fromMicros(zero));
        slot.heardAt = reached;
        reached = slot.index == 0 ? Math.max(reached, packet.endTime()) : reached;
        if (slot.audio != null) {
            slot.audio.accept(packet, slot::publish);
        } else {
            packet.rescale(Rational.MPEG_CLOCK);
            slot.times.enforce(packet);
            slot.publish(packet);
        }
        for (Slot other : slots) {
            if (other.audio != null && reached - other.heardAt > AUDIO_PATIENCE) {
                other.audio.fillUntil(reached - SILENCE_LAG, other::publish);
            }
        }
    }

    /** Ends it, with its audio as long as its video. */
    void end() {
        for (Slot slot : slots) {
            if (slot.audio != null) {
                slot.audio.fillUntil(reached, slot::publish);
            }
        }
        feed.pause();
    }
}
