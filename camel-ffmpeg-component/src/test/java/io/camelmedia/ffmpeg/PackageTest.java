package io.camelmedia.ffmpeg;

import static io.camelmedia.testing.Ffmpeg.FLASH_AND_BEEP;
import static io.camelmedia.testing.Ffmpeg.H264;
import static io.camelmedia.testing.Ffmpeg.PATTERN;
import static io.camelmedia.testing.Ffmpeg.TONE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.camelmedia.api.PackageResult;
import io.camelmedia.api.Rendition;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.Published;
import io.camelmedia.testing.Rig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PackageTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private Path multilingual() throws IOException {
        Path cues = Files.writeString(
                rig.file("cues.srt"),
                "1\n00:00:00,500 --> 00:00:01,500\n<i>Grüß</i> & 1 < 2\n\n2\n00:00:01,000 --> 00:00:09,000\nlast\n");
        return Ffmpeg.make(
                rig.file("film.mkv"),
                PATTERN + ":duration=2",
                TONE + ":duration=2",
                "-i",
                cues,
                "-map 0 -map 1 -map 1 -map 2",
                H264,
                "-c:a aac -c:s srt",
                "-metadata:s:a:0 language=eng -metadata:s:a:1 language=fre -metadata:s:a:1 title=\"a\",<b>&c -metadata:s:s:0 language=ger",
                "-disposition:a:0 0 -disposition:a:1 default");
    }

    @Test
    void bandwidthIsMeasuredFromTheSegments() {
        Path bursty = Ffmpeg.make(
                rig.file("bursty.mp4"),
                PATTERN + ",noise=alls=60:allf=t:enable='between(t,2,3.9)'",
                TONE,
                "-t 6",
                H264,
                "-g 50 -sc_threshold 0");

        Published published = rig.publish(bursty, null, "segmentDuration=2s");

        String master = Published.read(published.master());
        assertThat(Ffmpeg.numbers(master, ":BANDWIDTH=(\\d+)").get(0))
                .isCloseTo(peak(published, "video-180p") + peak(published, "audio"), within(3.0));
        assertThat(Ffmpeg.numbers(master, "AVERAGE-BANDWIDTH=(\\d+)").get(0))
                .isCloseTo(average(published, "video-180p") + average(published, "audio"), within(3.0));
        assertThat(peak(published, "video-180p")).isGreaterThan(2 * average(published, "video-180p"));
    }

    private static double peak(Published published, String id) {
        return IntStream.range(0, 3)
                .mapToDouble(i -> 8.0
                        * published.segments(id).get(i).toFile().length()
                        / published.durations(id).get(i))
                .max()
                .orElseThrow();
    }

    private static double average(Published published, String id) {
        return 8.0
                * published.segments(id).stream()
                        .mapToLong(file -> file.toFile().length())
                        .sum()
                / published.durations(id).stream()
                        .mapToDouble(Double::doubleValue)
                        .sum();
    }

    @ParameterizedTest
    @CsvSource({"4, 2.0", "4.04, 2.04"})
    void theLastSegmentIsNeverASliver(double seconds, double last) {
        Published published =
                rig.publish(Ffmpeg.clip(rig.file("clip.mp4"), seconds), "ladder=180p", "segmentDuration=2s");

        assertThat(published.durations("video-180p")).containsExactly(2.0, last);
        assertThat(published.durations("audio")).hasSize(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"h264", "hevc"})
    void transportStreamSegmentsEachStandAlone(String codec) {
        Path source = Ffmpeg.make(rig.file("clip.mp4"), FLASH_AND_BEEP, "-t 3", H264);

        Published published =
                rig.publish(source, "ladder=90p&videoCodec=" + codec, "segmentFormat=ts&segmentDuration=1s");

        assertThat(published.result().dash()).isNull();
        published.assertDecodesCleanly();
        assertThat(published.segments("video-90p"))
                .hasSize(3)
                .allSatisfy(
                        segment -> assertThat(Ffmpeg.frameTimes(segment, "v:0")).hasSize(25));
        assertThat(Ffmpeg.audioSeconds(published.segments("audio").get(2), "a:0"))
                .isCloseTo(1, within(0.05));
        assertThat(Ffmpeg.audioDelays(published.master()).get(0)).isCloseTo(0, within(0.02));
    }

    @ParameterizedTest
    @CsvSource({"clip.mp4, ts", "clip.ts, cmaf", "clip.mkv, cmaf", "clip.flv, ts"})
    void withNoTranscodeItOnlyRepackages(String name, String segments) {
        Path source = Ffmpeg.make(rig.file(name), FLASH_AND_BEEP, "-t 3", H264, "-g 25 -sc_threshold 0 -c:a aac");

        Published published = rig.publish(source, null, "segmentDuration=1s&segmentFormat=" + segments);

        assertThat(published.result().renditions())
                .allMatch(Rendition::copied)
                .extracting(Rendition::codecs)
                .containsExactly("avc1.64000b", "mp4a.40.2");
        assertThat(published.durations("video-90p")).containsExactly(1.0, 1.0, 1.0);
        assertThat(Ffmpeg.frameDigests(published.master(), "v:0")).isEqualTo(Ffmpeg.frameDigests(source, "v:0"));
        assertThat(Ffmpeg.audioDelays(published.master()).get(0)).isCloseTo(0, within(0.02));
    }

    @Test
    void rareKeyframesGiveLongSegmentsAndAWarning() {
        Published published =
                rig.publish(Ffmpeg.make(rig.file("rare.mp4"), PATTERN, TONE, "-t 5", H264), null, "segmentDuration=1s");

        assertThat(Published.read(published.playlist("audio"))).contains("#EXT-X-TARGETDURATION:5");
        assertThat(rig.log()).anyMatch(line -> line.startsWith("WARN rare.mp4: its keyframes are so far apart"));
    }

    @Test
    void audioAndSubtitlesCarryTheirLanguages() throws IOException {
        Published published = rig.publish(multilingual());

        published.assertDecodesCleanly();
        assertThat(Published.read(published.master()))
                .contains(
                        "LANGUAGE=\"en\",NAME=\"English\",DEFAULT=NO",
                        "LANGUAGE=\"fr\",NAME=\"'a',<b>&c\",DEFAULT=YES",
                        "LANGUAGE=\"de\",NAME=\"German\"")
                .contains("AUDIO=\"audio\",SUBTITLES=\"subtitles\"");
        assertThat(Published.read(published.mpd()))
                .contains("lang=\"en\"", "lang=\"fr\"", "lang=\"de\"", "&lt;b>&amp;c", "codecs=\"wvtt\"");
        assertThat(Published.read(published.segments("subtitles-de").get(0)))
                .startsWith("WEBVTT\nX-TIMESTAMP-MAP=MPEGTS:")
                .containsPattern("00:00:00.5\\d\\d --> 00:00:01.5\\d\\d\n<i>Grüß</i> &amp; 1 &lt; 2\n")
                .containsPattern("--> 00:00:02.0\\d\\d\nlast");
    }

    @ParameterizedTest
    @ValueSource(strings = {"out.mp4", "out.mkv", "out.webm"})
    void writtenFilesKeepSubtitlesAndLanguages(String name) throws IOException {
        Path file = rig.write(multilingual(), "size=90p", name);

        assertThat(Ffmpeg.stream(file, "a:1").at("/tags/language").asText()).isIn("fre", "fra");
        assertThat(Ffmpeg.run("ffmpeg", "-i", file, "-map 0:s -f srt -").text()).contains("Grüß", "last");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "v:0,a:1 | video-180p audio-fr",
                "a:fra,s:deu | audio-fr subtitles-de",
                "v,en | video-180p audio-en",
                "v:0,a:7?,s:1? | video-180p",
                "a:1,a:all | audio-fr audio-en",
                "ALL | video-180p audio-en audio-fr subtitles-de"
            })
    void selectKeepsTheNamedTracks(String tracks, String renditions) throws IOException {
        PackageResult result = rig.run(multilingual(), "ffmpeg:select?tracks=" + tracks, "ffmpeg:package?" + rig.sink())
                .getBody(PackageResult.class);

        assertThat(result.renditions()).extracting(Rendition::id).containsExactly(renditions.split(" "));
        new Published(rig.out(), result).assertDecodesCleanly();
    }

    @Test
    void aMissingTrackIsAnErrorThatListsThoseThereAre() throws IOException {
        Path film = multilingual();
        Path song = Ffmpeg.make(
                rig.file("song.mp3"),
                TONE + ":duration=1",
                PATTERN + ":duration=0.04",
                "-map 0 -map 1 -c:v png -disposition:v attached_pic");

        assertThatThrownBy(() -> rig.run(film, "ffmpeg:select?tracks=a:2"))
                .hasMessage("film.mkv has no audio track 2; it has a:0 (eng) and a:1 (fre)");
        assertThatThrownBy(() -> rig.run(film, "ffmpeg:select?tracks=a:spa"))
                .hasMessageContaining("no audio track in the language spa");
        assertThatThrownBy(() -> rig.run(song, "ffmpeg:select?tracks=v:0"))
                .hasMessage("song.mp3 has no video track 0; it has a:0 (mp3)");
    }

    @Test
    void baseUrlMakesEveryLinkAbsolute() {
        Published published =
                rig.publish(Ffmpeg.clip(rig.file("a #1.mp4"), 1), null, "baseUrl=https://cdn.example.com/media");

        String folder = "https://cdn.example.com/media/a%20%231/";
        assertThat(Published.read(published.mpd())).contains("<BaseURL>" + folder + "</BaseURL>");
        for (Path playlist : List.of(published.master(), published.playlist("audio"))) {
            assertThat(Published.read(playlist).lines().filter(line -> !line.startsWith("#") || line.contains("URI=")))
                    .hasSizeGreaterThan(1)
                    .allMatch(line -> line.contains(folder));
        }
    }

    @Test
    void metadataDescribesTheOutputAndTheSource() throws IOException {
        Published published = rig.publish(Ffmpeg.clip(rig.file("clip.mp4"), 1), null, "formats=dash");

        JsonNode metadata = new ObjectMapper()
                .readTree(rig.out().resolve("clip/metadata.json").toFile());
        assertThat(Stream.of("/version", "/name", "/dash", "/hls", "/renditions/0/width", "/source/tracks/1/codec")
                        .map(path -> metadata.at(path).asText()))
                .containsExactly("1", "clip", "manifest.mpd", "", "320", "aac");
        assertThat(Rig.filesIn(rig.out()))
                .hasSize(published.result().files())
                .noneMatch(file -> file.endsWith(".m3u8"));
        assertThat(new ObjectMapper()
                        .valueToTree(published.result())
                        .path("dash")
                        .asText())
                .isEqualTo("clip/manifest.mpd");
    }

    @Test
    void aFailedJobUnderAnOldNameLeavesTheOldStreamWhole() {
        Published old = rig.publish(Ffmpeg.clip(rig.file("clip.mp4"), 2), null, "segmentDuration=1s");
        List<String> frames = Ffmpeg.frameDigests(old.master(), "v:0");

        assertThatThrownBy(() ->
                        rig.publish(rig.file("clip.mp4"), "videoFilter=loop=-1:1&maxDuration=8s", "segmentDuration=1s"))
                .hasMessageContaining("maxDuration");

        assertThat(Ffmpeg.frameDigests(old.master(), "v:0")).isEqualTo(frames);
    }
}
