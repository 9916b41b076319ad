package io.camelmedia.internal.av;

import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_CONFIG_PIX_FORMAT;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_CONFIG_SAMPLE_FORMAT;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_CONFIG_SAMPLE_RATE;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_find_encoder_by_name;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_get_name;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_get_supported_config;
import static org.bytedeco.ffmpeg.global.avutil.AVMEDIA_TYPE_AUDIO;
import static org.bytedeco.ffmpeg.global.avutil.AVMEDIA_TYPE_VIDEO;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_FLAG_PAL;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_FLAG_RGB;
import static org.bytedeco.ffmpeg.global.avutil.av_get_pix_fmt;
import static org.bytedeco.ffmpeg.global.avutil.av_get_sample_fmt_name;
import static org.bytedeco.ffmpeg.global.avutil.av_pix_fmt_desc_get;

import io.camelmedia.api.TrackType;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.bytedeco.ffmpeg.avcodec.AVCodec;
import org.bytedeco.ffmpeg.avutil.AVPixFmtDescriptor;
import org.bytedeco.javacpp.IntPointer;
import org.bytedeco.javacpp.PointerPointer;

/**
 * What an encoder in the loaded libraries can do. An empty list means that it states no restriction.
 *
 * @param codec the name of the format that it writes, such as {@code h264} for {@code libx264}
 * @param formats its pixel or sample formats, best first
 */
public record EncoderInfo(String name, String codec, TrackType type, List<String> formats, List<Integer> sampleRates) {

    public static Optional<EncoderInfo> find(String name) {
        AVCodec codec = avcodec_find_encoder_by_name(name);
        if (!Av.present(codec)) {
            return Optional.empty();
        }
        String format = Av.text(avcodec_get_name(codec.id()), name);
        return Optional.of(
                switch (codec.type()) {
                    case AVMEDIA_TYPE_VIDEO ->
                        new EncoderInfo(
                                name,
                                format,
                                TrackType.VIDEO,
                                supported(codec, AV_CODEC_CONFIG_PIX_FORMAT).stream()
                                        .map(Av::pixelFormat)
                                        .toList(),
                                List.of());
                    case AVMEDIA_TYPE_AUDIO ->
                        new EncoderInfo(
                                name,
                                format,
                                TrackType.AUDIO,
                                supported(codec, AV_CODEC_CONFIG_SAMPLE_FORMAT).stream()
                                        .map(id -> Av.text(av_get_sample_fmt_name(id), "none"))
                                        .toList(),
                                supported(codec, AV_CODEC_CONFIG_SAMPLE_RATE));
                    default -> new EncoderInfo(name, format, TrackType.SUBTITLE, List.of(), List.of());
                });
    }

    private static List<Integer> supported(AVCodec codec, int kind) {
        try (PointerPointer<IntPointer> values = new PointerPointer<>(1L);
                IntPointer count = new IntPointer(1L)) {
            Av.check(avcodec_get_supported_config(null, codec, kind, 0, values, count), "query an encoder");
            IntPointer list = new IntPointer(values.get(0));
            return IntStream.range(0, count.get()).mapToObj(i -> list.get(i)).toList();
        }
    }

    /** Returns the bits per component of a pixel format, or 0 if there is no such format. */
    public static int bitDepth(String pixelFormat) {
        AVPixFmtDescriptor descriptor = av_pix_fmt_desc_get(av_get_pix_fmt(pixelFormat));
        return Av.present(descriptor) ? descriptor.comp(0).depth() : 0;
    }

    public static boolean isRgb(String pixelFormat) {
        AVPixFmtDescriptor descriptor = av_pix_fmt_desc_get(av_get_pix_fmt(pixelFormat));
        return Av.present(descriptor) && (descriptor.flags() & (AV_PIX_FMT_FLAG_RGB | AV_PIX_FMT_FLAG_PAL)) != 0;
    }
}
