package io.camelmedia.internal.process.images;

import io.camelmedia.internal.av.Encoder;
import io.camelmedia.internal.av.Frame;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.av.Scaler;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Size;
import io.camelmedia.internal.base.format.Colour;
import io.camelmedia.internal.base.format.VideoFormat;
import io.camelmedia.internal.base.text.Values;
import java.io.ByteArrayOutputStream;
import java.util.Map;

/** A kind of file that holds one frame. */
public enum ImageFormat {
    JPEG("jpg", "mjpeg", "yuvj420p"),
    PNG("png", "png", "rgb24"),
    WEBP("webp", "libwebp", "bgra");

    private static final int BEST_QUANTISER = 2;
    private static final int WORST_QUANTISER = 31;

    private final String extension;
    private final String encoder;
    private final String pixelFormat;

    ImageFormat(String extension, String encoder, String pixelFormat) {
        this.extension = extension;
        this.encoder = encoder;
        this.pixelFormat = pixelFormat;
    }

    public String extension() {
        return extension;
    }

    public String contentType() {
        return "image/" + Values.plain(name());
    }

    /** Returns the file for an upright frame, at a quality from 1 to 100. */
    public byte[] encode(Frame frame, Size size, int quality) {
        // JPEG is always full-range BT.601, whatever the video was.
        Colour colour =
                new Colour(Colour.UNSPECIFIED, Colour.UNSPECIFIED, this == JPEG ? Colour.BT601 : Colour.RGB, true);
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        java.util.function.Consumer<Packet> collect = packet -> {
            try (packet) {
                byte[] bytes = new byte[packet.size()];
                packet.data().get(bytes);
                file.writeBytes(bytes);
            }
        };
        try (Scaler scaler = new Scaler();
                Frame scaled = scaler.scale(frame, new VideoFormat(size, Rational.ONE, pixelFormat, colour))) {
            scaled.setTime(0, 1, Rational.ONE);
            try (Encoder open =
                    Encoder.video(new Encoder.Settings(encoder, options(quality), false), scaled, Rational.ONE)) {
                open.encode(scaled, collect);
                open.encode(null, collect);
            }
        }
        return file.toByteArray();
    }

    private Map<String, String> options(int quality) {
        // 85 comes to 3, which is about what other programs mean by it.
        String quantiser = Long.toString(Math.min(
                WORST_QUANTISER,
                Math.max(BEST_QUANTISER, Math.round(quality >= 50 ? (100 - quality) / 5.0 : 500.0 / quality))));
        return switch (this) {
            case JPEG -> Map.of("qmin", quantiser, "qmax", quantiser, "threads", "1");
            case PNG -> Map.of("pred", "paeth", "threads", "1");
            case WEBP -> Map.of("quality", Integer.toString(quality));
        };
    }
}
