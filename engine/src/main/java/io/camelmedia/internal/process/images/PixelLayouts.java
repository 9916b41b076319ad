package io.camelmedia.internal.process.images;

import io.camelmedia.api.PixelFormat;
import io.camelmedia.internal.av.Frame;
import io.camelmedia.internal.av.Pixels;
import io.camelmedia.internal.av.Scaler;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Size;
import io.camelmedia.internal.base.format.Colour;
import io.camelmedia.internal.base.format.VideoFormat;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.awt.image.DataBufferByte;
import java.nio.ByteBuffer;

/** The layouts of pixels that Java code gives and takes. */
public final class PixelLayouts {
    private static final Colour FULL = new Colour(Colour.BT709, Colour.BT709, Colour.RGB, true);

    private PixelLayouts() {}

    /** Describes frames in any format but the native one. */
    public static VideoFormat of(PixelFormat format, Size size) {
        String name = switch (format) {
            case RGB -> "rgb24";
            case BGR -> "bgr24";
            case GREY -> "gray";
            case NATIVE -> throw new IllegalArgumentException("Plain bytes must be RGB, BGR or GREY");
        };
        return new VideoFormat(size, Rational.ONE, name, FULL);
    }

    /** Returns a copy of an image, which the caller owns. What is transparent becomes black. */
    public static Frame of(BufferedImage image) {
        Size size = new Size(image.getWidth(), image.getHeight());
        BufferedImage plain = new BufferedImage(size.width(), size.height(), BufferedImage.TYPE_3BYTE_BGR);
        Graphics2D canvas = plain.createGraphics();
        canvas.drawImage(image, 0, 0, null);
        canvas.dispose();
        return Pixels.videoFrame(of(PixelFormat.BGR, size), bytes(plain));
    }

    static BufferedImage image(Frame frame) {
        Size size = frame.videoFormat().size();
        BufferedImage image = new BufferedImage(size.width(), size.height(), BufferedImage.TYPE_3BYTE_BGR);
        try (Scaler scaler = new Scaler();
                Frame bgr = scaler.scale(frame, of(PixelFormat.BGR, size))) {
            bytes(image).put(Pixels.bytes(bgr));
        }
        return image;
    }

    private static ByteBuffer bytes(BufferedImage image) {
        return ByteBuffer.wrap(((DataBufferByte) image.getRaster().getDataBuffer()).getData());
    }
}
