package io.camelmedia.internal.av;

import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_CAP_VARIABLE_FRAME_SIZE;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_FLAG_GLOBAL_HEADER;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_alloc_context3;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_find_encoder_by_name;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_free_context;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_open2;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_receive_packet;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_send_frame;
import static org.bytedeco.ffmpeg.global.avutil.AV_FRAME_DATA_CONTENT_LIGHT_LEVEL;
import static org.bytedeco.ffmpeg.global.avutil.AV_FRAME_DATA_MASTERING_DISPLAY_METADATA;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_get_side_data;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_side_data_clone;
import static org.bytedeco.ffmpeg.global.avutil.av_get_sample_fmt;

import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.format.AudioFormat;
import java.util.Map;
import java.util.function.Consumer;
import org.bytedeco.ffmpeg.avcodec.AVCodec;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.avutil.AVFrameSideData;
import org.bytedeco.javacpp.IntPointer;
import org.bytedeco.javacpp.Pointer;
import org.bytedeco.javacpp.PointerPointer;
import org.jspecify.annotations.Nullable;

/** Turns frames into packets. */
public final class Encoder extends NativeObject {
    private static final int[] HDR_METADATA = {
        AV_FRAME_DATA_MASTERING_DISPLAY_METADATA, AV_FRAME_DATA_CONTENT_LIGHT_LEVEL
    };

    private final Settings settings;
    private final AVCodec codec;
    private final AVCodecContext context;
    private final Rational timeBase;
    private long frameTicks;

    /**
     * How to encode.
     *
     * @param options FFmpeg's options by name; one that the encoder lacks is an error
     * @param globalHeader whether the container wants the codec's header once, apart from the packets
     */
    public record Settings(String encoder, Map<String, String> options, boolean globalHeader) {}

    private Encoder(Settings settings, Rational timeBase) {
        this.settings = settings;
        this.timeBase = timeBase;
        codec = avcodec_find_encoder_by_name(settings.encoder());
        context = Av.allocated(avcodec_alloc_context3(codec));
    }

    /** Opens an encoder for frames like this one, which stays the caller's and is not encoded. */
    public static Encoder video(Settings settings, Frame sample, Rational frameRate) {
        Encoder encoder = new Encoder(settings, sample.timeBase());
        encoder.frameTicks = Math.max(1, frameRate.inverse().rescale(1, sample.timeBase()));
        encoder.initialise(() -> {
            AVFrame frame = sample.pointer();
            AVCodecContext context = encoder.context;
            context.width(frame.width()).height(frame.height()).pix_fmt(frame.format());
            context.color_primaries(frame.color_primaries()).color_trc(frame.color_trc());
            context.colorspace(frame.colorspace()).color_range(frame.color_range());
            Av.set(context.sample_aspect_ratio(), Rational.ONE);
            Av.set(context.framerate(), frameRate);
            if (sample.videoFormat().colour().hdr()) {
                encoder.keepHdrMetadata(frame);
            }
            encoder.open();
        });
        return encoder;
    }

    public static Encoder audio(Settings settings, AudioFormat format) {
        Encoder encoder = new Encoder(settings, format.timeBase());
        encoder.initialise(() -> {
            encoder.context.sample_rate(format.sampleRate()).sample_fmt(av_get_sample_fmt(format.sampleFormat()));
            Av.setLayout(encoder.context.ch_layout(), format);
            encoder.open();
        });
        return encoder;
    }

    private void keepHdrMetadata(AVFrame frame) {
        try (PointerPointer<AVFrameSideData> list = new PointerPointer<>((Pointer) null);
                IntPointer count = new IntPointer(1L).put(0)) {
            for (int type : HDR_METADATA) {
                AVFrameSideData side = av_frame_get_side_data(frame, type);
                if (Av.present(side)) {
                    av_frame_side_data_clone(list, count, side, 0);
                }
            }
            // The context frees the list.
            context.decoded_side_data(list).nb_decoded_side_data(count.get());
        }
    }

    private void open() {
        Av.set(context.time_base(), timeBase);
        if (settings.globalHeader()) {
            context.flags(context.flags() | AV_CODEC_FLAG_GLOBAL_HEADER);
        }
        NativeLog.takeError();
        try (Dictionary options = new Dictionary(settings.options())) {
            Av.check(avcodec_open2(context, codec, options.pointer), "open the encoder " + settings.encoder());
            options.requireConsumed("the encoder " + settings.encoder());
        }
    }

    /** Returns the parameters of the output, which the caller owns. */
    public CodecParameters parameters() {
        checkOpen();
        return CodecParameters.of(context);
    }

    /** Returns how many samples each audio frame must hold, or 0 for any number. */
    public int frameSize() {
        checkOpen();
        return (codec.capabilities() & AV_CODEC_CAP_VARIABLE_FRAME_SIZE) == 0 ? context.frame_size() : 0;
    }

    /** Encodes a frame, which stays the caller's, or drains the encoder on null. The consumer owns each packet. */
    public void encode(@Nullable Frame frame, Consumer<Packet> consumer) {
        checkOpen();
        Av.check(avcodec_send_frame(context, frame == null ? null : frame.pointer()), "encode");
        while (true) {
            Packet packet = new Packet();
            int code = avcodec_receive_packet(context, packet.pointer());
            if (code < 0) {
                packet.close();
                Av.check(Av.drained(code) ? 0 : code, "encode");
                return;
            }
            packet.setTimeBase(timeBase);
            if (packet.duration() <= 0) {
                packet.setDuration(frameTicks);
            }
            consumer.accept(packet);
        }
    }

    @Override
    void free() {
        avcodec_free_context(context);
    }
}
