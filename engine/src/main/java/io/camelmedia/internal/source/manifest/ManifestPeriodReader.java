package io.camelmedia.internal.source.manifest;

import io.camelmedia.api.TrackType;
import io.camelmedia.internal.av.Demuxer;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.av.PacketReader;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.stream.LeadIn;
import io.camelmedia.internal.stream.OutputTrack;
import io.camelmedia.internal.stream.Period;
import io.camelmedia.internal.stream.SourceReader;
import io.camelmedia.internal.stream.Timeline;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gives each period or discontinuity of a {@link ManifestSource} as a period, with the packets of its parts interleaved by time. */
final class ManifestPeriodReader implements SourceReader {
    private final ManifestSource source;
    private final Limits limits;
    private final Runnable checkpoint;
    private final Timeline timeline = new Timeline();

    private final Resources ofPeriod = new Resources();
    private final List<PartReader> parts = new ArrayList<>();
    private final List<OutputTrack> tracks = new ArrayList<>();
    private int given;
    private boolean broadcast;
    /** The period's zero on its own clock. The first keeps that clock, as a file does. */
    private long zero;

    /** One part's demuxer, and the packet that it has ready. */
    private final class PartReader implements AutoCloseable {
        final ManifestSource.Part part;
        final Demuxer demuxer;
        /** From the part's stream indices to places in the period. */
        final Map<Integer, Integer> places = new HashMap<>();

        @Nullable
        Packet next;

        PartReader(ManifestSource.Part part) {
            this.part = part;
            demuxer =
                    new Demuxer(source.file().slice(part.offset(), part.length()), source.label(), limits, checkpoint);
        }

        Stream<StreamInfo> used() {
            return demuxer.streams().stream()
                    .filter(stream -> stream.playable() && part.types().contains(stream.type()))
                    .sorted(Comparator.comparing(StreamInfo::type));
        }

        LongStream starts() {
            return used().filter(stream -> stream.continuous() && stream.start() != Time.NONE)
                    .mapToLong(stream -> stream.start() + part.shift());
        }

        void addTrack(StreamInfo stream) {
            broadcast |= given == 0 && demuxer.container().broadcast();
            boolean labelled =
                    stream.type() != TrackType.VIDEO && !part.labels().equals(StreamInfo.Labels.NONE);
            places.put(stream.index(), tracks.size());
            tracks.add(Period.track(
                    stream.placed(tracks.size(), labelled ? part.labels() : stream.labels())
                            .shifted(part.shift() - zero),
                    ofPeriod.own(demuxer.parameters(stream.index()))));
        }

        void advance() {
            next = null;
            Packet packet = demuxer.read();
            while (packet != null && !places.containsKey(packet.stream())) {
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
            try (Packet unread = next) {
                demuxer.close();
            }
        }
    }

    ManifestPeriodReader(ManifestSource source, Limits limits, Runnable checkpoint) {
        this.source = source;
        this.limits = limits;
        this.checkpoint = checkpoint;
    }

    @Override
    public PacketReader.Container container() {
        return new PacketReader.Container(source.format(), source.duration(), false, broadcast);
    }

    @Override
    public @Nullable Period nextPeriod() {
        if (given == source.periods().size()) {
            return null;
        }
        ofPeriod.close();
        parts.clear();
        tracks.clear();
        source.periods().get(given).forEach(part -> parts.add(ofPeriod.own(new PartReader(part))));
        if (given > 0) {
            zero = parts.stream()
                    .flatMapToLong(PartReader::starts)
                    .min()
                    .orElse(parts.get(0).part.shift());
        }
        for (PartReader part : parts) {
            part.used().forEach(part::addTrack);
            part.advance();
        }
        given++;
        // The tracks of a period end unevenly, so room for its lead-in would be a gap in all of them.
        Period period =
                new Period(source.format(), List.copyOf(tracks), false, timeline.begin(0), Time.NONE, LeadIn.NONE);
        limits.check(source.label(), period.streams());
        return period;
    }

    @Override
    public @Nullable Packet read() {
        PartReader first = Collections.min(parts, Comparator.comparingLong(PartReader::due));
        Packet packet = first.next;
        if (packet == null) {
            return null;
        }
        try {
            first.advance();
        } catch (RuntimeException e) {
            packet.close();
            throw e;
        }
        packet.setStream(Objects.requireNonNull(first.places.get(packet.stream())));
        packet.shift(packet.timeBase().fromMicros(first.part.shift() - zero));
        if (tracks.get(packet.stream()).source().continuous() && packet.time() != Time.NONE) {
            timeline.add(packet.decodeTime(), packet.endTime());
        }
        return packet;
    }

    @Override
    public void close() {
        ofPeriod.close();
    }
}
