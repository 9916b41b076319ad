package io.camelmedia.internal.stream.transport;

import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.format.AudioFormat;
import io.camelmedia.internal.base.format.Colour;
import io.camelmedia.internal.base.format.VideoFormat;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.function.ObjLongConsumer;

/**
 * Takes one stream's uncompressed frames, each when it is due. A frame comes in a direct buffer that is valid during the call, with
 * its time in microseconds since 1970.
 */
public interface RawSink {
    /** Returns the destination, for the result. */
    String url();

    /** Returns what a route is told once the stream has been sent. */
    Map<String, Object> headers();

    /** Returns FFmpeg's name for the pixel format that it takes. */
    String pixelFormat();

    /** Returns the colours in which its readers will take such video to be. Frames are converted to that matrix and range. */
    Colour colour(VideoFormat video);

    /** Returns what sends the frames of a track, whose rows have no padding. */
    ObjLongConsumer<ByteBuffer> video(VideoFormat video, Rational frameRate, boolean interlaced);

    /** Returns what sends the interleaved floating-point samples of a track. */
    ObjLongConsumer<ByteBuffer> audio(AudioFormat audio);
}
