package io.camelmedia.internal.source.recording;

import io.camelmedia.internal.av.CodecParameters;
import io.camelmedia.internal.av.Decoder;
import io.camelmedia.internal.av.FilterGraph;
import io.camelmedia.internal.av.Frame;
import io.camelmedia.internal.av.Packet;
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
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Decodes files of several formats to one: the largest picture, with bars where the shape differs, and one track of stereo. */
final class FormatConverter implements AutoCloseable {
    private static final int SAMPLE_RATE = 48_000;

    private final RangePackets sequence;
    private final long until;
    private final Limits limits;
    private final @Nullable StreamInfo video;
    private final @Nullable StreamInfo audio;
    private final Deque<Packet> ready = new ArrayDeque<>();
    private final Map<Integer, Lane> lanes = new HashMap<>();
    private String format = "";
    private long end = Time.NEVER;

    /** The sequence stays the caller's. It takes the tracks of all the formats, and the time of day at which the range ends. */
    FormatConverter(RangePackets sequence, List<StreamInfo> tracks, long until, Limits limits) {
        this.sequence = sequence;
        this.until = until;
        this.limits = limits;
        video = tracks.stream()
                .filter(track -> track.video() != null)
                .max(Comparator.comparingLong(
                        track -> track.requireVideo().displaySize().pixels()))
                .orElse(null);
        audio = tracks.stream()
                .filter(track -> track.sound() != null)
                .findFirst()
                .orElse(null);
    }

    private VideoFormat picture() {
        Size size = Objects.requireNonNull(video).requireVideo().displaySize();
        return new VideoFormat(size.fitInside(size), Rational.ONE, "yuv420p", Colour.HD);
    }

    /** Gives each track's parameters, which the taker owns, with the track that it is modelled on. */
    void describe(BiConsumer<CodecParameters, StreamInfo> taker) {
        if (video != null) {
            taker.accept(Uncompressed.video(picture(), video.requireVideo().frameRate(), false), video);
        }
        if (audio != null) {
            taker.accept(Uncompressed.audio(SAMPLE_RATE, 2), audio);
        }
    }

    /** Returns the next packet, which the caller owns, or null at the end. */
    @Nullable
    Packet read() {
        while (ready.isEmpty()) {
            try (Packet packet = sequence.read()) {
                String now = packet == null
                        ? ""
                        : RecordingSource.formatOf(sequence.clip().piece());
                if (!now.equals(format)) {
                    lanes.values().forEach(lane -> lane.decode(null));
                    closeLanes();
                    format = now;
                }
                if (packet == null) {
                    break;
                }
                end = until - sequence.recordedAt(0);
                List<StreamInfo> streams = sequence.clip().streams();
                if (packet.stream() == 0
                        || streams.get(packet.stream() - 1).type()
                                != streams.get(packet.stream()).type()) {
                    lanes.computeIfAbsent(packet.stream(), Lane::new).decode(packet);
                }
            }
        }
        return ready.poll();
    }

    private final class Lane {
        final Resources resources = new Resources();
        private final StreamInfo stream;
        private final Decoder decoder;
        private @Nullable FilterGraph graph;
        private @Nullable VideoNormaliser upright;

        Lane(int track) {
            stream = sequence.clip().streams().get(track);
            try (CodecParameters parameters = sequence.clip().parameters(track)) {
                decoder =
                        resources.own(new Decoder(parameters, Rational.MICROS, 1, limits.maxDecoderPixels(), () -> {}));
            }
            upright = stream.video() == null
                    ? null
                    : resources.own(new VideoNormaliser(stream.video(), VideoNormaliser.Treatment.TONES_AND_FIELDS));
        }

        void decode(@Nullable Packet packet) {
            decoder.decode(packet, frame -> {
                try (frame) {
                    if (upright != null) {
                        upright.accept(frame, this::convert);
                    } else {
                        Rational clock = frame.audioFormat().timeBase();
                        frame.setTime(clock.fromMicros(frame.pts()), frame.samples(), clock);
                        convert(frame.share());
                    }
                }
            });
            if (packet == null && upright != null) {
                upright.flush(this::convert);
            }
        }

        private void convert(Frame frame) {
            try (frame) {
                graph = graph != null ? graph : resources.own(build(frame));
                graph.push(frame);
                graph.drain(this::pack);
            }
        }

        private FilterGraph build(Frame frame) {
            if (upright == null) {
                return FilterGraph.audio(
                        frame.audioFormat(),
                        "aresample=" + SAMPLE_RATE
                                + ":rematrix_maxval=1.0,aformat=sample_fmts=flt:channel_layouts=stereo");
            }
            Size whole = picture().size();
            Size fitted = upright.shownSize(frame).fitInside(whole);
            return FilterGraph.video(
                    frame.videoFormat(),
                    frame.timeBase(),
                    stream.requireVideo().frameRate(),
                    "scale=" + fitted.width() + ":" + fitted.height()
                            + ":out_color_matrix=bt709:out_range=tv,format=yuv420p,pad=" + whole.width() + ":"
                            + whole.height() + ":-1:-1," + FilterGraph.videoOutput(0),
                    1);
        }

        private void pack(Frame frame) {
            try (frame;
                    Packet packet = Uncompressed.allocate(
                            upright != null ? Pixels.size(picture()) : frame.samples() * 2 * Float.BYTES)) {
                if (upright != null) {
                    Pixels.copy(frame, packet.data());
                } else {
                    packet.data().order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer().put(Pixels.samples(frame));
                }
                packet.setStream(upright == null && video != null ? 1 : 0);
                packet.setTimes(frame.time(), frame.time());
                packet.setDuration(
                        upright != null
                                ? frame.timeBase().toMicros(frame.duration())
                                : frame.samples() * Time.SECOND / SAMPLE_RATE);
                packet.markKeyframe();
                if (frame.time() < end) {
                    ready.add(packet.share());
                }
            }
        }
    }

    private void closeLanes() {
        lanes.values().forEach(lane -> lane.resources.close());
        lanes.clear();
    }

    @Override
    public void close() {
        ready.forEach(Packet::close);
        closeLanes();
    }
}
