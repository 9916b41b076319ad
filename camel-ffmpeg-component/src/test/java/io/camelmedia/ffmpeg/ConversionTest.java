package io.camelmedia.ffmpeg;

import static io.camelmedia.testing.Ffmpeg.FLASH_AND_BEEP;
import static io.camelmedia.testing.Ffmpeg.H264;
import static io.camelmedia.testing.Ffmpeg.PATTERN;
import static io.camelmedia.testing.Ffmpeg.TONE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import io.camelmedia.api.MediaException;
import io.camelmedia.api.PackageResult;
import io.camelmedia.api.Rendition;
import io.camelmedia.internal.base.text.Causes;
import io.camelmedia.testing.Command;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.FolderServer;
import io.camelmedia.testing.Peers;
import io.camelmedia.testing.Published;
import io.camelmedia.testing.Rig;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** URLs and manifests as inputs. */
@Tag("slow")
class ConversionTest {
    private static final String TWO_RUNGS =
            "-map 0:v -map 0:v -map 1:a -s:v:0 80x46 -t 3 " + H264 + " -g 25 -sc_threshold 0 -c:a aac";
    private static final String HLS = "-f hls -hls_time 1 -hls_playlist_type vod -master_pl_name master.m3u8";

    @RegisterExtension
    final Rig rig = new Rig();

    private Path site;
    private FolderServer server;

    @BeforeEach
    void serve() throws IOException {
        site = Files.createDirectories(rig.file("site/show")).getParent();
        server = new FolderServer(site);
    }

    @AfterEach
    void stop() {
        server.close();
    }

    private Path toMp4(String url, String... between) {
        Path file = rig.file("joined.mp4");
        rig.run(
                null,
                Stream.of(
                                Stream.of("ffmpeg:source?url=RAW(" + url + ")"),
                                Stream.of(between),
                                Stream.of("ffmpeg:write?url=" + file))
                        .flatMap(steps -> steps)
                        .toArray(String[]::new));
        return file;
    }

    private void repackageFinite(String url) {
        rig.run(null, "ffmpeg:source?live=false&url=" + url, "ffmpeg:package?" + rig.sink());
    }

    private Published repackage(String url, String options) {
        return new Published(
                rig.out(),
                rig.run(null, "ffmpeg:source?url=RAW(" + url + ")", "ffmpeg:package?" + rig.sink() + "&" + options)
                        .getBody(PackageResult.class));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "master.m3u8 | -hls_segment_type mpegts",
                "master.m3u8 | -hls_segment_type fmp4",
                "master.m3u8 | -hls_segment_type mpegts -hls_flags single_file",
                "manifest.mpd | -avoid_negative_ts make_zero -use_timeline 1 -media_seg_name $RepresentationID$-$Time$.m4s",
                "manifest.mpd | -use_timeline 0",
                "manifest.mpd | -use_template 0",
                "manifest.mpd | -single_file 1"
            })
    void othersStreamsConvertAtTheirBestVariant(String manifest, String packaging) throws IOException {
        boolean hls = manifest.endsWith("m3u8");
        if (hls) {
            // A path is one argument, spaces and all.
            ProcessBuilder ffmpeg = new ProcessBuilder(new ArrayList<>(List.of(
                    (Peers.program("ffmpeg") + " " + FLASH_AND_BEEP + " " + TWO_RUNGS + " " + HLS + " " + packaging)
                            .split(" "))));
            ffmpeg.command()
                    .addAll(List.of(
                            "-b:v:0",
                            "20k",
                            "-b:v:1",
                            "50k",
                            "-var_stream_map",
                            "v:0,agroup:a v:1,agroup:a a:0,agroup:a,language:fr",
                            site.resolve("show/%v.m3u8").toString()));
            Command.run(ffmpeg).succeeded();
        } else {
            Ffmpeg.make(
                    site.resolve("show/manifest.mpd"),
                    FLASH_AND_BEEP,
                    TWO_RUNGS,
                    "-metadata:s:a language=fr -f dash -seg_duration 1",
                    packaging);
        }

        Published converted = repackage(server.url("show/" + manifest), "formats=" + (hls ? "dash" : "hls"));
        Path mp4 = toMp4(server.url("show/" + manifest));

        assertThat(converted.result().name()).isEqualTo("show");
        assertThat(converted.result().renditions()).extracting(Rendition::id).containsExactly("video-90p", "audio-fr");
        converted.assertDecodesCleanly();
        assertThat(Ffmpeg.frameDigests(hls ? converted.mpd() : converted.master(), "v:0"))
                .hasSize(75)
                .isEqualTo(Ffmpeg.frameDigests(mp4, "v:0"));
        assertThat(Ffmpeg.audioDelays(mp4).get(0)).isCloseTo(0, within(0.04));
    }

    @ParameterizedTest
    @ValueSource(strings = {"master.m3u8", "manifest.mpd"})
    void ourOwnStreamsConvertWithTheirLanguagesAndSubtitles(String manifest) throws IOException {
        Path cues = Files.writeString(
                rig.file("cues.srt"),
                "1\n00:00:00,500 --> 00:00:01,500\nfirst\n\n2\n00:00:01,000 --> 00:00:02,000\nsecond\n");
        Path film = Ffmpeg.make(
                rig.file("film.mkv"),
                PATTERN,
                TONE,
                "-i",
                cues,
                "-t 3 -map 0 -map 1 -map 1 -map 2",
                H264,
                "-c:a flac -metadata:s:a:0 language=eng -metadata:s:a:1 language=fra -metadata:s:s:0 language=deu");
        rig.run(film, "ffmpeg:transcode?ladder=180p,90p", "ffmpeg:package?segmentDuration=1s&sink=file:" + site);

        Path remote = toMp4(server.url("film/" + manifest), "ffmpeg:transcode");

        assertThat(Ffmpeg.frameTimes(remote, "v:0")).hasSize(75);
        assertThat(Ffmpeg.probe(remote, "-show_streams").findValuesAsText("language"))
                .containsExactly("und", "eng", "fra", "deu");
        Published local = repackage(site.resolve("film/" + manifest).toString(), "formats=hls");
        assertThat(Published.read(local.segments("subtitles-de").get(0)))
                .contains("00:00:00.500 --> 00:00:01.500\nfirst\n\n00:00:01.000 --> 00:00:02.000\nsecond\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"mpegts", "fmp4"})
    void partsWithTheirOwnClocksAndSizesAreJoined(String segments) throws IOException {
        StringBuilder playlist = new StringBuilder("#EXTM3U\n#EXT-X-TARGETDURATION:3\n");
        for (String size : List.of("160x90", "320x180")) {
            Path part = Ffmpeg.make(
                    site.resolve(size + ".m3u8"),
                    FLASH_AND_BEEP,
                    "-t 3 -s " + size,
                    H264,
                    "-f hls -hls_time 9 -hls_fmp4_init_filename " + size + ".mp4 -hls_segment_type " + segments);
            playlist.append("#EXT-X-DISCONTINUITY\n")
                    .append(Published.read(part).replaceAll("(?m)^#EXT(M3U|-X-(?!MAP)).*\n", ""));
        }
        Files.writeString(site.resolve("both.m3u8"), playlist + "#EXT-X-ENDLIST\n");

        Path mp4 = toMp4(server.url("both.m3u8"), "ffmpeg:transcode?maxDamagedPercent=0");

        assertThat(Ffmpeg.frameTimes(mp4, "v:0")).hasSizeBetween(150, 152);
        assertThat(Ffmpeg.audioDelays(mp4))
                .hasSize(2)
                .allSatisfy(delay -> assertThat(delay).isCloseTo(0, within(0.04)));
    }

    @Test
    void aPlaylistThatChangesItsCodecIsRefused() throws IOException {
        Ffmpeg.make(site.resolve("a.ts"), FLASH_AND_BEEP, "-t 1", H264);
        Ffmpeg.make(site.resolve("b.ts"), FLASH_AND_BEEP, "-t 1 -c:v mpeg2video");
        Files.writeString(
                site.resolve("both.m3u8"),
                "#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\na.ts\n#EXT-X-DISCONTINUITY\n#EXTINF:1,\nb.ts\n#EXT-X-ENDLIST\n");

        assertThatThrownBy(() -> toMp4(server.url("both.m3u8"), "ffmpeg:transcode"))
                .hasMessageContaining("changes its tracks or codecs midway");
    }

    @Test
    void packedAudioIsPlacedByTheTimestampInItsTag() throws IOException {
        Path whole = Ffmpeg.make(rig.file("whole.mkv"), FLASH_AND_BEEP, "-t 3", H264, "-c:a flac");
        Ffmpeg.make(site.resolve("video.ts"), "-i", whole, "-an -c copy -muxdelay 0 -output_ts_offset 100");
        byte[] sound = Files.readAllBytes(Ffmpeg.make(rig.file("late.aac"), "-ss 1 -i", whole));
        byte[] owner = "com.apple.streaming.transportStreamTimestamp\0".getBytes(UTF_8);
        Files.write(
                site.resolve("audio.aac"),
                ByteBuffer.allocate(73 + sound.length)
                        .put(new byte[] {'I', 'D', '3', 4, 0, 0, 0, 0, 0, 63, 'P', 'R', 'I', 'V', 0, 0, 0, 53, 0, 0})
                        .put(owner)
                        .putLong(101 * 90_000 - 1920)
                        .put(sound)
                        .array());
        for (String segment : List.of("video.ts", "audio.aac")) {
            Files.writeString(
                    site.resolve(segment + ".m3u8"),
                    "#EXTM3U\n#EXT-X-TARGETDURATION:3\n#EXTINF:3,\n" + segment + "\n#EXT-X-ENDLIST\n");
        }
        Files.writeString(site.resolve("packed.m3u8"), """
                #EXTM3U
                #EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="a",NAME="Main",URI="audio.aac.m3u8"
                #EXT-X-STREAM-INF:BANDWIDTH=1,AUDIO="a"
                video.ts.m3u8
                """);

        assertThat(Ffmpeg.audioDelays(toMp4(server.url("packed.m3u8"), "ffmpeg:transcode"))
                        .get(0))
                .isCloseTo(0, within(0.04));
    }

    @Test
    void thePeriodsOfAnMpdPlayOneAfterAnother() throws IOException {
        Path clip = Ffmpeg.make(rig.file("clip.mp4"), FLASH_AND_BEEP, "-t 3", H264);
        rig.run(clip, "ffmpeg:package?sink=file:" + site);
        Path mpd = site.resolve("clip/manifest.mpd");
        Files.writeString(
                mpd,
                Published.read(mpd)
                        .replaceFirst("(?s)<Period [^>]*>(.*</Period>)", "<Period duration=\"PT3S\">$1<Period>$1")
                        .replaceFirst("Duration=\"PT3[^\"]*", "Duration=\"PT6S"));

        Path mp4 = toMp4(server.url("clip/manifest.mpd"), "ffmpeg:transcode");

        assertThat(Ffmpeg.frameTimes(mp4, "v:0")).hasSizeBetween(150, 152);
        assertThat(Ffmpeg.audioDelays(mp4))
                .hasSize(2)
                .allSatisfy(delay -> assertThat(delay).isCloseTo(0, within(0.04)));
    }

    @Test
    void anEncryptedPlaylistIsReadWithItsKeys() {
        Path clip = Ffmpeg.clip(rig.file("clip.mp4"), 3);
        rig.run(
                clip,
                "ffmpeg:package?segmentDuration=1s&encryption=aes-128&keyRotation=2&keyUrl=/keys&keySink=file:"
                        + site.resolve("keys") + "&sink=file:" + site.resolve("media"));

        assertThat(Ffmpeg.frameDigests(toMp4(server.url("media/clip/master.m3u8")), "v:0"))
                .isEqualTo(Ffmpeg.frameDigests(clip, "v:0"));
    }

    @Test
    void aDownloadGoesOnAfterErrorsAndCuts() throws IOException {
        Path clip = Ffmpeg.clip(rig.file("clip.mp4"), 2);
        byte[] bytes = Files.readAllBytes(clip);
        List<String> ranges = new CopyOnWriteArrayList<>();
        server.handle("/flaky", request -> {
            String range = request.getRequestHeaders().getFirst("Range");
            ranges.add(String.valueOf(range));
            int from = range == null ? 0 : Integer.parseInt(range.replaceAll("\\D", ""));
            request.getResponseHeaders()
                    .set("Content-Range", "bytes " + from + "-" + (bytes.length - 1) + "/" + bytes.length);
            request.sendResponseHeaders(ranges.size() == 2 ? 503 : range == null ? 200 : 206, bytes.length - from);
            request.getResponseBody().write(bytes, from, Math.min(bytes.length / 2 + 1, bytes.length - from));
            request.getResponseBody().flush();
        });

        assertThat(Ffmpeg.frameDigests(toMp4(server.url("flaky/my clip.mp4")), "v:0"))
                .isEqualTo(Ffmpeg.frameDigests(clip, "v:0"));
        String rest = "bytes=" + (bytes.length / 2 + 1) + "-";
        assertThat(ranges).containsExactly("null", rest, rest);
    }

    @Test
    void aPasswordGoesOnlyToItsOwnServerAndIntoNoMessage() throws IOException {
        try (FolderServer other = new FolderServer(site)) {
            server.handle("/moved", request -> {
                request.getResponseHeaders().set("Location", other.url("absent.mp4") + "?signature=hush");
                request.sendResponseHeaders(302, -1);
            });

            Throwable failure =
                    catchThrowable(() -> toMp4(server.url("moved.mp4").replace("//", "//user:hush@") + "?token=hush"));

            assertThat(failure)
                    .isInstanceOf(MediaException.class)
                    .hasMessageContainingAll(server.url("moved.mp4"), "404");
            assertThat(Causes.chain(failure).toString() + rig.log()).doesNotContain("hush");
            assertThat(server.requests().get("GET /moved.mp4").getFirst("Authorization"))
                    .isEqualTo("Basic dXNlcjpodXNo");
            assertThat(other.requests().get("GET /absent.mp4").getFirst("Authorization"))
                    .isNull();
        }
    }

    @Test
    void aUrlFromAMessageOpensOnlyWhatIsAllowed() throws IOException {
        Path secret = Ffmpeg.clip(rig.file("secret.ts"), 1);
        Files.copy(secret, site.resolve("show/a b?.ts"));
        String playlist = "#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\n%s\n#EXT-X-ENDLIST\n";
        Files.writeString(site.resolve("local.m3u8"), playlist.formatted(secret.toUri()));
        Files.writeString(site.resolve("up.m3u8"), playlist.formatted("../secret.ts"));
        Files.writeString(site.resolve("web.m3u8"), playlist.formatted(server.url("show/a b?.ts")));
        Files.writeString(site.resolve("ftp.m3u8"), playlist.formatted("ftp://127.0.0.1:" + server.port() + "/a.ts"));
        Files.copy(site.resolve("web.m3u8"), site.resolve("disguised.mp4"));
        String usual = rig.route("ffmpeg:source?url=${body}");
        String web = rig.route("ffmpeg:source?url=${body}&allowedProtocols=http");
        String folder = rig.route("ffmpeg:source?url=${body}&allowedFolder=" + site);
        String both = rig.route("ffmpeg:source?url=${body}&allowedProtocols=http,file&allowedFolder=" + rig.file(""));
        String below = rig.route("ffmpeg:source?url=" + server.url("show/") + "${body}");
        BiFunction<String, String, String> outcome =
                (route, url) -> String.valueOf(catchThrowable(() -> rig.call(route, url, Map.of())));

        assertThat(outcome.apply(usual, server.url("web.m3u8"))).contains("may not open http:", "allowedProtocols");
        assertThat(outcome.apply(usual, secret.toString())).contains("may not open file:");
        assertThat(outcome.apply(folder, "web.m3u8")).contains("may not open http:");
        assertThat(outcome.apply(folder, "up.m3u8")).contains("the only folder");
        assertThat(outcome.apply(folder, "local.m3u8")).contains("the only folder");
        assertThat(outcome.apply(both, "site/disguised.mp4")).contains("not a video or audio file");
        assertThat(outcome.apply(below, "../web.m3u8")).contains("leaves the path");
        assertThat(server.requests()).isEmpty();
        assertThat(outcome.apply(both, server.url("local.m3u8"))).contains("points to a local file");
        assertThat(outcome.apply(web, server.url("ftp.m3u8"))).contains("may not open ftp:");
        assertThat(outcome.apply(web, server.url("disguised.mp4"))).contains("not a video or audio file");
        assertThat(List.of(
                        outcome.apply(web, server.url("web.m3u8")),
                        outcome.apply(both, "site/up.m3u8"),
                        outcome.apply(below, "a b?.ts")))
                .containsOnly("null");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "#EXTM3U;#EXT-X-TARGETDURATION:1;#EXTINF:1,;a.ts | is a live stream",
                "#EXTM3U;#EXT-X-TARGETDURATION:1;#EXTINF:1,;a.ts;#EXT-X-ENDLIST | a.ts could not be read: the server answered 404",
                "#EXTM3U;#EXT-X-TARGETDURATION:1;#EXT-X-KEY:METHOD=SAMPLE-AES,URI=\"skd://k\";#EXTINF:1,;a.ts;#EXT-X-ENDLIST | protected by DRM",
                "#EXTM3U;#EXT-X-TARGETDURATION:1;#EXTINF:soon,;a.ts;#EXT-X-ENDLIST | not a valid manifest",
                "<!DOCTYPE MPD [<!ENTITY x SYSTEM 'other'>]><MPD/> | DOCTYPE",
                "<MPD><Period> | not a valid manifest",
                "<MPD><Period><AdaptationSet mimeType='video/mp4'><Representation><SegmentTemplate media='a'><SegmentTimeline><S d='1' r='999999999999'/>"
                        + "</SegmentTimeline></SegmentTemplate></Representation></AdaptationSet></Period></MPD> | more than 200000 segments"
            })
    void aManifestThatCannotBeUsedSaysWhy(String manifest, String why) throws IOException {
        Files.writeString(site.resolve("manifest"), manifest.replace(';', '\n'));

        assertThatThrownBy(() -> repackageFinite(server.url("manifest")))
                .isInstanceOf(MediaException.class)
                .hasMessageContaining(why);
    }
}
