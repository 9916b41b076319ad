package io.camelmedia.internal.source.live;

import io.camelmedia.api.InvalidMediaException;
import io.camelmedia.api.TrackType;
import io.camelmedia.internal.av.CodecParameters;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.av.PacketReader;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.stream.clock.ClockRepair;
import io.camelmedia.internal.stream.fanout.Feed;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Makes periods of one connection's packets. A wrap or a jump in its timestamps is closed, and the period goes on. A change
 * of format, a new track or an outage begins another.
 */
final class PeriodBuilder implements AutoCloseable {
    /** A jump after so long a silence is lost media, rather than a clock that was set. */
    private static final long OUTAGE = Time.SECOND;
    /** How far a period may fall behind the time of day for good, as a slow clock or closed jumps make it. */
    private static final long MOST_DRIFT = 5 * Time.SECOND;

    private static final long DRIFT_PATIENCE = 30 * Time.SECOND;
    private static final long LONGEST_WAIT_FOR_KEYFRAME = 60 * Time.SECOND;

    private final PacketReader reader;
    private final Feed feed;
    private final Limits limits;
    private final String label;
    private final KnownAudioTracks audio;
    private final Runnable onBegin;
    private final Map<Integer, Optional<ClockedTrack>> tracks = new HashMap<>();
    private final ClockRepair clock = new ClockRepair(ClockRepair.Kind.LIVE, 0);
    private final StartBuffer start = new StartBuffer();

    private @Nullable PeriodPublisher period;
    private boolean renew;
    private boolean sawVideo;

    private long lastArrival = Time.wallClock();
    private long waitingSince = lastArrival;
    private long wallClock;
    private long lastOnTime;

    private record ClockedTrack(IncomingTrack track, ClockRepair.Track clock) {}

    /** Takes what runs when a period has begun in the feed, before its first packet. */
    PeriodBuilder(
            PacketReader reader, Feed feed, Limits limits, String label, KnownAudioTracks audio, Runnable onBegin) {
        this.onBegin = onBegin;
        this.reader = reader;
        this.feed = feed;
        this.limits = limits;
        this.label = label;
        this.audio = audio;
    }

    boolean open() {
        return period != null;
    }

    /** Takes over a packet, and returns whether it shows that the source is alive. */
    boolean accept(Packet packet) {
        try (packet) {
            ClockedTrack incoming =
                    tracks.computeIfAbsent(packet.stream(), this::meet).orElse(null);
            if (incoming == null) {
                return false;
            }
            IncomingTrack track = incoming.track;
            long now = Time.wallClock();
            sawVideo |= track.video();
            if (track.admit(packet)) {
                boolean jumped = place(incoming, packet);
                if (breaks(track, packet, jumped && now - lastArrival > OUTAGE, now)) {
                    endPeriod();
                }
                route(track, packet.share());
            }
            lastArrival = now;
            if (period == null && now - waitingSince > LONGEST_WAIT_FOR_KEYFRAME) {
                throw new InvalidMediaException(
                        InvalidMediaException.Reason.UNSUPPORTED,
                        "no keyframe that can be decoded came for a minute; set the encoder's keyframe interval to 2s");
            }
            return period == null || period.ledBy(track);
        }
    }

    private Optional<ClockedTrack> meet(int index) {
        StreamInfo declared = reader.streams().get(index);
        try (CodecParameters parameters = reader.parameters(index)) {
            return declared.continuous() && parameters.decodable()
                    ? Optional.of(new ClockedTrack(
                            new IncomingTrack(reader, declared, limits, label),
                            clock.addTrack(declared.timeBase(), Time.NONE)))
                    : Optional.empty();
        }
    }

    /** Puts the packet on the connection's one clock, and returns whether its own had jumped. */
    private boolean place(ClockedTrack incoming, Packet packet) {
        IncomingTrack track = incoming.track;
        if (period != null && period.silenced(track)) {
            incoming.clock.rejoin();
        }
        long before = clock.correction();
        incoming.clock.repair(packet, track.duration(packet), track.reorderDelay());
        return clock.correction() != before;
    }

    private boolean breaks(IncomingTrack track, Packet packet, boolean outage, long now) {
        PeriodPublisher open = period;
        if (open == null) {
            return false;
        }
        lastOnTime = now - wallClock - open.reached() < MOST_DRIFT ? now : lastOnTime;
        // Other tracks wait for the leader's next keyframe, so that no frame is lost over them.
        renew |= !open.holds(track) || now - lastOnTime > DRIFT_PATIENCE;
        return outage || (renew && open.ledBy(track) && packet.keyframe());
    }

    private void route(IncomingTrack track, Packet packet) {
        if (period == null) {
            start.add(track, packet);
            if ((start.hasVideo() || !sawVideo)
                    && start.ready(() -> Math.max(audio.size(), announcedAudio().size()))) {
                beginPeriod();
            }
        } else if (period.holds(track)) {
            period.publish(track, packet);
        } else {
            packet.close();
        }
    }

    private List<StreamInfo> announcedAudio() {
        return reader.streams().stream()
                .filter(stream -> stream.type() == TrackType.AUDIO)
                .toList();
    }

    private void beginPeriod() {
        List<IncomingTrack> audioTracks = start.audioTracks();
        List<ContinuousAudio> continuous = new ArrayList<>();
        audioTracks.forEach(track -> continuous.add(new ContinuousAudio(
                track.parameters().copy(), track.samples(), track.declared().labels())));
        if (continuous.isEmpty() && audio.size() == 0) {
            announcedAudio().stream()
                    .filter(stream -> stream.codec().equals("aac"))
                    .limit(1)
                    .forEach(stream -> continuous.add(ContinuousAudio.promised(stream.labels())));
        }
        lastOnTime = Time.wallClock();
        wallClock = lastOnTime - start.span();
        PeriodPublisher open = new PeriodPublisher(
                feed,
                reader.container().format(),
                start.videoTracks(),
                audioTracks,
                audio.complete(continuous),
                start.first().packet().time(),
                wallClock);
        period = open;
        renew = false;
        onBegin.run();
        start.drain(open::publish);
    }

    private void endPeriod() {
        if (period != null) {
            period.end();
            period = null;
            waitingSince = Time.wallClock();
        }
    }

    /** Publishes what is held, and returns whether there was a period to end. */
    boolean finish() {
        if (period == null && (start.hasVideo() || (!sawVideo && !start.isEmpty()))) {
            beginPeriod();
        }
        boolean had = period != null;
        endPeriod();
        return had;
    }

    @Override
    public void close() {
        start.close();
        tracks.values().forEach(incoming -> incoming.ifPresent(known -> known.track.close()));
    }
}
