package io.camelmedia.internal.output.file;

import io.camelmedia.api.TrackType;
import io.camelmedia.internal.av.ContainerFormat;
import io.camelmedia.internal.av.Uncompressed;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.stream.OutputNeeds;
import io.camelmedia.internal.stream.SupportedCodecs;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The codecs that the usual readers of a kind of file take. These are fewer than its container can hold: FFmpeg will put AAC
 * in a WAV, and little else will read it. A route that names a codec gets whatever the container can hold.
 */
public final class UsualCodecs implements SupportedCodecs {
    private static final String LITTLE_PCM = "pcm_s16le pcm_s24le pcm_s32le pcm_f32le pcm_f64le pcm_u8";
    private static final String BIG_PCM = "pcm_s16be pcm_s24be pcm_s32be pcm_s8";
    private static final String G711 = " pcm_alaw pcm_mulaw";

    /** By FFmpeg's name for the container. One that is not here gets FFmpeg's choice. */
    private static final Map<String, Codecs> BY_CONTAINER = Stream.of(
                    row("wav w64", "", LITTLE_PCM + G711),
                    row("aiff", "", BIG_PCM),
                    row("au", "", BIG_PCM + G711),
                    row("caf", "", BIG_PCM + " alac pcm_s16le pcm_s24le pcm_f32le"),
                    row("ogg", "", "opus vorbis flac"),
                    row("oga", "", "flac opus vorbis"),
                    row("opus", "", "opus"),
                    row("spx", "", "speex"),
                    row("ogv", "vp8 theora", "opus vorbis flac"),
                    row("webm", "vp9 vp8 av1", "opus vorbis"),
                    row("mp4", "h264 hevc av1 vp9 mpeg4", "aac mp3 ac3 eac3 opus flac alac"),
                    row("ipod", "h264 mpeg4", "aac alac ac3"),
                    row("3gp 3g2", "h264 h263 mpeg4", "aac amr_nb amr_wb"),
                    row("f4v ismv psp", "h264", "aac"),
                    row(
                            "mov",
                            "h264 hevc prores dnxhd cfhd mpeg4 mpeg2video mjpeg dvvideo qtrle png v210",
                            "aac alac mp3 ac3 eac3 pcm_f32be " + BIG_PCM + " " + LITTLE_PCM + G711),
                    row(
                            "avi",
                            "h264 mpeg4 msmpeg4v2 msmpeg4v3 mjpeg dvvideo huffyuv ffv1 utvideo",
                            "mp3 mp2 ac3 " + LITTLE_PCM + G711),
                    row("flv", "h264 flv1 vp6f", "aac mp3"),
                    row("asf asf_stream", "wmv2 wmv1 wmv3 vc1 msmpeg4v3", "wmav2 wmav1 wmapro"),
                    row("mpeg svcd", "mpeg2video mpeg1video", "mp2 mp3 ac3"),
                    row("vob dvd", "mpeg2video mpeg1video", "ac3 mp2"),
                    row("mxf", "mpeg2video dnxhd prores dvvideo jpeg2000", "pcm_s16le pcm_s24le"))
            .flatMap(row -> row)
            .collect(Collectors.toUnmodifiableMap(Map.Entry::getKey, Map.Entry::getValue));

    /** Their readers take whatever they hold. */
    private static final Set<String> OPEN = Set.of("matroska", "mpegts", "nut");

    private static final Set<String> BROADCAST = Set.of("mpeg", "vob", "dvd", "mxf", "mpeg1video", "mpeg2video");

    private final ContainerFormat format;
    private final ContainerCodecs container;
    private final @Nullable Codecs codecs;

    /** The first of each list is what is encoded, and all of them are copied. */
    private record Codecs(List<String> video, List<String> audio) {}

    public UsualCodecs(ContainerFormat format) {
        this.format = format;
        container = new ContainerCodecs(format, true);
        codecs = BY_CONTAINER.get(format.name());
    }

    private static Stream<Map.Entry<String, Codecs>> row(String containers, String video, String audio) {
        Codecs codecs = new Codecs(List.of(video.split(" ")), List.of(audio.split(" ")));
        return Stream.of(containers.split(" ")).map(name -> Map.entry(name, codecs));
    }

    @Override
    public OutputNeeds needs() {
        OutputNeeds held = container.needs();
        String video = codecs == null ? held.videoCodec() : codecs.video.get(0);
        String audio = codecs == null ? held.audioCodec() : codecs.audio.get(0);
        return new OutputNeeds(
                format.videoCodec() == null ? null : video,
                format.name().equals("matroska") ? "aac" : audio,
                held.subtitleEncoder(),
                held.globalHeader(),
                0,
                false,
                BROADCAST.contains(format.name()),
                stereo());
    }

    @Override
    public Optional<String> refusal(String codec) {
        return container.refusal(codec);
    }

    @Override
    public boolean converts(String codec) {
        if (codecs != null) {
            return container.converts(codec) || !(codecs.video.contains(codec) || codecs.audio.contains(codec));
        }
        if (OPEN.contains(format.name()) || codec.equals(Uncompressed.VIDEO)) {
            return container.converts(codec);
        }
        return !(codec.equals(format.videoCodec()) || codec.equals(format.audioCodec()) || format.carries(codec));
    }

    @Override
    public boolean converts(StreamInfo track) {
        return converts(track.codec())
                || (format.name().equals("mxf") && !atBroadcastRate(track))
                || (stereo() && track.audio() != null && track.audio().channels() > 2);
    }

    /** FFmpeg marks surround sound in FLV with tags of Enhanced RTMP, which older readers take for a broken track. */
    private boolean stereo() {
        return format.name().equals("flv");
    }

    private static boolean atBroadcastRate(StreamInfo track) {
        return track.type() == TrackType.VIDEO
                ? OutputNeeds.BROADCAST_RATES.contains(track.requireVideo().frameRate())
                : track.requireAudio().sampleRate() == 48_000;
    }
}
