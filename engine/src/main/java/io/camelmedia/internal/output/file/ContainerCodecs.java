package io.camelmedia.internal.output.file;

import io.camelmedia.internal.av.ContainerFormat;
import io.camelmedia.internal.av.Uncompressed;
import io.camelmedia.internal.stream.OutputNeeds;
import io.camelmedia.internal.stream.SupportedCodecs;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a container can hold, with or without subtitles. */
public record ContainerCodecs(ContainerFormat format, boolean withSubtitles) implements SupportedCodecs {
    public static final Set<String> IN_TRANSPORT_STREAM = Set.of(
            "h264",
            "hevc",
            "vvc",
            "mpeg1video",
            "mpeg2video",
            "mpeg4",
            "aac",
            "mp2",
            "mp3",
            "ac3",
            "eac3",
            "opus",
            "dts");

    /** FFmpeg cannot say what these carry, and would store anything else as data that no player reads. */
    private static final Map<String, Set<String>> CARRIED = Map.of(
            "mpegts",
            IN_TRANSPORT_STREAM,
            "ogg",
            Set.of("opus", "vorbis", "flac", "speex"),
            "webm",
            Set.of("vp8", "vp9", "av1", "opus", "vorbis"));

    @Override
    public OutputNeeds needs() {
        String subtitles = switch (format.name()) {
            case "mp4", "mov" -> "mov_text";
            case "matroska" -> "subrip";
            case "webm" -> "webvtt";
            default -> null;
        };
        return new OutputNeeds(
                usual(format.videoCodec(), "h264", "vp9"),
                usual(format.audioCodec(), "aac", "opus"),
                withSubtitles ? subtitles : null,
                format.globalHeader(),
                0);
    }

    /** Prefers a codec that plays everywhere to FFmpeg's choice, except in a container that is named after its codec. */
    private @Nullable String usual(@Nullable String ffmpegsChoice, String first, String second) {
        if (ffmpegsChoice == null || (format.videoCodec() == null && !CARRIED.containsKey(format.name()))) {
            return ffmpegsChoice;
        }
        return Stream.of(first, second)
                .filter(codec ->
                        CARRIED.containsKey(format.name()) ? refusal(codec).isEmpty() : format.carries(codec))
                .findFirst()
                .orElse(ffmpegsChoice);
    }

    @Override
    public Optional<String> refusal(String codec) {
        Set<String> carried = CARRIED.get(format.name());
        boolean refused = carried == null ? format.refuses(codec) : !carried.contains(codec);
        return refused ? Optional.of("the " + format.name() + " format cannot carry that") : Optional.empty();
    }

    @Override
    public boolean converts(String codec) {
        return codec.equals(Uncompressed.VIDEO) || refusal(codec).isPresent();
    }
}
