package io.camelmedia.internal.av;

import static org.bytedeco.ffmpeg.global.avcodec.AVDISCARD_DEFAULT;
import static org.bytedeco.ffmpeg.global.avcodec.AVDISCARD_NONKEY;
import static org.bytedeco.ffmpeg.global.avcodec.AVDISCARD_NONREF;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_alloc_context3;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_find_decoder;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_free_context;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_open2;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_parameters_to_context;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_receive_frame;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_send_packet;

import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import java.util.function.Consumer;
import org.bytedeco.ffmpeg.avcodec.AVCodec;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.jspecify.annotations.Nullable;

/** Turns one track's packets into frames. Damaged packets are concealed or skipped, and reported. */
public final class Decoder extends NativeObject {
    private final AVCodecContext context;
    private final Rational timeBase;
    private final Runnable onDamage;
    private boolean oversize;
    private boolean started;
    private long firstDts = Time.NONE;
    private long lag;

    public Decoder(CodecParameters parameters, Rational timeBase, int threads, long maxPixels, Runnable onDamage) {
        this.timeBase = timeBase;
        this.onDamage = onDamage;
        AVCodec codec = avcodec_find_decoder(parameters.pointer().codec_id());
        context = Av.allocated(avcodec_alloc_context3(codec));
        initialise(() -> {
            Av.check(avcodec_parameters_to_context(context, parameters.pointer()), "set up the decoder");
            Av.set(context.pkt_timebase(), timeBase);
            context.thread_count(threads).max_pixels(maxPixels);
            Av.check(avcodec_open2(context, codec, (AVDictionary) null), "decode " + parameters.codec());
        });
    }

    /** Decodes a packet, which stays the caller's, or drains the decoder on null. The consumer owns each frame. */
    public void decode(@Nullable Packet packet, Consumer<Frame> consumer) {
        checkOpen();
        if (!started && packet != null) {
            started = true;
            firstDts = packet.pts() == Time.NONE ? packet.dts() : Time.NONE;
        }
        // The container's damage was counted when the packet was read.
        boolean counted = packet != null && packet.corrupt();
        boolean damaged = failed(avcodec_send_packet(context, packet == null ? null : packet.pointer()));
        while (true) {
            Frame frame = new Frame(timeBase);
            AVFrame decoded = frame.pointer();
            int code = avcodec_receive_frame(context, decoded);
            if (code < 0) {
                frame.close();
                damaged |= failed(code);
                if (Av.drained(code)) {
                    break;
                }
                continue;
            }
            damaged |= decoded.decode_error_flags() != 0 || (decoded.flags() & AVFrame.AV_FRAME_FLAG_CORRUPT) != 0;
            decoded.pts(withoutLag(decoded.best_effort_timestamp()));
            consumer.accept(frame);
        }
        if (damaged && !counted) {
            onDamage.run();
        }
    }

    /**
     * Where a container such as AVI stores no presentation times, FFmpeg guesses them from later packets, and would
     * put the video behind the audio.
     */
    private long withoutLag(long guess) {
        if (guess == Time.NONE) {
            return guess;
        }
        if (firstDts != Time.NONE) {
            lag = guess - firstDts;
            firstDts = Time.NONE;
        }
        return guess - lag;
    }

    private boolean failed(int code) {
        if (code >= 0 || Av.drained(code)) {
            return false;
        }
        oversize |= Av.explain(code).contains("max pixel count")
                || (long) context.width() * context.height() > context.max_pixels();
        return true;
    }

    /** Which frames a decoder may leave out. */
    public enum Skip {
        NOTHING,
        /** Those that no other frame needs. */
        UNREFERENCED,
        ALL_BUT_KEYFRAMES
    }

    /** Says what it may leave out of the packets from here on. */
    public void skip(Skip frames) {
        checkOpen();
        context.skip_frame(
                frames == Skip.NOTHING
                        ? AVDISCARD_DEFAULT
                        : frames == Skip.UNREFERENCED ? AVDISCARD_NONREF : AVDISCARD_NONKEY);
    }

    /** Returns whether it has read enough of a frame to know its format. */
    public boolean knowsVideoFormat() {
        checkOpen();
        return context.width() > 0 && context.pix_fmt() >= 0;
    }

    /** Returns the parameters with all that decoding has shown, which the caller owns. */
    public CodecParameters parameters() {
        checkOpen();
        return CodecParameters.of(context);
    }

    /** Returns whether a frame was refused for having more than the allowed pixels. */
    public boolean metOversizeFrame() {
        return oversize;
    }

    @Override
    void free() {
        avcodec_free_context(context);
    }
}
