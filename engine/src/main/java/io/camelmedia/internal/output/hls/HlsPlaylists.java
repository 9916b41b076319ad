package io.camelmedia.internal.output.hls;

import io.camelmedia.api.TrackType;
import io.camelmedia.internal.base.format.AudioFormat;
import io.camelmedia.internal.base.format.Colour;
import io.camelmedia.internal.base.text.Names;
import io.camelmedia.internal.output.encryption.Encryption;
import io.camelmedia.internal.output.presentation.Layout;
import io.camelmedia.internal.output.presentation.Presentation;
import io.camelmedia.internal.output.presentation.SegmentFormat;
import io.camelmedia.internal.output.presentation.TrackTimeline;
import io.lindstrom.m3u8.model.AlternativeRendition;
import io.lindstrom.m3u8.model.ByteRange;
import io.lindstrom.m3u8.model.Channels;
import io.lindstrom.m3u8.model.IFrameVariant;
import io.lindstrom.m3u8.model.KeyMethod;
import io.lindstrom.m3u8.model.MasterPlaylist;
import io.lindstrom.m3u8.model.MediaPlaylist;
import io.lindstrom.m3u8.model.MediaSegment;
import io.lindstrom.m3u8.model.MediaType;
import io.lindstrom.m3u8.model.PlaylistType;
import io.lindstrom.m3u8.model.SegmentKey;
import io.lindstrom.m3u8.model.SegmentMap;
import io.lindstrom.m3u8.model.Variant;
import io.lindstrom.m3u8.model.VideoRange;
import io.lindstrom.m3u8.parser.MasterPlaylistParser;
import io.lindstrom.m3u8.parser.MediaPlaylistParser;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToLongFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Renders a presentation as HLS playlists (RFC 8216). */
public record HlsPlaylists(Presentation presentation) {
    public static final String CONTENT_TYPE = "application/vnd.apple.mpegurl";

    private static final Pattern KEY_AFTER_DURATION =
            Pattern.compile("(#EXTINF:.*\n(?:#EXT-X-BYTERANGE:.*\n)?)(#EXT-X-KEY:.*\n)");
    private static final String AUDIO_GROUP = "audio";
    private static final String SUBTITLE_GROUP = "subtitles";

    public String media(TrackTimeline track) {
        return playlist(track, presentation.targetDuration(track), false);
    }

    public String iFrames(TrackTimeline track) {
        TrackTimeline frames = track.trickPlay();
        return playlist(frames, frames.targetDuration(), true);
    }

    private String playlist(TrackTimeline track, int targetDuration, boolean iFrames) {
        Layout layout = presentation.layout();
        boolean text = track.type() == TrackType.SUBTITLE;
        MediaPlaylist.Builder playlist = MediaPlaylist.builder()
                .version(version())
                .playlistType(PlaylistType.VOD)
                .targetDuration(targetDuration)
                .iFramesOnly(iFrames)
                .ongoing(false);
        for (int i = 0; i < track.segments().size(); i++) {
            int number = iFrames ? track.keyframes().get(i).segment() : i + 1;
            MediaSegment.Builder segment = MediaSegment.builder()
                    .duration(track.seconds(track.segments().get(i)))
                    .uri(layout.linkFromPlaylist(
                            track.id(), text ? Layout.SUBTITLES : Layout.segment(number, presentation.format())));
            if (iFrames) {
                segment.byteRange(ByteRange.of(
                        track.keyframes().get(i).length(),
                        track.keyframes().get(i).offset()));
            }
            if (i == 0 && !text && presentation.format() == SegmentFormat.CMAF) {
                segment.segmentMap(SegmentMap.of(layout.linkFromPlaylist(track.id(), Layout.INIT)));
            }
            playlist.addMediaSegments(
                    segment.segmentKey(text ? Optional.empty() : newKey(i + 1)).build());
        }
        // The library puts a key between a segment's duration and its URI, where some players do not look for one.
        return KEY_AFTER_DURATION
                .matcher(new MediaPlaylistParser().writePlaylistAsString(playlist.build()))
                .replaceAll("$2$1");
    }

    /** Returns the key tag, if the entry at this place is the first under its key. */
    private Optional<SegmentKey> newKey(int place) {
        if (presentation.encryption() instanceof Encryption.Aes128 aes
                && (place == 1 || aes.keyOf(place) != aes.keyOf(place - 1))) {
            return Optional.of(SegmentKey.builder()
                    .method(KeyMethod.AES_128)
                    .uri(aes.keyUrl() + Names.encode(presentation.layout().key(aes.keyOf(place))))
                    .build());
        }
        if (presentation.encryption() instanceof Encryption.Cenc cenc && place == 1) {
            return Optional.of(SegmentKey.builder()
                    .method(KeyMethod.SAMPLE_AES_CTR)
                    .uri(cenc.hlsKeyUri())
                    .keyFormat("identity")
                    .build());
        }
        return Optional.empty();
    }

    public String master() {
        List<TrackTimeline> video = presentation.tracks(TrackType.VIDEO);
        List<TrackTimeline> audio = presentation.tracks(TrackType.AUDIO);
        // A lone audio track is the variant itself, and needs no group.
        List<TrackTimeline> group = video.isEmpty() && audio.size() == 1 ? List.of() : audio;
        MasterPlaylist.Builder master = MasterPlaylist.builder()
                .version(version())
                // Nothing is known of the GOPs of a copied track, which may be open.
                .independentSegments(video.stream().noneMatch(TrackTimeline::copied));
        addGroup(master, group);
        addGroup(master, presentation.tracks(TrackType.SUBTITLE));
        for (TrackTimeline track :
                video.isEmpty() ? presentation.mainAudio().stream().toList() : video) {
            master.addVariants(variant(track, !group.isEmpty()));
        }
        video.stream()
                .filter(track -> !track.keyframes().isEmpty())
                .forEach(track -> master.addIFrameVariants(iFrameVariant(track)));
        return new MasterPlaylistParser().writePlaylistAsString(master.build());
    }

    private int version() {
        return presentation.format() == SegmentFormat.CMAF
                ? 6
                : presentation.tracks().stream()
                                .anyMatch(track -> !track.keyframes().isEmpty())
                        ? 4
                        : 3;
    }

    private void addGroup(MasterPlaylist.Builder master, List<TrackTimeline> tracks) {
        TrackTimeline main = presentation.mainAudio().filter(tracks::contains).orElse(null);
        // Members that a player may choose by itself must differ in language, or in being forced.
        Set<String> automatic = new HashSet<>(main == null ? List.of() : List.of(main.language() + "/false"));
        for (TrackTimeline track : tracks) {
            AudioFormat sound = track.sound();
            boolean forced = sound == null && track.labels().forced();
            AlternativeRendition.Builder rendition = AlternativeRendition.builder()
                    .type(sound == null ? MediaType.SUBTITLES : MediaType.AUDIO)
                    .groupId(sound == null ? SUBTITLE_GROUP : AUDIO_GROUP)
                    .name(presentation.menuName(track))
                    .language(Optional.ofNullable(track.language()))
                    .defaultRendition(track.equals(main))
                    .autoSelect(track.equals(main) || automatic.add(track.language() + "/" + forced))
                    .uri(presentation.layout().linkFromMaster(track.id(), Layout.PLAYLIST));
            if (sound != null) {
                rendition.channels(Channels.builder().count(sound.channels()).build());
            } else if (forced) {
                rendition.forced(true);
            }
            master.addAlternativeRenditions(rendition.build());
        }
    }

    private Variant variant(TrackTimeline track, boolean audioGroup) {
        TrackTimeline.Picture picture = track.picture();
        List<TrackTimeline> own = picture == null ? List.of() : List.of(track);
        List<TrackTimeline> audio = presentation.tracks(TrackType.AUDIO);
        List<TrackTimeline> subtitles = presentation.tracks(TrackType.SUBTITLE);
        // RFC 8216, 4.3.4.2: the largest sum over any combination of renditions that can play together.
        List<List<TrackTimeline>> choices = List.of(own, audio, subtitles);
        Variant.Builder variant = Variant.builder()
                .uri(presentation.layout().linkFromMaster(track.id(), Layout.PLAYLIST))
                .bandwidth(largestSum(choices, presentation::peakBitRate))
                .averageBandwidth(largestSum(choices, TrackTimeline::averageBitRate))
                .codecs(Stream.concat(own.stream(), audio.stream())
                        .map(TrackTimeline::codecs)
                        .distinct()
                        .toList());
        if (picture != null) {
            variant.resolution(picture.size().width(), picture.size().height())
                    .frameRate(Math.round(picture.frameRate().value() * 1000) / 1000.0);
            variant.videoRange(range(picture.colour()));
        }
        if (audioGroup) {
            variant.audio(AUDIO_GROUP);
        }
        if (!subtitles.isEmpty()) {
            variant.subtitles(SUBTITLE_GROUP);
        }
        return variant.build();
    }

    private IFrameVariant iFrameVariant(TrackTimeline track) {
        TrackTimeline frames = track.trickPlay();
        TrackTimeline.Picture picture = Objects.requireNonNull(track.picture());
        return IFrameVariant.builder()
                .uri(presentation.layout().linkFromMaster(track.id(), Layout.I_FRAMES))
                .bandwidth(frames.peakBitRate(frames.targetDuration()))
                .averageBandwidth(frames.averageBitRate())
                .addCodecs(track.codecs())
                .resolution(io.lindstrom.m3u8.model.Resolution.of(
                        picture.size().width(), picture.size().height()))
                .videoRange(range(picture.colour()))
                .build();
    }

    private static Optional<VideoRange> range(Colour colour) {
        return colour.hdr()
                ? Optional.of(colour.transfer() == Colour.PQ ? VideoRange.PQ : VideoRange.HLG)
                : Optional.empty();
    }

    private static long largestSum(List<List<TrackTimeline>> choices, ToLongFunction<TrackTimeline> rate) {
        return choices.stream()
                .mapToLong(tracks -> tracks.stream().mapToLong(rate).max().orElse(0))
                .sum();
    }
}
