package io.camelmedia.internal.av;

import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_PROP_TEXT_SUB;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_descriptor_get;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_find_decoder;
import static org.bytedeco.ffmpeg.global.avformat.AV_DISPOSITION_ATTACHED_PIC;
import static org.bytedeco.ffmpeg.global.avformat.AV_DISPOSITION_DEFAULT;
import static org.bytedeco.ffmpeg.global.avformat.AV_DISPOSITION_FORCED;
import static org.bytedeco.ffmpeg.global.avformat.AV_DISPOSITION_STILL_IMAGE;
import static org.bytedeco.ffmpeg.global.avformat.AV_DISPOSITION_TIMED_THUMBNAILS;
import static org.bytedeco.ffmpeg.global.avformat.av_guess_frame_rate;
import static org.bytedeco.ffmpeg.global.avformat.av_guess_sample_aspect_ratio;
import static org.bytedeco.ffmpeg.global.avutil.AVMEDIA_TYPE_AUDIO;
import static org.bytedeco.ffmpeg.global.avutil.AVMEDIA_TYPE_SUBTITLE;
import static org.bytedeco.ffmpeg.global.avutil.AVMEDIA_TYPE_VIDEO;

import io.camelmedia.api.TrackType;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.AudioFormat;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.base.text.Values;
import java.util.Objects;
import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVRational;
import org.jspecify.annotations.Nullable;

/** Reads FFmpeg's description of a stream into the model. */
final class StreamDescriber {
    private static final Rational USUAL_FRAME_RATE = new Rational(25, 1);

    private StreamDescriber() {}

    /** Returns the codec's parameters with the container's pixel aspect, which overrules the codec's. */
    static CodecParameters parameters(AVFormatContext context, AVStream stream) {
        CodecParameters parameters = CodecParameters.copyOf(stream.codecpar());
        try (AVRational aspect = av_guess_sample_aspect_ratio(context, stream, null)) {
            Av.set(parameters.pointer().sample_aspect_ratio(), Av.rational(aspect, Rational.ONE));
        }
        return parameters;
    }

    static StreamInfo describe(AVFormatContext context, AVStream stream) {
        try (CodecParameters parameters = parameters(context, stream)) {
            AVCodecParameters codec = parameters.pointer();
            TrackType type = typeOf(stream);
            Rational timeBase = Av.rational(stream.time_base(), Rational.MPEG_CLOCK);
            StreamInfo.Video video = type == TrackType.VIDEO ? video(context, stream, parameters) : null;
            AudioFormat audioFormat = type == TrackType.AUDIO ? parameters.audioFormat() : null;

            return new StreamInfo(
                    stream.index(),
                    type,
                    parameters.codec(),
                    parameters.profile(),
                    playable(type, codec),
                    timeBase,
                    stream.start_time() == Time.NONE ? Time.NONE : timeBase.toMicros(stream.start_time()),
                    stream.duration() <= 0 ? Time.NONE : timeBase.toMicros(stream.duration()),
                    Math.max(0, codec.bit_rate()),
                    labels(stream),
                    video,
                    audioFormat);
        }
    }

    private static TrackType typeOf(AVStream stream) {
        int still = AV_DISPOSITION_ATTACHED_PIC | AV_DISPOSITION_TIMED_THUMBNAILS | AV_DISPOSITION_STILL_IMAGE;
        return switch (stream.codecpar().codec_type()) {
            case AVMEDIA_TYPE_VIDEO -> (stream.disposition() & still) == 0 ? TrackType.VIDEO : TrackType.IMAGE;
            case AVMEDIA_TYPE_AUDIO -> TrackType.AUDIO;
            case AVMEDIA_TYPE_SUBTITLE -> TrackType.SUBTITLE;
            default -> TrackType.DATA;
        };
    }

    private static boolean playable(TrackType type, AVCodecParameters codec) {
        return Av.present(avcodec_find_decoder(codec.codec_id()))
                && switch (type) {
                    case VIDEO -> codec.width() > 0 && codec.height() > 0;
                    case AUDIO -> codec.sample_rate() > 0 && codec.ch_layout().nb_channels() > 0;
                    case SUBTITLE -> (avcodec_descriptor_get(codec.codec_id()).props() & AV_CODEC_PROP_TEXT_SUB) != 0;
                    case IMAGE, DATA -> false;
                };
    }

    private static StreamInfo.Video video(AVFormatContext context, AVStream stream, CodecParameters parameters) {
        try (AVRational rate = av_guess_frame_rate(context, stream, null)) {
            return parameters.video(Av.rational(rate, USUAL_FRAME_RATE));
        }
    }

    private static StreamInfo.Labels labels(AVStream stream) {
        String language = tag(stream, "language");
        String title = tag(stream, "title");
        return new StreamInfo.Labels(
                "und".equals(language) ? null : language,
                title == null ? tag(stream, "name") : title,
                (stream.disposition() & AV_DISPOSITION_DEFAULT) != 0,
                (stream.disposition() & AV_DISPOSITION_FORCED) != 0);
    }

    private static @Nullable String tag(AVStream stream, String key) {
        String value = Values.printable(Objects.requireNonNullElse(Dictionary.get(stream.metadata(), key), ""));
        return value.isEmpty() ? null : value;
    }
}
