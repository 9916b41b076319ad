package io.camelmedia.internal.stream;

import io.camelmedia.api.TrackType;
import io.camelmedia.internal.av.CodecParameters;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.av.PacketReader;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.stream.clock.ClockRepair;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads chosen streams of a finite input, with its periods joined, from zero. Every video and audio packet gets a decoding time and a
 * duration, video begins on a keyframe, clock jumps are closed, and a file that ends early is an error.
 */
public final class InputReader implements AutoCloseable {
    /** Containers whose header states a duration that is worth believing, and whose size is stated nowhere. */
    private static final Set<String> STATE_DURATION = Set.of("flv", "mp3", "flac", "mxf", "asf", "aiff", "caf");

    private static final long LONGEST_PRIMING = 48 * Time.MILLISECOND;

    private static final List<Long> STEPS_BACK = List.of(0L, 2 * Time.SECOND, 20 * Time.SECOND);

    private final Input input;
    private final DamageCounter damage;
    private final Runnable checkpoint;
    private PacketReader reader;
    private final PacketReader.Container container;
    private final long origin;
    private final @Nullable TrackState[] tracks;
    private ClockRepair clock;
    private boolean jumped;
    private boolean moved;
    private boolean sought;
    private @Nullable Packet landing;
    /** The extent of every stream, chosen or not, on the input's own clock. */
    private long furthestStored = Time.NONE;

    private final class TrackState {
        final StreamInfo stream;
        final ClockRepair.Track times;
        final int reorderDelay;
        long end = Time.NONE;
        boolean started;

        TrackState(StreamInfo stream) {
            this.stream = stream;
            StreamInfo.Video video = stream.video();
            times = clock.addTrack(
                    stream.timeBase(),
                    video == null ? 0 : Math.max(1, video.frameRate().inverse().rescale(1, stream.timeBase())));
            reorderDelay = video == null ? 0 : video.reorderDelay();
            started = video == null;
        }
    }

    /**
     * Opens the input.
     *
     * @param skip how far into the media zero lies; what comes before it has negative times
     */
    public InputReader(Input input, List<StreamInfo> streams, long skip, DamageCounter damage, Runnable checkpoint) {
        this.input = input;
        this.damage = damage;
        this.checkpoint = checkpoint;
        origin = skip + origin(streams);
        container = input.probe().container();
        clock = newClock();
        tracks = new TrackState[input.probe().streams().size()];
        streams.forEach(stream -> tracks[stream.index()] = new TrackState(stream));
        reader = JoinedReader.open(input.source(), input.limits(), checkpoint);
    }

    /** Returns the input's own time at zero. Audio that begins a moment before the video is an encoder's priming, and no reason to repeat the first frame. */
    public static long origin(List<StreamInfo> streams) {
        List<StreamInfo> timed = streams.stream()
                .filter(stream -> stream.continuous() && stream.start() != Time.NONE)
                .toList();
        long first = timed.stream().mapToLong(StreamInfo::start).min().orElse(0);
        long video = timed.stream()
                .filter(stream -> stream.type() == TrackType.VIDEO)
                .mapToLong(StreamInfo::start)
                .min()
                .orElse(first);
        return video - first <= LONGEST_PRIMING ? video : first;
    }

    /** Returns a stream's parameters, which the caller owns. */
    public CodecParameters parameters(StreamInfo stream) {
        return reader.parameters(stream.index());
    }

    /** Returns the next packet, which the caller owns, or null at the end. */
    public @Nullable Packet read() {
        moved = true;
        if (landing != null) {
            Packet first = landing;
            landing = null;
            return first;
        }
        for (Packet packet = reader.read(); packet != null; packet = reader.read()) {
            boolean keep = false;
            try {
                keep = place(packet);
            } finally {
                if (!keep) {
                    packet.close();
                }
            }
            if (keep) {
                return packet;
            }
        }
        checkComplete();
        return null;
    }

    /** Moves to a keyframe of a stream that is no later than the entry: if need be, to the start. */
    public void seek(StreamInfo stream, SeekPoint entry) {
        // Containers index decoding times, presentation times or neither, so where they land is checked.
        for (int i = 0;
                i < (entry.position() == SeekPoint.BY_TIME ? STEPS_BACK.size() : Long.signum(entry.position()));
                i++) {
            restart();
            moved = true;
            sought = true;
            long ticks = stream.timeBase().fromMicros(entry.time() - STEPS_BACK.get(i))
                    - stream.timeBase().fromMicros(-origin);
            boolean there = entry.position() > 0
                    ? reader.seekToByte(entry.position())
                    : reader.seekToTime(stream.index(), ticks);
            if (there && lands(stream, entry.time())) {
                return;
            }
        }
        restart();
        if (moved) {
            PacketReader fresh = JoinedReader.open(input.source(), input.limits(), checkpoint);
            reader.close();
            reader = fresh;
            moved = false;
            sought = false;
        }
    }

    private boolean lands(StreamInfo stream, long latest) {
        for (Packet next = read(); next != null; next = read()) {
            try (Packet packet = next) {
                if (packet.stream() == stream.index()) {
                    landing = packet.pts() != Time.NONE && packet.time() <= latest ? packet.share() : null;
                    break;
                }
            }
        }
        return landing != null;
    }

    private void restart() {
        dropLanding();
        clock = newClock();
        Arrays.setAll(
                tracks,
                i -> Optional.ofNullable(tracks[i])
                        .map(track -> new TrackState(track.stream))
                        .orElse(null));
    }

    private ClockRepair newClock() {
        return new ClockRepair(container.broadcast() ? ClockRepair.Kind.BROADCAST : ClockRepair.Kind.STORED, origin);
    }

    private void dropLanding() {
        if (landing != null) {
            landing.close();
            landing = null;
        }
    }

    /** Returns whether a jump in the clock has been closed so far. */
    public boolean jumped() {
        return jumped;
    }

    private boolean place(Packet packet) {
        if (packet.time() != Time.NONE) {
            furthestStored = Math.max(furthestStored, packet.endTime());
        }
        // Outside a broadcast stream, the container flags a packet only when the file ends inside it.
        if (packet.corrupt() && !container.broadcast()) {
            throw DamageCounter.cutShort(input.label(), "it ends in the middle of a packet");
        }
        TrackState track = packet.stream() < tracks.length ? tracks[packet.stream()] : null;
        if (track == null || packet.size() == 0 || !(track.started || packet.keyframe())) {
            return false;
        }
        track.started = true;

        if (!track.stream.continuous()) {
            clock.follow(packet);
            return packet.pts() != Time.NONE;
        }
        damage.countPacket();
        if (packet.corrupt()) {
            damage.countDamaged();
        }
        track.times.repair(packet, packet.duration(), track.reorderDelay);
        jumped |= clock.correction() != 0;
        if (!packet.hidden()) {
            track.end = Math.max(track.end, packet.endTime());
            input.limits().checkDuration(input.label(), track.end);
        }
        return true;
    }

    private void checkComplete() {
        if (sought
                || !container.durationStated()
                || container.duration() == Time.NONE
                || !STATE_DURATION.contains(container.format())) {
            return;
        }
        long held = Math.max(0, furthestStored);
        if (held < container.duration() - Math.max(Time.SECOND / 2, container.duration() / 100)) {
            throw DamageCounter.cutShort(
                    input.label(), "it holds " + Time.text(held) + " of " + Time.text(container.duration()));
        }
    }

    /** Returns where what was read so far of one type of track ends, or {@link Time#NONE}. */
    public long end(TrackType type) {
        long end = Time.NONE;
        for (TrackState track : tracks) {
            if (track != null && track.stream.type() == type) {
                end = Math.max(end, track.end);
            }
        }
        return end;
    }

    @Override
    public void close() {
        dropLanding();
        reader.close();
    }
}
