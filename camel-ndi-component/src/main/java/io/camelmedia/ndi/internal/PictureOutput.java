package io.camelmedia.ndi.internal;

import io.camelmedia.internal.av.Decoder;
import io.camelmedia.internal.av.Encoder;
import io.camelmedia.internal.av.FilterGraph;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.av.Uncompressed;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Size;
import io.camelmedia.internal.base.format.Colour;
import io.camelmedia.internal.base.format.VideoFormat;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.stream.OutputTrack;
import io.camelmedia.ndi.internal.runtime.Captured;
import io.camelmedia.ndi.internal.runtime.Sender;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Sends one track's pictures, converted where NDI would read their format or their colours otherwise. */
final class PictureOutput implements AutoCloseable {
    private final Sender sender;
    private final Resources resources = new Resources();
    private final PixelFormat pixels;
    private final Captured.Format shape;
    private final boolean interlaced;
    private final @Nullable String metadata;
    private final @Nullable Decoder decoder;
    private final @Nullable FilterGraph converter;
    private @Nullable Encoder encoder;

    PictureOutput(OutputTrack track, Sender sender, FormatSettings formats) {
        this.sender = sender;
        VideoFormat picture = track.parameters().videoFormat();
        Rational rate = Objects.requireNonNull(track.frameRate());
        pixels = PixelFormat.of(formats.colours());
        interlaced = track.parameters().interlaced();
        metadata = PixelFormat.metadata(picture.colour());
        Size size = picture.size();
        shape = new Captured.Format(
                size, pixels.name(), rate, (float) (picture.pixelAspect().value() * size.width() / size.height()));
        Colour wanted = pixels.colour(size, Objects.requireNonNullElse(metadata, ""), formats.matrix());
        if (picture.pixelFormat().equals(pixels.inFfmpeg)
                && picture.colour().matrix() == wanted.matrix()
                && picture.colour().fullRange() == wanted.fullRange()) {
            decoder = null;
            converter = null;
            return;
        }
        String colours = pixels.rgb() ? "" : "=out_range=tv:out_color_matrix=" + wanted.matrix();
        converter = resources.own(FilterGraph.video(
                picture,
                track.timeBase(),
                rate,
                "scale" + colours + ",format=" + pixels.inFfmpeg + "," + FilterGraph.videoOutput(0),
                1));
        decoder = resources.own(new Decoder(track.parameters(), track.timeBase(), 1, Integer.MAX_VALUE, () -> {}));
    }

    /** Sends a packet, which stays the caller's. */
    void send(Packet packet, long timecode) {
        FilterGraph graph = converter;
        if (decoder == null || graph == null) {
            transmit(packet, timecode);
            return;
        }
        decoder.decode(packet, frame -> {
            try (frame) {
                graph.push(frame);
            }
        });
        graph.drain(frame -> {
            try (frame) {
                // NDI wants the planes in one piece, as this encoder lays them out.
                encoder = encoder != null
                        ? encoder
                        : resources.own(Encoder.video(
                                new Encoder.Settings(Uncompressed.VIDEO, Map.of(), false), frame, shape.frameRate()));
                encoder.encode(frame, converted -> {
                    try (converted) {
                        transmit(converted, timecode);
                    }
                });
            }
        });
    }

    private void transmit(Packet packet, long timecode) {
        sender.video(
                shape,
                interlaced,
                timecode,
                packet.data(),
                packet.size() / (shape.size().height() * pixels.planes),
                metadata);
    }

    @Override
    public void close() {
        resources.close();
    }
}
