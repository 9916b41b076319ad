package io.camelmedia.internal.av;

import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_PCM_F32LE;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_RAWVIDEO;
import static org.bytedeco.ffmpeg.global.avcodec.AV_FIELD_PROGRESSIVE;
import static org.bytedeco.ffmpeg.global.avcodec.AV_FIELD_TT;
import static org.bytedeco.ffmpeg.global.avcodec.av_new_packet;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_RANGE_JPEG;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_RANGE_MPEG;
import static org.bytedeco.ffmpeg.global.avutil.AVMEDIA_TYPE_AUDIO;
import static org.bytedeco.ffmpeg.global.avutil.AVMEDIA_TYPE_VIDEO;
import static org.bytedeco.ffmpeg.global.avutil.AV_BUFFER_FLAG_READONLY;
import static org.bytedeco.ffmpeg.global.avutil.AV_SAMPLE_FMT_FLT;
import static org.bytedeco.ffmpeg.global.avutil.av_buffer_create;
import static org.bytedeco.ffmpeg.global.avutil.av_channel_layout_default;
import static org.bytedeco.ffmpeg.global.avutil.av_get_pix_fmt;

import io.camelmedia.internal.base.NativeHandle;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.format.Colour;
import io.camelmedia.internal.base.format.VideoFormat;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;
import org.bytedeco.ffmpeg.avutil.Free_Pointer_BytePointer;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.Pointer;

/** Tracks of video whose rows have no padding and of interleaved floating-point audio, from memory that is not FFmpeg's. */
public final class Uncompressed {
    public static final String VIDEO = "rawvideo";
    public static final String AUDIO = "pcm_f32le";

    private static final Map<Long, NativeHandle> LOANS = new ConcurrentHashMap<>();
    private static final AtomicLong IDS = new AtomicLong();
    private static final Free_Pointer_BytePointer GIVE_BACK = new Free_Pointer_BytePointer() {
        @Override
        public void call(Pointer opaque, BytePointer data) {
            Objects.requireNonNull(LOANS.remove(opaque.address())).close();
        }
    };

    private Uncompressed() {}

    /** Describes video. Interlaced frames have their top field first. */
    public static CodecParameters video(VideoFormat frameFormat, Rational frameRate, boolean interlaced) {
        CodecParameters parameters = new CodecParameters();
        AVCodecParameters codec = parameters.pointer();
        Colour colour = frameFormat.colour();
        codec.codec_type(AVMEDIA_TYPE_VIDEO)
                .codec_id(AV_CODEC_ID_RAWVIDEO)
                .format(av_get_pix_fmt(frameFormat.pixelFormat()));
        codec.width(frameFormat.size().width())
                .height(frameFormat.size().height())
                .field_order(interlaced ? AV_FIELD_TT : AV_FIELD_PROGRESSIVE);
        codec.color_primaries(colour.primaries()).color_trc(colour.transfer()).color_space(colour.matrix());
        codec.color_range(colour.fullRange() ? AVCOL_RANGE_JPEG : AVCOL_RANGE_MPEG);
        Av.set(codec.sample_aspect_ratio(), frameFormat.pixelAspect());
        Av.set(codec.framerate(), frameRate);
        return parameters;
    }

    public static CodecParameters audio(int sampleRate, int channels) {
        CodecParameters parameters = new CodecParameters();
        AVCodecParameters codec = parameters.pointer();
        codec.codec_type(AVMEDIA_TYPE_AUDIO)
                .codec_id(AV_CODEC_ID_PCM_F32LE)
                .format(AV_SAMPLE_FMT_FLT)
                .sample_rate(sampleRate);
        av_channel_layout_default(codec.ch_layout(), channels);
        return parameters;
    }

    /** Returns a packet whose bytes are the caller's to fill. Its times are microseconds. */
    public static Packet allocate(int size) {
        Packet packet = new Packet();
        packet.initialise(() -> Av.check(av_new_packet(packet.pointer(), size), "allocate a packet"));
        return packet;
    }

    /** Returns a packet of a direct buffer's bytes, and takes over the loan, which the last user of them closes on its own thread. */
    public static Packet borrow(ByteBuffer bytes, NativeHandle loan) {
        long id = IDS.incrementAndGet();
        Packet packet = new Packet();
        BytePointer data = new BytePointer(bytes);
        try {
            packet.initialise(() -> packet.pointer()
                    .buf(Av.allocated(av_buffer_create(
                            data, bytes.remaining(), GIVE_BACK, new Opaque(id), AV_BUFFER_FLAG_READONLY))));
        } catch (AvException e) {
            loan.close();
            throw e;
        }
        LOANS.put(id, loan);
        packet.pointer().data(data).size(bytes.remaining());
        return packet;
    }
}
