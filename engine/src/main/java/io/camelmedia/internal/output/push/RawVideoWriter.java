package io.camelmedia.internal.output.push;

import io.camelmedia.internal.av.Decoder;
import io.camelmedia.internal.av.Encoder;
import io.camelmedia.internal.av.FilterGraph;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.av.Uncompressed;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.format.Colour;
import io.camelmedia.internal.base.format.VideoFormat;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.stream.OutputTrack;
import io.camelmedia.internal.stream.transport.RawSink;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.Objects;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/** Sends one track's frames to a sink, converted where that would read their format or their colours otherwise. */
final class RawVideoWriter implements AutoCloseable {
    private final Resources resources = new Resources();
    private final Rational frameRate;
    private final ObjLongConsumer<ByteBuffer> target;
    private final @Nullable Decoder decoder;
    private final @Nullable FilterGraph converter;
    private @Nullable Encoder encoder;

    RawVideoWriter(OutputTrack track, RawSink sink) {
        VideoFormat video = track.parameters().videoFormat();
        frameRate = Objects.requireNonNull(track.frameRate());
        target = sink.video(video, frameRate, track.parameters().interlaced());
        Colour wanted = sink.colour(video);
        if (video.pixelFormat().equals(sink.pixelFormat())
                && video.colour().matrix() == wanted.matrix()
                && video.colour().fullRange() == wanted.fullRange()) {
            decoder = null;
            converter = null;
            return;
        }
        String colours = wanted.matrix() == Colour.RGB ? "" : "=out_range=tv:out_color_matrix=" + wanted.matrix();
        converter = resources.own(FilterGraph.video(
                video,
                track.timeBase(),
                frameRate,
                "scale" + colours + ",format=" + sink.pixelFormat() + "," + FilterGraph.videoOutput(0),
                1));
        decoder = resources.own(new Decoder(track.parameters(), track.timeBase(), 1, Integer.MAX_VALUE, () -> {}));
    }

    /** Sends a packet, which stays the caller's. */
    void send(Packet packet, long time) {
        FilterGraph graph = converter;
        if (decoder == null || graph == null) {
            target.accept(packet.data(), time);
            return;
        }
        decoder.decode(packet, frame -> {
            try (frame) {
                graph.push(frame);
            }
        });
        graph.drain(frame -> {
            try (frame) {
                // This encoder lays the planes out in one buffer.
                encoder = encoder != null
                        ? encoder
                        : resources.own(Encoder.video(
                                new Encoder.Settings(Uncompressed.VIDEO, Map.of(), false), frame, frameRate));
                encoder.encode(frame, converted -> {
                    try (converted) {
                        target.accept(converted.data(), time);
                    }
                });
            }
        });
    }

    @Override
    public void close() {
        resources.close();
    }
}
