package io.camelmedia.internal.source.manifest;

import io.camelmedia.api.InvalidMediaException;
import io.camelmedia.api.TrackType;
import io.camelmedia.internal.av.CodecParameters;
import io.camelmedia.internal.av.Demuxer;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.av.PacketReader;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.base.job.Resources;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads the parts of a {@link ManifestSource} as one input: those of a period interleaved by time, and the periods end to end. */
final class ManifestPeriodReader implements PacketReader {
    private final ManifestSource source;
    private final Limits limits;
    private final Runnable checkpoint;
    private final List<StreamInfo> streams = new ArrayList<>();
    private final List<CodecParameters> parameters = new ArrayList<>();
    /** Each stream's codec header as its decoder last saw it. */
    private final List<byte[]> headers = new ArrayList<>();

    private final Resources whole = new Resources();
    private final Resources ofPeriod = new Resources();
    private final List<Lane> lanes = new ArrayList<>();
    private boolean broadcast;
    private int period;
    private long offset;
    private long end = Time.NONE;

    /** One part's demuxer, and the packet that it has ready. */
    private static final class Lane implements AutoCloseable {
        final ManifestSource.Part part;
        final Demuxer demuxer;
        /** From the part's stream indices to ours. */
        final Map<Integer, Integer> indices = new HashMap<>();

        @Nullable
        Packet next;

        Lane(ManifestSource.Part part, Demuxer demuxer) {
            this.part = part;
            this.demuxer = demuxer;
        }

        List<StreamInfo> used() {
            return demuxer.streams().stream()
                    .filter(stream -> stream.playable() && part.types().contains(stream.type()))
                    .sorted(Comparator.comparing(StreamInfo::type))
                    .toList();
        }

        void advance() {
            next = null;
            Packet packet = demuxer.read();
            while (packet != null && !indices.containsKey(packet.stream())) {
                packet.close();
                packet = demuxer.read();
            }
            next = packet;
        }

        long due() {
            return next == null
                    ? Long.MAX_VALUE
                    : next.decodeTime() == Time.NONE ? Long.MIN_VALUE : next.decodeTime() + part.shift();
        }

        @Override
        public void close() {
            if (next != null) {
                next.close();
            }
            demuxer.close();
        }
    }

    ManifestPeriodReader(ManifestSource source, Limits limits, Runnable checkpoint) {
        this.source = source;
        this.limits = limits;
        this.checkpoint = checkpoint;
        try {
            openPeriod();
            limits.check(source.label(), streams);
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    private void openPeriod() {
        ofPeriod.close();
        lanes.clear();
        int index = 0;
        long start = Long.MAX_VALUE;
        for (ManifestSource.Part part : source.periods().get(period)) {
            Lane lane = ofPeriod.own(new Lane(
                    part,
                    new Demuxer(
                            source.file().slice(part.offset(), part.length()), source.label(), limits, checkpoint)));
            lanes.add(lane);
            for (StreamInfo stream : lane.used()) {
                if (period == 0) {
                    adopt(lane, stream);
                }
                if (index >= streams.size() || !streams.get(index).codec().equals(stream.codec())) {
                    throw changes();
                }
                lane.indices.put(stream.index(), index++);
                start = stream.continuous() && stream.start() != Time.NONE
                        ? Math.min(start, stream.start() + part.shift())
                        : start;
            }
            lane.advance();
        }
        if (index != streams.size()) {
            throw changes();
        }
        offset = end == Time.NONE || start == Long.MAX_VALUE ? 0 : end - start;
    }

    private InvalidMediaException changes() {
        return new InvalidMediaException(
                InvalidMediaException.Reason.UNSUPPORTED,
                source.label() + " changes its tracks or codecs midway; convert each part on its own");
    }

    private void adopt(Lane lane, StreamInfo stream) {
        broadcast |= lane.demuxer.container().broadcast();
        StreamInfo.Labels labels =
                stream.type() == TrackType.VIDEO || lane.part.labels().equals(StreamInfo.Labels.NONE)
                        ? stream.labels()
                        : lane.part.labels();
        long start = stream.start() == Time.NONE ? Time.NONE : stream.start() + lane.part.shift();
        streams.add(new StreamInfo(
                streams.size(),
                stream.type(),
                stream.codec(),
                stream.profile(),
                true,
                stream.timeBase(),
                start,
                Time.NONE,
                stream.bitRate(),
                labels,
                stream.video(),
                stream.sound()));
        CodecParameters codec = whole.own(lane.demuxer.parameters(stream.index()));
        parameters.add(codec);
        headers.add(codec.header());
    }

    @Override
    public Container container() {
        return new Container(source.format(), source.duration(), false, broadcast);
    }

    @Override
    public List<StreamInfo> streams() {
        return List.copyOf(streams);
    }

    @Override
    public CodecParameters parameters(int stream) {
        return parameters.get(stream).copy();
    }

    @Override
    public @Nullable Packet read() {
        Lane lane = Collections.min(lanes, Comparator.comparingLong(Lane::due));
        while (lane.next == null) {
            if (period + 1 == source.periods().size()) {
                return null;
            }
            period++;
            openPeriod();
            lane = Collections.min(lanes, Comparator.comparingLong(Lane::due));
        }
        Packet packet = lane.next;
        try {
            place(lane, packet);
            lane.advance();
            return packet;
        } catch (RuntimeException e) {
            packet.close();
            throw e;
        }
    }

    private void place(Lane lane, Packet packet) {
        int index = Objects.requireNonNull(lane.indices.get(packet.stream()));
        StreamInfo stream = streams.get(index);
        if (period > 0 && stream.continuous() && packet.keyframe()) {
            try (CodecParameters now = lane.demuxer.parameters(packet.stream())) {
                if (now.header().length > 0 && !Arrays.equals(now.header(), headers.get(index))) {
                    headers.set(index, now.header());
                    packet.replaceParameters(now.header());
                }
            }
        }
        packet.setStream(index);
        packet.rescale(stream.timeBase());
        packet.shift(stream.timeBase().fromMicros(lane.part.shift() + offset));
        if (stream.continuous() && packet.time() != Time.NONE) {
            end = Math.max(end, packet.endTime());
        }
    }

    @Override
    public void close() {
        ofPeriod.close();
        whole.close();
    }
}
