package io.camelmedia.internal.stream;

import io.camelmedia.api.InvalidMediaException;
import io.camelmedia.api.MediaInfo;
import io.camelmedia.api.Track;
import io.camelmedia.api.TrackType;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.av.PacketReader;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.AudioFormat;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.base.format.VideoFormat;
import io.camelmedia.internal.stream.clock.FrameRateEstimator;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What an input holds, from its header and its first packets. */
public record Probe(PacketReader.Container container, List<StreamInfo> streams) {
    private static final int FRAMES = 240;
    private static final long MOST_BYTES = 64L << 20;
    /** The last packets read may be shown after ones that were not, which would look like gaps. */
    private static final int REORDER_MARGIN = 16;

    static Probe of(Source source, Limits limits, Runnable checkpoint) {
        try (PacketReader reader = JoinedReader.open(source, limits, checkpoint)) {
            if (reader.streams().stream().noneMatch(stream -> stream.playable() && stream.continuous())) {
                throw new InvalidMediaException(
                        InvalidMediaException.Reason.NOT_MEDIA,
                        source.label()
                                + " has no video or audio that can be decoded; supply a complete video or audio file");
            }
            return new Probe(reader.container(), source.describedExactly() ? reader.streams() : measure(reader));
        }
    }

    private static List<StreamInfo> measure(PacketReader reader) {
        Map<Integer, Sample> samples = new HashMap<>();
        reader.streams().stream()
                .filter(stream -> stream.type() == TrackType.VIDEO && stream.playable())
                .forEach(stream -> samples.put(stream.index(), new Sample()));
        long bytes = 0;
        boolean whole = false;
        while (!whole
                && bytes < MOST_BYTES
                && samples.values().stream().anyMatch(sample -> sample.times.size() < FRAMES)) {
            try (Packet packet = reader.read()) {
                whole = packet == null;
                if (packet != null) {
                    bytes += packet.size() + 64L;
                    Optional.ofNullable(samples.get(packet.stream())).ifPresent(sample -> sample.add(packet));
                }
            }
        }
        boolean complete = whole;
        return reader.streams().stream()
                .map(stream -> Optional.ofNullable(samples.get(stream.index()))
                        .map(sample -> sample.describe(stream, complete))
                        .orElse(stream))
                .toList();
    }

    private static final class Sample {
        final List<Long> times = new ArrayList<>();
        long firstKeyframe = Time.NONE;

        void add(Packet packet) {
            if (packet.time() != Time.NONE) {
                times.add(packet.time());
                if (firstKeyframe == Time.NONE && packet.keyframe()) {
                    firstKeyframe = packet.time();
                }
            }
        }

        StreamInfo describe(StreamInfo stream, boolean whole) {
            Collections.sort(times);
            int sure = whole || times.size() < 2 * REORDER_MARGIN ? times.size() : times.size() - REORDER_MARGIN;
            // A stream joined in mid-GOP starts at its first keyframe; an edit list may start it later.
            return stream.measured(
                    Math.max(stream.start(), firstKeyframe),
                    FrameRateEstimator.frameRate(
                            times.subList(0, sure),
                            stream.requireVideo().frameRate(),
                            stream.requireVideo().interlaced()));
        }
    }

    /** Returns the playing time of these streams as far as it is stated, or {@link Time#NONE}. */
    public long duration(List<StreamInfo> of) {
        List<StreamInfo> timed = of.stream()
                .filter(stream -> stream.playable() && stream.continuous())
                .toList();
        if (timed.stream().anyMatch(stream -> stream.duration() == Time.NONE)) {
            return container.duration();
        }
        return timed.stream().mapToLong(StreamInfo::duration).max().orElse(Time.NONE);
    }

    /** Returns the id that users know a stream by: its type's letter and its place among that type. */
    public String id(StreamInfo stream) {
        long place = streams.stream()
                .filter(other -> other.type() == stream.type() && other.index() < stream.index())
                .count();
        return Character.toLowerCase(stream.type().name().charAt(0)) + ":" + place;
    }

    public Track track(StreamInfo stream) {
        AudioFormat audio = stream.audio();
        return new Track(
                id(stream),
                stream.type(),
                stream.codec(),
                stream.profile(),
                stream.labels().language(),
                stream.labels().title(),
                stream.labels().preferred(),
                stream.bitRate() > 0 ? stream.bitRate() : null,
                stream.video() == null ? null : video(stream.video()),
                audio == null ? null : new Track.Audio(audio.sampleRate(), audio.channels(), audio.layout()));
    }

    private static Track.Video video(StreamInfo.Video video) {
        VideoFormat format = video.format();
        return new Track.Video(
                format.size().width(),
                format.size().height(),
                video.displaySize().width(),
                video.displaySize().height(),
                video.orientation().rotation(),
                video.orientation().mirrored(),
                Math.round(video.frameRate().value() * 1000) / 1000.0,
                format.pixelFormat(),
                video.interlaced(),
                format.colour().hdr());
    }

    public MediaInfo info(String name, @Nullable Long sizeBytes) {
        long duration = duration(streams);
        return new MediaInfo(
                name,
                container.format(),
                duration == Time.NONE ? null : Time.seconds(duration),
                sizeBytes,
                streams.stream().map(this::track).toList());
    }
}
