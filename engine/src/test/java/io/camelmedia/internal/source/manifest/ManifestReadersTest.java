package io.camelmedia.internal.source.manifest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.camelmedia.api.MediaException;
import io.camelmedia.internal.base.Size;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.source.fetch.Fetcher;
import io.camelmedia.testing.Mutations;
import java.net.URI;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class ManifestReadersTest {
    private static final URI BASE = URI.create("https://example.com/show/manifest");
    private static final Limits LIMITS = new Limits(new Size(8192, 8192), 128, Time.NEVER, 1 << 20, 10);
    private static final String MPD = """
            <MPD xmlns="urn:mpeg:dash:schema:mpd:2011" mediaPresentationDuration="PT%dS"><BaseURL>../cdn/</BaseURL><Period>
            <AdaptationSet mimeType="video/mp4"><SegmentTemplate timescale="10" duration="%d" startNumber="5" media="$RepresentationID$/$Number%%03d$$$.m4s"/>
            <Representation id="big" height="720" width="1280" bandwidth="1"/><Representation id="small" height="360" width="640" bandwidth="2"/>
            </AdaptationSet></Period></MPD>""";
    private static final String PLAYLIST = """
            #EXTM3U
            #EXT-X-TARGETDURATION:4
            #EXT-X-MEDIA-SEQUENCE:7
            #EXT-X-MAP:URI="all.mp4",BYTERANGE="10@0"
            #EXT-X-KEY:METHOD=AES-128,URI="/k"
            #EXTINF:4,
            #EXT-X-BYTERANGE:20@10
            all.mp4
            #EXT-X-KEY:METHOD=AES-128,URI="/k",IV=0x10
            #EXTINF:4,
            #EXT-X-BYTERANGE:5
            all.mp4
            #EXT-X-ENDLIST
            """;

    private static RemotePresentation read(String manifest, boolean hls) {
        Fetcher.Document document = new Fetcher.Document(BASE, UTF_8.encode(manifest));
        return hls
                ? HlsManifestReader.read(document, uri -> document, LIMITS)
                : DashManifestReader.read(document, LIMITS);
    }

    @Property(seed = "1")
    void aTemplateGivesJustEnoughSegmentsToCoverThePeriod(
            @ForAll @IntRange(min = 1, max = 600) int seconds, @ForAll @IntRange(min = 1, max = 100) int tenths) {
        List<RemotePresentation.Segment> segments = read(MPD.formatted(seconds, tenths), false)
                .periods()
                .get(0)
                .get(0)
                .segments();

        assertThat(segments.size() * tenths).isBetween(10 * seconds, 10 * seconds + tenths - 1);
        assertThat(segments.get(0).resource().uri()).hasToString("https://example.com/cdn/big/005$.m4s");
    }

    @Test
    void rangesFollowEachOtherAndTheSequenceNumberIsTheUsualIv() {
        assertThat(read(PLAYLIST, true).periods().get(0).get(0).segments())
                .extracting(segment ->
                        segment.resource().offset() + "+" + segment.resource().length() + " " + segment.iv())
                .containsExactly("0+10 null", "10+20 7", "30+5 16");
    }

    @Property(seed = "1", tries = 3000)
    void aMangledManifestIsReadOrRefusedInOurOwnWords(@ForAll long seed, @ForAll boolean hls) {
        Random random = new Random(seed);
        StringBuilder text = new StringBuilder(hls ? PLAYLIST : MPD.formatted(20, 40));
        int at = random.nextInt(text.length());
        text.replace(
                at,
                at + random.nextInt(12),
                List.of("", "-1", "0", "\n", "\"", "99999999999", "$", "/>").get(random.nextInt(8)));

        Throwable refusal = catchThrowable(() -> read(text.toString(), hls));

        assertThat(refusal == null || refusal instanceof MediaException)
                .as("%s for %s", refusal, text)
                .isTrue();
    }

    @Test
    void aMistypedCueIsReadOrLeftOut() throws Exception {
        Mutations.ofText(
                "WEBVTT\nX-TIMESTAMP-MAP=LOCAL:00:00:01.000,MPEGTS:900000\n\nid\n01:00:03.000 --> 01:00:05.000 align:start\nhello\n",
                2000,
                mutant -> {
                    SubtitleCollector cues = new SubtitleCollector();
                    cues.addText(mutant, true);
                    assertThat(cues.render()).startsWith("WEBVTT");
                });
    }

    @Test
    void aCueThatSegmentsRepeatIsKeptOnceOnTheMediasClock() {
        SubtitleCollector cues = new SubtitleCollector();
        String segment =
                "WEBVTT\r\nX-TIMESTAMP-MAP=LOCAL:00:00:01.000,MPEGTS:900000\r\n\r\nid\r\n00:03.000 --> 00:05.000 align:start\r\nhello\r\n";

        cues.addText(segment, true);
        cues.addText(segment, true);

        assertThat(cues.render()).isEqualTo("WEBVTT\n\n00:00:12.000 --> 00:00:14.000\nhello\n\n");
    }
}
