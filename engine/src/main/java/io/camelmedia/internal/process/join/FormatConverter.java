package io.camelmedia.internal.process.join;

import io.camelmedia.api.TrackType;
import io.camelmedia.internal.av.Decoder;
import io.camelmedia.internal.av.FilterGraph;
import io.camelmedia.internal.av.Frame;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.av.PacketReader;
import io.camelmedia.internal.av.Pixels;
import io.camelmedia.internal.av.Uncompressed;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Size;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.Colour;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.base.format.VideoFormat;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.process.images.VideoNormaliser;
import io.camelmedia.internal.stream.LeadIn;
import io.camelmedia.internal.stream.OutputTrack;
import io.camelmedia.internal.stream.Period;
import io.camelmedia.internal.stream.SourceReader;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Decodes periods of several formats to one: the first video track at the largest size of any, with bars where the shape differs, and
 * the first audio track as stereo. Each period keeps its place on the timeline.
 */
final class FormatConverter implements SourceReader {
    private static final int SAMPLE_RATE = 48_000;

    private final SourceReader periods;
    private final Limits limits;
    private final Resources resources = new Resources();
    private final Resources ofPeriod = resources.own(new Resources());
    private final List<OutputTrack> tracks = new ArrayList<>();
    private final Deque<Packet> ready = new ArrayDeque<>();
    /** By a track's place in the source's period, until that ends. */
    private final Map<Integer, TrackConverter> converters = new TreeMap<>();

    /** Takes over the reader. */
    FormatConverter(SourceReader periods, Limits limits) {
        this.periods = resources.own(periods);
        this.limits = limits;
    }

    private void chooseFormat(List<StreamInfo> all) {
        all.stream()
                .filter(track -> track.type() == TrackType.VIDEO)
                .max(Comparator.comparingLong(
                        track -> track.requireVideo().displaySize().pixels()))
                .ifPresent(largest -> {
                    Size size = largest.requireVideo().displaySize();
                    Rational rate = largest.requireVideo().frameRate();
                    VideoFormat format = new VideoFormat(size.fitInside(size), Rational.ONE, "yuv420p", Colour.HD);
                    tracks.add(Period.track(
                            0, resources.own(Uncompressed.video(format, rate, false)), rate, largest.labels()));
                });
        all.stream()
                .filter(track -> track.type() == TrackType.AUDIO)
                .findFirst()
                .ifPresent(first -> tracks.add(Period.track(
                        tracks.size(), resources.own(Uncompressed.audio(SAMPLE_RATE, 2)), null, first.labels())));
    }

    @Override
    public PacketReader.Container container() {
        return periods.container();
    }

    @Override
    public @Nullable Period nextPeriod() {
        Period period = periods.nextPeriod();
        if (period == null) {
            return null;
        }
        if (tracks.isEmpty()) {
            chooseFormat(periods.allTracks());
        }
        for (OutputTrack to : tracks) {
            period.tracks().stream()
                    .filter(from -> from.type() == to.type())
                    .findFirst()
                    .ifPresent(from -> converters.put(from.source().index(), new TrackConverter(from, to.source())));
        }
        return new Period(period.format(), tracks, false, period.start(), period.wallClock(), LeadIn.NONE);
    }

    @Override
    public @Nullable Packet read() {
        while (ready.isEmpty() && !converters.isEmpty()) {
            try (Packet packet = periods.read()) {
                if (packet == null) {
                    converters.values().forEach(converter -> converter.decode(null));
                    converters.clear();
                    ofPeriod.close();
                } else if (converters.containsKey(packet.stream())) {
                    converters.get(packet.stream()).decode(packet);
                }
            }
        }
        return ready.poll();
    }

    private final class TrackConverter {
        private final StreamInfo from;
        private final StreamInfo to;
        private final Decoder decoder;
        private final @Nullable VideoNormaliser normaliser;
        private @Nullable FilterGraph graph;

        TrackConverter(OutputTrack track, StreamInfo to) {
            this.to = to;
            from = track.source();
            decoder = ofPeriod.own(
                    new Decoder(track.parameters(), track.timeBase(), 1, limits.maxDecoderPixels(), () -> {}));
            normaliser = from.video() == null
                    ? null
                    : ofPeriod.own(new VideoNormaliser(from.video(), VideoNormaliser.Treatment.TONES_AND_FIELDS));
        }

        void decode(@Nullable Packet packet) {
            decoder.decode(packet, frame -> {
                try (frame) {
                    if (normaliser != null) {
                        normaliser.accept(frame, this::convert);
                    } else {
                        Rational clock = frame.audioFormat().timeBase();
                        frame.setTime(clock.fromMicros(frame.time()), frame.samples(), clock);
                        convert(frame.share());
                    }
                }
            });
            if (packet == null && normaliser != null) {
                normaliser.flush(this::convert);
            }
        }

        private void convert(Frame frame) {
            try (frame) {
                graph = graph != null ? graph : ofPeriod.own(build(frame));
                graph.push(frame);
                graph.drain(this::pack);
            }
        }

        private FilterGraph build(Frame frame) {
            if (normaliser == null) {
                return FilterGraph.audio(
                        frame.audioFormat(),
                        "aresample=" + SAMPLE_RATE
                                + ":rematrix_maxval=1.0,aformat=sample_fmts=flt:channel_layouts=stereo");
            }
            Size whole = to.requireVideo().displaySize();
            Size fitted = normaliser.shownSize(frame).fitInside(whole);
            return FilterGraph.video(
                    frame.videoFormat(),
                    frame.timeBase(),
                    from.requireVideo().frameRate(),
                    "scale=" + fitted.width() + ":" + fitted.height()
                            + ":out_color_matrix=bt709:out_range=tv,format=yuv420p,pad=" + whole.width() + ":"
                            + whole.height() + ":-1:-1," + FilterGraph.videoOutput(0),
                    1);
        }

        private void pack(Frame frame) {
            try (frame;
                    Packet packet = Uncompressed.allocate(
                            normaliser != null
                                    ? Pixels.size(frame.videoFormat())
                                    : frame.samples() * 2 * Float.BYTES)) {
                if (normaliser != null) {
                    Pixels.copy(frame, packet.data());
                    packet.setDuration(frame.timeBase().toMicros(frame.duration()));
                } else {
                    packet.data().order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer().put(Pixels.samples(frame));
                    packet.setDuration(frame.samples() * Time.SECOND / SAMPLE_RATE);
                }
                packet.setStream(to.index());
                packet.setTimes(frame.time(), frame.time());
                packet.markKeyframe();
                packet.rescale(to.timeBase());
                if (frame.time() < periods.end()) {
                    ready.add(packet.share());
                }
            }
        }
    }

    @Override
    public void close() {
        ready.forEach(Packet::close);
        resources.close();
    }
}
