package io.camelmedia.internal.output.hls;

import io.camelmedia.api.TrackType;
import io.camelmedia.internal.base.format.AudioFormat;
import io.camelmedia.internal.base.format.Colour;
import io.camelmedia.internal.output.presentation.Layout;
import io.camelmedia.internal.output.presentation.Presentation;
import io.camelmedia.internal.output.presentation.TrackSet;
import io.camelmedia.internal.output.presentation.TrackTimeline;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One writing of the playlist that lists the variants and renditions. */
final class MasterPlaylist {
    private static final String AUDIO_GROUP = "audio";
    private static final String SUBTITLE_GROUP = "subtitles";

    private final Layout layout;
    private final TrackSet tracks;
    private final PlaylistText text;

    MasterPlaylist(Presentation presentation) {
        layout = presentation.layout();
        tracks = presentation.tracks();
        text = new PlaylistText(presentation);
    }

    String write() {
        List<TrackTimeline> video = tracks.of(TrackType.VIDEO);
        List<TrackTimeline> audio = tracks.of(TrackType.AUDIO);
        // Nothing is known of the GOPs of a copied track, which may be open.
        if (video.stream().noneMatch(TrackTimeline::copied)) {
            text.tag("EXT-X-INDEPENDENT-SEGMENTS");
        }
        // A lone audio track is the variant itself, and needs no group.
        List<TrackTimeline> audioGroup = video.isEmpty() && audio.size() == 1 ? List.of() : audio;
        group(audioGroup);
        group(tracks.of(TrackType.SUBTITLE));
        (video.isEmpty() ? tracks.mainAudio().stream() : video.stream())
                .forEach(track -> variant(track, !audioGroup.isEmpty()));
        video.stream().filter(track -> !track.keyframes().isEmpty()).forEach(this::iFrameVariant);
        return text.end();
    }

    private void group(List<TrackTimeline> members) {
        TrackTimeline main = tracks.mainAudio().filter(members::contains).orElse(null);
        // Members that a player may choose by itself must differ in language, or in being forced.
        Set<String> automatic = new HashSet<>(main == null ? List.of() : List.of(main.language() + "/false"));
        for (TrackTimeline track : members) {
            AudioFormat audio = track.audio();
            boolean forced = audio == null && track.labels().forced();
            boolean isMain = track.equals(main);
            text.tag("EXT-X-MEDIA")
                    .plain("TYPE", audio == null ? "SUBTITLES" : "AUDIO")
                    .quoted("URI", layout.linkFromMaster(track.id(), Layout.PLAYLIST))
                    .quoted("GROUP-ID", audio == null ? SUBTITLE_GROUP : AUDIO_GROUP)
                    .quoted("LANGUAGE", track.language())
                    .quoted("NAME", tracks.menuName(track))
                    .plain("DEFAULT", yesOrNo(isMain))
                    .plain("AUTOSELECT", yesOrNo(isMain || automatic.add(track.language() + "/" + forced)))
                    .plain("FORCED", forced ? "YES" : null)
                    .quoted("CHANNELS", audio == null ? null : Integer.toString(audio.channels()));
        }
    }

    private void variant(TrackTimeline track, boolean audioGroup) {
        TrackTimeline.Video video = track.video();
        List<TrackTimeline> own = video == null ? List.of() : List.of(track);
        List<TrackTimeline> audio = tracks.of(TrackType.AUDIO);
        List<TrackTimeline> subtitles = tracks.of(TrackType.SUBTITLE);
        // RFC 8216, 4.3.4.2: the largest sum over any combination of renditions that can play together.
        List<List<TrackTimeline>> choices = List.of(own, audio, subtitles);
        text.tag("EXT-X-STREAM-INF")
                .plain("BANDWIDTH", largestSum(choices, tracks::peakBitRate))
                .plain("AVERAGE-BANDWIDTH", largestSum(choices, TrackTimeline::averageBitRate))
                .quoted(
                        "CODECS",
                        Stream.concat(own.stream(), audio.stream())
                                .map(TrackTimeline::codecs)
                                .distinct()
                                .collect(Collectors.joining(",")));
        if (video != null) {
            text.plain("RESOLUTION", resolution(video))
                    .plain("FRAME-RATE", Math.round(video.frameRate().value() * 1000) / 1000.0);
        }
        text.quoted("AUDIO", audioGroup ? AUDIO_GROUP : null)
                .quoted("SUBTITLES", subtitles.isEmpty() ? null : SUBTITLE_GROUP)
                .plain("VIDEO-RANGE", video == null ? null : range(video.colour()))
                .uri(layout.linkFromMaster(track.id(), Layout.PLAYLIST));
    }

    private void iFrameVariant(TrackTimeline track) {
        TrackTimeline frames = track.trickPlay();
        TrackTimeline.Video video = Objects.requireNonNull(track.video());
        text.tag("EXT-X-I-FRAME-STREAM-INF")
                .quoted("URI", layout.linkFromMaster(track.id(), Layout.I_FRAMES))
                .plain("BANDWIDTH", frames.peakBitRate(frames.targetDuration()))
                .plain("AVERAGE-BANDWIDTH", frames.averageBitRate())
                .quoted("CODECS", track.codecs())
                .plain("RESOLUTION", resolution(video))
                .plain("VIDEO-RANGE", range(video.colour()));
    }

    private static String yesOrNo(boolean value) {
        return value ? "YES" : "NO";
    }

    private static String resolution(TrackTimeline.Video video) {
        return video.size().width() + "x" + video.size().height();
    }

    private static @Nullable String range(Colour colour) {
        return !colour.hdr() ? null : colour.transfer() == Colour.PQ ? "PQ" : "HLG";
    }

    private static long largestSum(List<List<TrackTimeline>> choices, ToLongFunction<TrackTimeline> rate) {
        return choices.stream()
                .mapToLong(choice -> choice.stream().mapToLong(rate).max().orElse(0))
                .sum();
    }
}
