package io.camelmedia.internal.av;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EOF;
import static org.bytedeco.ffmpeg.global.avutil.AV_CHANNEL_ORDER_UNSPEC;
import static org.bytedeco.ffmpeg.global.avutil.av_channel_layout_default;
import static org.bytedeco.ffmpeg.global.avutil.av_channel_layout_describe;
import static org.bytedeco.ffmpeg.global.avutil.av_channel_layout_from_string;
import static org.bytedeco.ffmpeg.global.avutil.av_get_pix_fmt_name;
import static org.bytedeco.ffmpeg.global.avutil.av_get_sample_fmt_name;
import static org.bytedeco.ffmpeg.global.avutil.av_strerror;
import static org.bytedeco.ffmpeg.presets.avutil.AVERROR_EAGAIN;

import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.format.AudioFormat;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.bytedeco.ffmpeg.avutil.AVChannelLayout;
import org.bytedeco.ffmpeg.avutil.AVRational;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.Pointer;
import org.jspecify.annotations.Nullable;

/** Conversions between FFmpeg's conventions and Java's. */
final class Av {
    private static final int AGAIN = AVERROR_EAGAIN();
    private static final int TEXT_BYTES = 256;

    private Av() {}

    static int check(int code, String action) {
        if (code < 0) {
            throw new AvException("cannot " + action + ": " + explain(code));
        }
        return code;
    }

    /** Returns whether a codec or filter has nothing to give, for now or for good. */
    static boolean drained(int code) {
        return code == AGAIN || code == AVERROR_EOF;
    }

    static boolean tryAgain(int code) {
        return code == AGAIN;
    }

    static String explain(int code) {
        String logged = NativeLog.takeError();
        // That one line of RTMP's hides the cause.
        if (logged != null && !logged.contains("Cannot open connection")) {
            return logged;
        }
        byte[] text = new byte[TEXT_BYTES];
        av_strerror(code, text, text.length);
        return terminated(text);
    }

    private static String terminated(byte[] text) {
        String all = new String(text, UTF_8);
        return all.substring(0, Math.max(0, all.indexOf('\0')));
    }

    static <P extends Pointer> P allocated(@Nullable P pointer) {
        if (pointer == null || pointer.isNull()) {
            throw new AvException("the machine is out of memory");
        }
        return pointer;
    }

    static boolean present(@Nullable Pointer pointer) {
        return pointer != null && !pointer.isNull();
    }

    static String text(@Nullable BytePointer pointer, String fallback) {
        return pointer == null || pointer.isNull() ? fallback : pointer.getString(UTF_8);
    }

    static Rational rational(AVRational value, Rational fallback) {
        return value.num() > 0 && value.den() > 0 ? new Rational(value.num(), value.den()) : fallback;
    }

    /** Writes into a struct's own field, which JavaCPP's getters return by reference. */
    static void set(AVRational field, Rational value) {
        field.num(value.num()).den(value.den());
    }

    static ByteBuffer view(BytePointer data, int size) {
        return size == 0
                ? ByteBuffer.allocate(0)
                : data.capacity(size).asByteBuffer().order(ByteOrder.BIG_ENDIAN);
    }

    static String pixelFormat(int format) {
        return text(av_get_pix_fmt_name(format), "none");
    }

    /** Describes audio, taking channels in no stated order for the usual layout of their number. */
    static AudioFormat audioFormat(int sampleRate, AVChannelLayout layout, int sampleFormat) {
        int channels = layout.nb_channels();
        if (layout.order() == AV_CHANNEL_ORDER_UNSPEC) {
            av_channel_layout_default(layout, channels);
        }
        byte[] name = new byte[TEXT_BYTES];
        av_channel_layout_describe(layout, name, name.length);
        return new AudioFormat(
                sampleRate, channels, terminated(name), text(av_get_sample_fmt_name(sampleFormat), "none"));
    }

    static void setLayout(AVChannelLayout field, AudioFormat format) {
        check(av_channel_layout_from_string(field, format.layout()), "use the channel layout " + format.layout());
    }
}
