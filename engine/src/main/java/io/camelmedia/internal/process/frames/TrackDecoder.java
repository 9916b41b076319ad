package io.camelmedia.internal.process.frames;

import io.camelmedia.internal.av.CodecParameters;
import io.camelmedia.internal.av.Decoder;
import io.camelmedia.internal.av.Frame;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.process.frames.DecodedFrames.Decoded;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Decodes one track of one period, be it of a file or live, to frames whose times are microseconds on the stream's timeline. */
public final class TrackDecoder implements AutoCloseable {
    private final StreamInfo stream;
    private final long start;
    private final boolean keyframesOnly;
    private final Consumer<Decoded> receiver;
    private final Decoder decoder;
    private long end;

    /** Takes how many threads decode, and whether only keyframes are. */
    public record Settings(int threads, boolean keyframesOnly) {}

    /**
     * The parameters stay the caller's, and the receiver takes over each frame.
     *
     * @param start where the period starts on the timeline
     */
    TrackDecoder(
            StreamInfo stream,
            CodecParameters parameters,
            long start,
            Settings settings,
            Limits limits,
            Consumer<Decoded> receiver) {
        this.stream = stream;
        this.start = start;
        this.receiver = receiver;
        keyframesOnly = settings.keyframesOnly;
        end = start;
        decoder = new Decoder(parameters, stream.timeBase(), settings.threads, limits.maxDecoderPixels(), () -> {});
    }

    /** Takes a packet, which stays the caller's, or null at the end. One that is not wanted is decoded only if others need it. */
    void decode(@Nullable Packet packet, boolean wanted) {
        decoder.skip(
                keyframesOnly
                        ? Decoder.Skip.ALL_BUT_KEYFRAMES
                        : wanted || stream.codec().equals("av1") ? Decoder.Skip.NOTHING : Decoder.Skip.UNREFERENCED);
        decoder.decode(packet, this::give);
    }

    private void give(Frame frame) {
        long duration = stream.video() == null
                ? frame.audioFormat().timeBase().toMicros(frame.samples())
                : frame.duration() > 0
                        ? frame.timeBase().toMicros(frame.duration())
                        : stream.video().frameRate().inverse().toMicros(1);
        frame.setTime(frame.pts() == Time.NONE ? end : start + frame.time(), duration, Rational.MICROS);
        end = frame.pts() + duration;
        if (keyframesOnly && !frame.keyframe()) {
            frame.close();
        } else {
            receiver.accept(new Decoded(frame, stream));
        }
    }

    /** Returns where the last frame ends. */
    long end() {
        return end;
    }

    boolean metOversizeFrame() {
        return decoder.metOversizeFrame();
    }

    @Override
    public void close() {
        decoder.close();
    }
}
