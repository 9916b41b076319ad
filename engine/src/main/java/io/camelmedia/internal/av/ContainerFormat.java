package io.camelmedia.internal.av;

import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_NONE;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_descriptor_get_by_name;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_get_name;
import static org.bytedeco.ffmpeg.global.avformat.AVFMT_GLOBALHEADER;
import static org.bytedeco.ffmpeg.global.avformat.AVFMT_NOFILE;
import static org.bytedeco.ffmpeg.global.avformat.av_guess_format;
import static org.bytedeco.ffmpeg.global.avformat.avformat_query_codec;

import java.util.Optional;
import java.util.Set;
import org.bytedeco.ffmpeg.avcodec.AVCodecDescriptor;
import org.bytedeco.ffmpeg.avformat.AVOutputFormat;
import org.jspecify.annotations.Nullable;

/**
 * A container that FFmpeg can write.
 *
 * @param videoCodec the codec that FFmpeg would choose for it, or null if it carries no video
 * @param audioCodec likewise for audio
 */
public record ContainerFormat(
        String name, @Nullable String videoCodec, @Nullable String audioCodec, boolean globalHeader) {
    /** Audio containers whose "video" is cover art, or that users expect to hold audio alone. */
    private static final Set<String> AUDIO_ONLY = Set.of("mp3", "flac", "aiff", "ipod", "ogg");

    /** Finds the single-file container of this name or, failing that, the one that has this file extension. */
    public static Optional<ContainerFormat> find(String nameOrExtension) {
        // FFmpeg's m4v is bare MPEG-4 video, but to everyone else it is Apple's MP4.
        AVOutputFormat format = av_guess_format(nameOrExtension.equals("m4v") ? "ipod" : nameOrExtension, null, null);
        if (!Av.present(format)) {
            format = av_guess_format(null, "file." + nameOrExtension, null);
        }
        if (!Av.present(format) || (format.flags() & AVFMT_NOFILE) != 0) {
            return Optional.empty();
        }
        String name = Av.text(format.name(), "");
        boolean audioOnly =
                (AUDIO_ONLY.contains(name) && !nameOrExtension.equals("m4v")) || nameOrExtension.equals("wma");
        return Optional.of(new ContainerFormat(
                name,
                audioOnly ? null : codecName(format.video_codec()),
                codecName(format.audio_codec()),
                (format.flags() & AVFMT_GLOBALHEADER) != 0));
    }

    private static @Nullable String codecName(int id) {
        return id == AV_CODEC_ID_NONE ? null : Av.text(avcodec_get_name(id), "none");
    }

    /** Returns whether FFmpeg knows that this container carries the codec. */
    public boolean carries(String codec) {
        return support(codec) > 0;
    }

    /** Returns whether FFmpeg knows that it does not; of some containers it can tell neither. */
    public boolean refuses(String codec) {
        return support(codec) == 0;
    }

    private int support(String codec) {
        AVCodecDescriptor descriptor = avcodec_descriptor_get_by_name(codec);
        return Av.present(descriptor) ? avformat_query_codec(av_guess_format(name, null, null), descriptor.id(), 0) : 0;
    }
}
