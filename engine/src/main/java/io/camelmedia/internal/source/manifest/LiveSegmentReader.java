package io.camelmedia.internal.source.manifest;

import io.camelmedia.internal.av.CodecParameters;
import io.camelmedia.internal.av.LiveDemuxer;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.av.PacketReader;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.stream.clock.Pacer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Reads the segments of a live manifest as one connection, with its renditions interleaved and at the speed of the clock. */
public final class LiveSegmentReader implements PacketReader {
    /** A larger step between two packets of a rendition is a discontinuity, and takes no time. */
    private static final long LONGEST_STEP = 2 * Time.SECOND;

    private static final long MOST_SKEW = 60 * Time.SECOND;

    private final LiveManifest manifest;
    private final Limits limits;
    private final Job job;
    private final BooleanSupplier interrupted;
    private final Pacer pacer;
    private final List<RenditionReader> renditions = new ArrayList<>();
    private final List<StreamInfo> streams = new ArrayList<>();
    private final List<CodecParameters> parameters = new ArrayList<>();
    private final Resources resources = new Resources();
    private long origin = Time.NONE;

    /** One playlist or representation, and the segment of it that is being read. */
    private final class RenditionReader implements AutoCloseable {
        final int number = renditions.size();
        /** Our stream indices, by a stream's type and its place among that type in the segment. */
        final Map<String, Integer> known = new HashMap<>();

        final Map<Integer, Integer> indices = new HashMap<>();

        final SegmentPackets packets = new SegmentPackets();
        LiveManifest.@Nullable FetchedSegment segment;

        @Nullable
        LiveDemuxer demuxer;

        @Nullable
        Packet next;

        long last = Time.NONE;
        long position;
        boolean over;

        /** Makes the next packet ready, unless the rendition has ended. */
        void fill() {
            while (next == null && !over) {
                Packet packet = packets.poll();
                if (packet == null) {
                    nextSegment();
                } else {
                    next = packet;
                    adopt(packet);
                }
            }
        }

        private void nextSegment() {
            close();
            segment = manifest.next(number, interrupted);
            over = segment == null;
            demuxer = segment == null ? null : LiveDemuxer.read(segment.bytes(), "a segment", limits, interrupted);
            indices.clear();
            if (demuxer != null) {
                packets.fill(demuxer);
            }
        }

        private void adopt(Packet packet) {
            boolean first = !indices.containsKey(packet.stream());
            int index = indices.computeIfAbsent(packet.stream(), this::indexOf);
            if (index < 0) {
                packet.close();
                next = null;
                return;
            }
            if (first) {
                announceHeader(packet);
            }
            packet.setStream(index);
            packet.rescale(streams.get(index).timeBase());
            packet.shift(
                    packet.timeBase().fromMicros(Objects.requireNonNull(segment).shift()));
            long time = packet.decodeTime();
            if (time != Time.NONE) {
                origin = origin == Time.NONE ? time : origin;
                long step = time - (last == Time.NONE ? origin : last);
                position += Math.abs(step) <= (last == Time.NONE ? MOST_SKEW : LONGEST_STEP) ? step : 0;
                last = time;
            }
        }

        /** Each segment may have another header than the one before it. */
        private void announceHeader(Packet packet) {
            try (CodecParameters now = Objects.requireNonNull(demuxer).parameters(packet.stream())) {
                if (now.header().length > 0) {
                    packet.replaceParameters(now.header());
                }
            }
        }

        private int indexOf(int own) {
            LiveDemuxer open = Objects.requireNonNull(demuxer);
            LiveManifest.FetchedSegment from = Objects.requireNonNull(segment);
            List<StreamInfo> all = open.streams();
            StreamInfo stream = all.get(own);
            if (!stream.continuous() || !from.types().contains(stream.type())) {
                return -1;
            }
            long place = all.stream()
                    .limit(own)
                    .filter(other -> other.type() == stream.type())
                    .count();
            return known.computeIfAbsent(stream.codec() + " " + place, absent -> {
                limits.checkTracks(job.label(), streams.size() + 1);
                parameters.add(resources.own(open.parameters(own)));
                streams.add(stream.placed(
                        streams.size(),
                        from.labels().equals(StreamInfo.Labels.NONE) ? stream.labels() : from.labels()));
                return streams.size() - 1;
            });
        }

        @Override
        public void close() {
            packets.close();
            if (next != null) {
                next.close();
            }
            if (demuxer != null) {
                demuxer.close();
            }
        }
    }

    public LiveSegmentReader(LiveManifest manifest, Limits limits, Job job, BooleanSupplier interrupted) {
        this.manifest = manifest;
        this.limits = limits;
        this.job = job;
        this.interrupted = interrupted;
        pacer = new Pacer(job, 0);
        for (int i = 0; i < manifest.renditions(); i++) {
            renditions.add(resources.own(new RenditionReader()));
        }
    }

    @Override
    public @Nullable Packet read() {
        renditions.forEach(RenditionReader::fill);
        RenditionReader rendition = renditions.stream()
                .filter(open -> open.next != null)
                .min(Comparator.comparingLong(open -> open.position))
                .orElse(null);
        if (rendition == null) {
            return null;
        }
        pacer.awaitTime(rendition.position);
        Packet packet = rendition.next;
        rendition.next = null;
        return packet;
    }

    @Override
    public Container container() {
        return new Container(manifest.format(), Time.NONE, false, true);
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
    public void close() {
        resources.close();
    }
}
