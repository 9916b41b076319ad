package io.camelmedia.internal.av;

import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_FLAG_KEY;
import static org.bytedeco.ffmpeg.global.avcodec.av_new_packet;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_alloc_context3;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_decode_subtitle2;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_encode_subtitle;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_find_decoder;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_find_encoder_by_name;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_free_context;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_open2;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_parameters_to_context;
import static org.bytedeco.ffmpeg.global.avcodec.avsubtitle_free;
import static org.bytedeco.ffmpeg.global.avutil.av_mallocz;

import io.camelmedia.internal.base.Rational;
import org.bytedeco.ffmpeg.avcodec.AVCodec;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVSubtitle;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.Pointer;
import org.jspecify.annotations.Nullable;

/** Rewrites the packets of a text subtitle track in another text format. */
public final class SubtitleConverter extends NativeObject {
    private static final int LONGEST_CUE_BYTES = 64 * 1024;

    private final AVCodecContext decoder;
    private final AVCodecContext encoder;

    public SubtitleConverter(CodecParameters source, Rational timeBase, String encoderName) {
        AVCodec from = avcodec_find_decoder(source.pointer().codec_id());
        AVCodec to = avcodec_find_encoder_by_name(encoderName);
        decoder = Av.allocated(avcodec_alloc_context3(from));
        encoder = Av.allocated(avcodec_alloc_context3(to));
        initialise(() -> {
            Av.check(avcodec_parameters_to_context(decoder, source.pointer()), "set up the subtitle decoder");
            Av.set(decoder.pkt_timebase(), timeBase);
            Av.check(avcodec_open2(decoder, from, (AVDictionary) null), "decode " + source.codec());
            int size = decoder.subtitle_header_size();
            BytePointer styles = new BytePointer(Av.allocated(av_mallocz(size + 1L)));
            if (size > 0) {
                Pointer.memcpy(styles, decoder.subtitle_header(), size);
            }
            encoder.subtitle_header(styles).subtitle_header_size(size);
            Av.set(encoder.time_base(), Rational.MICROS);
            Av.check(avcodec_open2(encoder, to, (AVDictionary) null), "write " + encoderName);
        });
    }

    /** Returns the parameters of the output, which the caller owns. */
    public CodecParameters parameters() {
        checkOpen();
        return CodecParameters.of(encoder);
    }

    /** Returns the cue in the new format, or null if the packet holds none. The argument stays the caller's. */
    public @Nullable Packet convert(Packet packet, Runnable onDamage) {
        checkOpen();
        try (AVSubtitle cue = new AVSubtitle().zero()) {
            int[] found = {0};
            byte[] text = new byte[LONGEST_CUE_BYTES];
            int size = avcodec_decode_subtitle2(decoder, cue, found, packet.pointer());
            if (size >= 0) {
                size = found[0] == 0 || cue.num_rects() == 0
                        ? 0
                        : avcodec_encode_subtitle(encoder, text, text.length, cue.start_display_time(0));
            }
            avsubtitle_free(cue);
            if (size < 0) {
                onDamage.run();
            }
            return size > 0 ? cueLike(packet, text, size) : null;
        }
    }

    private static Packet cueLike(Packet original, byte[] text, int size) {
        Packet cue = new Packet();
        cue.initialise(() -> Av.check(av_new_packet(cue.pointer(), size), "allocate a cue"));
        cue.data().put(text, 0, size);
        cue.pointer().flags(AV_PKT_FLAG_KEY);
        cue.setTimeBase(original.timeBase());
        cue.setTimes(original.pts(), original.pts());
        cue.setDuration(original.duration());
        return cue;
    }

    @Override
    void free() {
        avcodec_free_context(decoder);
        avcodec_free_context(encoder);
    }
}
