package io.camelmedia.api;

import java.awt.image.BufferedImage;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;

/**
 * One decoded video frame, upright, or a short run of audio. Its memory is Java's own, so it stays valid on any thread for as
 * long as it is not closed. Closing is optional, and lets a reader use the memory again.
 *
 * <p>A method for the other kind of frame, or any on a closed one, throws an {@link IllegalStateException}. Frames come from
 * readers and routes; do not implement this interface.
 */
public interface Frame extends AutoCloseable {
    /** Returns {@link TrackType#VIDEO} or {@link TrackType#AUDIO}. */
    TrackType type();

    /** Returns when it is shown, counted from the start of the media, or of the reading if that is live. */
    Duration time();

    Duration duration();

    boolean keyframe();

    int width();

    int height();

    /** Returns FFmpeg's name for the pixels' layout, such as {@code rgb24} or {@code yuv420p}. */
    String layout();

    /** Returns a view of the pixels, which may be written. Once the frame is closed, it may show another frame. */
    ByteBuffer pixels();

    /** Returns the same bytes, plane by plane. */
    List<ByteBuffer> planes();

    /** Returns a copy of the pixels as an image. */
    BufferedImage image();

    /** Replaces the pixels with an image, scaled to fit it. */
    void setImage(BufferedImage image);

    int sampleRate();

    int channels();

    /** Returns the audio, from -1 to 1, with the channels of each sample side by side. */
    float[] samples();

    @Override
    void close();
}
