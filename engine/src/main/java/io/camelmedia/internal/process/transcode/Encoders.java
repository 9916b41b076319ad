package io.camelmedia.internal.process.transcode;

import io.camelmedia.api.TrackType;
import io.camelmedia.internal.av.EncoderInfo;
import io.camelmedia.internal.base.text.Values;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the encoder for a codec's or an encoder's name. */
public final class Encoders {
    /** Software encoders, best first. Hardware ones are used only when named. */
    private static final Map<String, List<String>> BY_CODEC = Map.of(
            "h264", List.of("libx264", "libopenh264"),
            "hevc", List.of("libx265"),
            "vp8", List.of("libvpx"),
            "vp9", List.of("libvpx-vp9"),
            "av1", List.of("libsvtav1", "libaom-av1"),
            "mp3", List.of("libmp3lame"),
            "opus", List.of("libopus"),
            "speex", List.of("libspeex"),
            "amr_nb", List.of("libopencore_amrnb"));

    private static final Map<String, String> ALIASES =
            Map.of("h.264", "h264", "avc", "h264", "h265", "hevc", "h.265", "hevc");

    private Encoders() {}

    /** Returns FFmpeg's name for a codec that people also know by another. */
    public static String codec(String name) {
        return ALIASES.getOrDefault(name, name);
    }

    public static EncoderInfo find(TrackType type, String name) {
        String codec = codec(name);
        boolean video = type == TrackType.VIDEO;
        String advice = "choose " + (video ? "h264, hevc, vp9, av1" : "aac, mp3, opus")
                + ", copy or the name of an FFmpeg " + (video ? "video" : "audio") + " encoder";
        if (Set.of("hevc", "libx265", "libx264").contains(codec) && video) {
            advice = "it needs the FFmpeg natives with the -gpl classifier";
        }
        IllegalArgumentException unknown = Values.invalid(video ? "videoCodec" : "audioCodec", name, advice);
        return BY_CODEC.getOrDefault(codec, List.of(codec)).stream()
                .flatMap(encoder -> EncoderInfo.find(encoder).stream())
                .filter(encoder -> encoder.type() == type)
                .findFirst()
                .orElseThrow(() -> unknown);
    }

    /** Returns the pixel format to encode: the one asked for, or else the one that plays everywhere. */
    static String pixelFormat(EncoderInfo encoder, @Nullable String wanted) {
        List<String> formats = encoder.formats();
        if (wanted == null) {
            // JPEG is full-range, and takes yuv420p only when marked so.
            return Stream.of(encoder.codec().equals("mjpeg") ? "yuvj420p" : "yuv420p", "nv12")
                    .filter(format -> formats.isEmpty() || formats.contains(format))
                    .findFirst()
                    .orElseGet(() -> formats.get(0));
        }
        if (EncoderInfo.bitDepth(wanted) == 0 || !(formats.isEmpty() || formats.contains(wanted))) {
            throw Values.invalid(
                    "pixelFormat",
                    wanted,
                    encoder.name() + " takes "
                            + (formats.isEmpty() ? "formats such as yuv420p" : String.join(", ", formats)));
        }
        return wanted;
    }
}
