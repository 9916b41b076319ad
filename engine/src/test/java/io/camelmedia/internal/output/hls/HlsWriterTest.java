package io.camelmedia.internal.output.hls;

import static io.camelmedia.internal.output.presentation.Presentations.CENC;
import static io.camelmedia.internal.output.presentation.Presentations.CLEAR;
import static io.camelmedia.internal.output.presentation.Presentations.START;
import static io.camelmedia.internal.output.presentation.Presentations.audio;
import static io.camelmedia.internal.output.presentation.Presentations.onDemand;
import static io.camelmedia.internal.output.presentation.Presentations.subtitles;
import static io.camelmedia.internal.output.presentation.Presentations.video;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.Colour;
import io.camelmedia.internal.base.format.StreamInfo.Labels;
import io.camelmedia.internal.output.encryption.Encryption;
import io.camelmedia.internal.output.presentation.Presentation;
import io.camelmedia.internal.output.presentation.Presentations.Live;
import io.lindstrom.m3u8.model.AlternativeRendition;
import io.lindstrom.m3u8.model.ByteRange;
import io.lindstrom.m3u8.model.KeyMethod;
import io.lindstrom.m3u8.model.MasterPlaylist;
import io.lindstrom.m3u8.model.MediaPlaylist;
import io.lindstrom.m3u8.model.MediaSegment;
import io.lindstrom.m3u8.model.PartialSegment;
import io.lindstrom.m3u8.model.PlaylistType;
import io.lindstrom.m3u8.model.Resolution;
import io.lindstrom.m3u8.model.Variant;
import io.lindstrom.m3u8.model.VideoRange;
import io.lindstrom.m3u8.parser.MasterPlaylistParser;
import io.lindstrom.m3u8.parser.MediaPlaylistParser;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;

/** Playlists are read back with m3u8-parser, which is strict. */
class HlsWriterTest {
    private static MasterPlaylist master(Presentation presentation) throws IOException {
        return new MasterPlaylistParser().readPlaylist(HlsWriter.master(presentation));
    }

    private static MediaPlaylist media(Presentation presentation, String id) throws IOException {
        return new MediaPlaylistParser().readPlaylist(HlsWriter.media(presentation, id));
    }

    @Test
    void aVariantDeclaresTheMostThatCanPlayWithIt() throws IOException {
        MasterPlaylist master = master(onDemand(
                CLEAR,
                video(720, Colour.PQ, 1000, 3000),
                video(360, 1, 500, 500),
                audio(1, new Labels("eng", null, false, false), 100, 100),
                audio(2, new Labels("fra", null, true, false), 200, 200),
                subtitles(new Labels("eng", null, false, true))));

        assertThat(master.variants())
                .extracting(Variant::uri, Variant::bandwidth, Variant::averageBandwidth, Variant::videoRange)
                .containsExactly(
                        tuple("e/video-720/playlist.m3u8", 12_900L, Optional.of(8_900L), Optional.of(VideoRange.PQ)),
                        tuple("e/video-360/playlist.m3u8", 2_900L, Optional.of(2_900L), Optional.empty()));
        assertThat(master.variants().get(0))
                .returns(List.of("avc1.64001f", "mp4a.40.2"), Variant::codecs)
                .returns(Optional.of(Resolution.of(1440, 720)), Variant::resolution)
                .returns(Optional.of(29.97), Variant::frameRate)
                .returns(Optional.of("audio"), Variant::audio)
                .returns(Optional.of("subtitles"), Variant::subtitles);
        assertThat(master.alternativeRenditions())
                .extracting(
                        AlternativeRendition::groupId,
                        AlternativeRendition::name,
                        member -> member.defaultRendition().get(),
                        member -> member.forced().orElse(false))
                .containsExactly(
                        tuple("audio", "English", false, false),
                        tuple("audio", "French", true, false),
                        tuple("subtitles", "English", false, true));
        assertThat(master.iFrameVariants()).hasSize(2);
    }

    @Test
    void aLoneAudioTrackIsTheVariantItself() throws IOException {
        MasterPlaylist master = master(onDemand(CLEAR, audio(1, Labels.NONE, 100)));

        assertThat(master.alternativeRenditions()).isEmpty();
        assertThat(master.variants()).extracting(Variant::uri).containsExactly("e/audio-1/playlist.m3u8");
    }

    @Property(seed = "1", tries = 200)
    void aTitleStaysInsideItsAttribute(
            @ForAll @Chars({'"', ',', '\n', '\r', '#', '=', 'a', '{', '$'}) @StringLength(min = 1, max = 12)
                    String title)
            throws IOException {
        Labels labels = new Labels(null, title, false, false);
        MasterPlaylist master = master(onDemand(CLEAR, audio(1, labels, 100), audio(2, labels, 100)));

        assertThat(master.variants()).hasSize(1);
        assertThat(master.alternativeRenditions())
                .extracting(AlternativeRendition::name)
                .hasSize(2)
                .doesNotHaveDuplicates()
                .allSatisfy(name -> assertThat(name)
                        .hasSizeGreaterThanOrEqualTo(title.length())
                        .doesNotContain("{$"));
    }

    @Test
    void aKeyUrlCannotEndItsStringOrItsLine() throws IOException {
        MediaPlaylist playlist =
                media(onDemand(new Encryption.Aes128("/a\"\r\nb/", 0), audio(1, Labels.NONE, 1)), "audio-1");

        assertThat(playlist.mediaSegments().get(0).segmentKey().get().uri())
                .contains("/a%22%0D%0Ab/my%20film/e/00001.key");
    }

    @Test
    void onDemandListsEverythingAndRotatesKeysAfterAClearInitSegment() throws IOException {
        Presentation presentation =
                onDemand(new Encryption.Aes128("/", 2), audio(1, Labels.NONE, 1, 1, 1), subtitles(Labels.NONE));
        MediaPlaylist playlist = media(presentation, "audio-1");

        assertThat(playlist.playlistType()).contains(PlaylistType.VOD);
        assertThat(playlist.ongoing()).isFalse();
        assertThat(playlist.mediaSegments())
                .extracting(
                        MediaSegment::uri,
                        MediaSegment::duration,
                        segment ->
                                segment.segmentKey().flatMap(key -> key.uri()).orElse(""))
                .containsExactly(
                        tuple("00001.m4s", 2.0, "/my%20film/e/00001.key"),
                        tuple("00002.m4s", 2.0, ""),
                        tuple("00003.m4s", 2.0, "/my%20film/e/00002.key"));
        assertThat(HlsWriter.media(presentation, "audio-1")).containsPattern("#EXT-X-MAP.*\n#EXT-X-KEY.*\n#EXTINF");
        assertThat(media(presentation, "subtitles"))
                .returns(6, MediaPlaylist::targetDuration)
                .returns(
                        List.of(MediaSegment.builder()
                                .duration(6)
                                .uri("subtitles.vtt")
                                .build()),
                        MediaPlaylist::mediaSegments);
    }

    @Test
    void anIFrameLastsUntilTheNextAndIsARangeOfItsSegment() throws IOException {
        MediaPlaylist playlist = new MediaPlaylistParser()
                .readPlaylist(HlsWriter.iFrames(onDemand(CENC, video(360, 1, 900, 900)), "video-360"));

        assertThat(playlist).returns(true, MediaPlaylist::iFramesOnly).returns(1, MediaPlaylist::targetDuration);
        assertThat(playlist.mediaSegments().get(0).segmentKey().get().method()).isEqualTo(KeyMethod.SAMPLE_AES_CTR);
        assertThat(playlist.mediaSegments())
                .extracting(
                        MediaSegment::uri,
                        MediaSegment::duration,
                        segment -> segment.byteRange().get())
                .containsExactly(
                        tuple("00001.m4s", 1.0, ByteRange.of(100, 0)),
                        tuple("00001.m4s", 1.0, ByteRange.of(100, 500)),
                        tuple("00002.m4s", 1.0, ByteRange.of(100, 0)),
                        tuple("00002.m4s", 1.0, ByteRange.of(100, 500)));
    }

    @Test
    void aWindowCountsTheSegmentsAndBreaksThatHaveLeftIt() throws IOException {
        Presentation presentation = new Live(CLEAR, 6 * Time.SECOND)
                .period(0, 1)
                .add(1)
                .period(0, 1)
                .add(1, 1)
                .period(10, 2)
                .add(0, 1)
                .presentation();
        MediaPlaylist playlist = media(presentation, "audio-1");

        assertThat(playlist)
                .returns(2L, MediaPlaylist::mediaSequence)
                .returns(1L, MediaPlaylist::discontinuitySequence)
                .returns(Optional.empty(), MediaPlaylist::playlistType)
                .returns(true, MediaPlaylist::ongoing);
        assertThat(playlist.mediaSegments())
                .extracting(
                        segment -> segment.programDateTime().get().toInstant(),
                        MediaSegment::discontinuity,
                        MediaSegment::gap)
                .containsExactly(
                        tuple(START.plusSeconds(4), false, false),
                        tuple(START.plusSeconds(16), true, true),
                        tuple(START.plusSeconds(18), false, false));
        assertThat(media(presentation, "audio-2"))
                .as("a track that joined late")
                .returns(3L, MediaPlaylist::mediaSequence)
                .returns(2L, MediaPlaylist::discontinuitySequence);
    }

    @Test
    void anInitSegmentBetweenEncryptedSegmentsIsInTheClear() {
        Live live = new Live(new Encryption.Aes128("/", 0), Time.NEVER)
                .period(0, 1)
                .add(1)
                .period(0, 1)
                .add(1);

        assertThat(HlsWriter.media(live.presentation(), "audio-1"))
                .containsPattern(
                        "DISCONTINUITY\n#EXT-X-KEY:METHOD=NONE\n#EXT-X-MAP.*\n#EXT-X-KEY:METHOD=AES-128,URI=\"/my%20film/e/1.key\"\n");
    }

    @Test
    void anEventThatEndsOnlyGainsItsLastLine() throws IOException {
        Live live = new Live(CLEAR, Time.NEVER).period(0, 1).add(1, 1);
        String running = HlsWriter.media(live.presentation(), "audio-1");
        live.window.end();

        assertThat(HlsWriter.media(live.presentation(), "audio-1")).isEqualTo(running + "#EXT-X-ENDLIST\n");
        assertThat(media(live.presentation(), "audio-1").playlistType()).contains(PlaylistType.EVENT);
    }

    @Test
    void aLiveMasterMeasuresOnlyRecentSegments() throws IOException {
        long[] small = new long[30];
        Arrays.fill(small, 100);
        Live live = new Live(CLEAR, Time.NEVER).period(0, 1).add(9000).add(small);

        assertThat(master(live.presentation()).variants().get(0).bandwidth()).isEqualTo(400);
    }

    @Test
    void lowLatencyListsPartsHintsAtTheNextAndReportsTheOtherTracks() throws IOException {
        Live live = new Live(CLEAR, Time.NEVER).period(0, 2).add(1);
        live.parts.noteTarget(Time.SECOND);
        for (String id : List.of("audio-1", "audio-2")) {
            live.parts.add(1, id, Time.SECOND, true);
            live.parts.add(1, id, Time.SECOND, false);
        }
        live.parts.add(2, "audio-1", Time.SECOND / 2, true);
        MediaPlaylist playlist = media(live.presentation(), "audio-1");

        assertThat(playlist.serverControl().get().canBlockReload()).isTrue();
        assertThat(playlist.serverControl().get().partHoldBack()).contains(3.001);
        assertThat(playlist.mediaSegments().get(0).partialSegments())
                .extracting(PartialSegment::independent)
                .containsExactly(true, false);
        assertThat(playlist.partialSegments())
                .extracting(PartialSegment::duration)
                .containsExactly(0.5);
        assertThat(playlist.preloadHint().get().uri()).endsWith("-p3.m4s");
        assertThat(HlsWriter.media(live.presentation(), "audio-1"))
                .endsWith("URI=\"../audio-2/playlist.m3u8\",LAST-MSN=0,LAST-PART=1\n");
        assertThat(HlsWriter.media(live.presentation(), "audio-2"))
                .endsWith("URI=\"../audio-1/playlist.m3u8\",LAST-MSN=1,LAST-PART=0\n");
    }

    @Test
    void aPresentationStaysAsItWasWhenItsStreamGoesOn() {
        Live live = new Live(CLEAR, 6 * Time.SECOND).period(0, 1).add(1);
        live.parts.noteTarget(Time.SECOND);
        live.parts.add(2, "audio-1", Time.SECOND, true);
        Presentation earlier = live.presentation();
        String text = HlsWriter.media(earlier, "audio-1");

        live.parts.add(2, "audio-1", Time.SECOND, false);
        live.add(1, 1, 1, 1).parts.retire(5);

        assertThat(HlsWriter.media(earlier, "audio-1")).isEqualTo(text);
    }
}
