package io.camelmedia.ndi.internal;

import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Size;
import io.camelmedia.internal.base.format.AudioFormat;
import io.camelmedia.internal.base.format.Colour;
import io.camelmedia.internal.base.format.VideoFormat;
import io.camelmedia.internal.stream.transport.RawFrame;
import io.camelmedia.internal.stream.transport.RawSink;
import io.camelmedia.ndi.internal.runtime.CapturedFrame;
import io.camelmedia.ndi.internal.runtime.Sender;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Map;
import java.util.Objects;
import java.util.function.ObjLongConsumer;

/** Hands one stream's frames to a sender, in NDI's layout and at its audio level. */
record NdiSink(String source, Sender sender, FormatSettings formats) implements RawSink {
    @Override
    public String url() {
        return "ndi:" + source;
    }

    @Override
    public Map<String, Object> headers() {
        return Map.of(Headers.SOURCE, source);
    }

    private PixelFormat pixels() {
        return PixelFormat.of(formats.colours());
    }

    @Override
    public String pixelFormat() {
        return pixels().inFfmpeg;
    }

    @Override
    public Colour colour(VideoFormat video) {
        return pixels().colour(
                        video.size(),
                        Objects.requireNonNullElse(PixelFormat.metadata(video.colour()), ""),
                        formats.matrix());
    }

    @Override
    public ObjLongConsumer<ByteBuffer> video(VideoFormat video, Rational frameRate, boolean interlaced) {
        Size size = video.size();
        float aspect = (float) (video.pixelAspect().value() * size.width() / size.height());
        CapturedFrame.Format format = new CapturedFrame.Format(size, pixels().name(), frameRate, aspect);
        String metadata = PixelFormat.metadata(video.colour());
        int rows = size.height() * pixels().planes;
        return (bytes, time) -> sender.video(
                format,
                interlaced,
                time * CapturedFrame.TICKS_PER_MICROSECOND,
                bytes,
                bytes.remaining() / rows,
                metadata);
    }

    @Override
    public ObjLongConsumer<ByteBuffer> audio(AudioFormat audio) {
        int channels = audio.channels();
        return (bytes, time) -> {
            int samples = bytes.remaining() / Float.BYTES / channels;
            try (RawFrame planes = RawFrame.allocate(bytes.remaining())) {
                ByteBuffer from = bytes.order(ByteOrder.LITTLE_ENDIAN);
                ByteBuffer to = planes.data().order(ByteOrder.LITTLE_ENDIAN);
                for (int i = 0; i < samples * channels; i++) {
                    to.putFloat(
                            (i % channels * samples + i / channels) * Float.BYTES,
                            from.getFloat(i * Float.BYTES) * formats.fullScale());
                }
                sender.audio(audio, samples, time * CapturedFrame.TICKS_PER_MICROSECOND, to);
            }
        };
    }
}
