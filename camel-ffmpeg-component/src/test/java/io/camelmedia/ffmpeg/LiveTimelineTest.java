package io.camelmedia.ffmpeg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.camelmedia.api.PackageResult;
import io.camelmedia.api.Rendition;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.Live;
import io.camelmedia.testing.Peers;
import io.camelmedia.testing.Playlist;
import io.camelmedia.testing.Published;
import io.camelmedia.testing.Rig;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.NullSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Transport streams with faults in their timeline are posted to a listener, as fast as it takes them. */
@Tag("live")
class LiveTimelineTest {
    private static final String GOP = Ffmpeg.H264 + " -g 25 -sc_threshold 0 -c:a aac";
    private static final double WRAP = (1L << 33) / 90_000.0;

    @RegisterExtension
    final Rig rig = new Rig();

    private Path stream(String name, double offset, Object... arguments) {
        return Ffmpeg.make(
                rig.file(name + ".ts"),
                Stream.concat(Stream.of(arguments), Stream.of("-output_ts_offset " + offset))
                        .toArray());
    }

    private Path flash(String name, double offset) {
        return stream(name, offset, Ffmpeg.FLASH_AND_BEEP, "-t 4", GOP);
    }

    private Published publish(String transcode, String packaging, Path... parts) throws Exception {
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        for (Path part : parts) {
            Files.copy(part, joined);
        }
        int port = Live.port();
        String url = "http://127.0.0.1:" + port + "/cam";
        Live live = new Live(
                rig,
                "ffmpeg:source?listen=true&reconnectGrace=0s&maxLag=1m&url=" + url,
                Stream.of(
                                transcode == null ? null : "ffmpeg:transcode?" + transcode,
                                "ffmpeg:package?window=event&" + rig.sink() + packaging)
                        .filter(Objects::nonNull)
                        .toArray(String[]::new));
        Live.awaitBound(port);
        HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .build()
                .sendAsync(
                        HttpRequest.newBuilder(URI.create(url))
                                .POST(HttpRequest.BodyPublishers.ofByteArray(joined.toByteArray()))
                                .build(),
                        HttpResponse.BodyHandlers.discarding());
        Published published = new Published(rig.out(), live.next(PackageResult.class));
        for (Rendition rendition : published.result().renditions()) {
            Playlist playlist = Playlist.of(published.master(), rendition.id());
            playlist.assertValid();
            assertThat(playlist.ended()).isTrue();
            runs(published, rendition.id()).forEach(Ffmpeg::assertDecodesCleanly);
        }
        return published;
    }

    private List<Path> runs(Published published, String id) throws IOException {
        return Playlist.of(published.master(), id).runs(published.playlist(id).getParent(), rig.file(""));
    }

    private void assertWholeAndInSync(Published published, double seconds, int flashes) {
        for (Rendition rendition : published.result().renditions()) {
            Playlist playlist = Playlist.of(published.master(), rendition.id());
            assertThat(playlist.seconds()).as(rendition.id()).isCloseTo(seconds, within(0.1));
            assertThat(playlist.discontinuities()).isZero();
        }
        assertThat(Ffmpeg.audioSeconds(published.master(), "a:0")).isCloseTo(seconds, within(0.1));
        assertThat(Ffmpeg.audioDelays(published.master()))
                .hasSize(flashes)
                .allSatisfy(delay -> assertThat(delay).isCloseTo(0, within(0.045)));
    }

    @ParameterizedTest
    @NullSource
    @ValueSource(strings = "size=54p")
    void theClockWrapsAfterTwentySixHours(String transcode) throws Exception {
        Published published = publish(transcode, "", flash("wrap", WRAP - 2.9));

        assertWholeAndInSync(published, 4, 1);
        assertThat(published.durations("video-1")).containsExactly(2.0, 2.0);
    }

    @ParameterizedTest
    @CsvSource({"5000,cmaf", "10,cmaf", "103,ts", "107,ts"})
    void aJumpOfTheClockIsClosed(double to, String format) throws Exception {
        assertWholeAndInSync(publish(null, "&segmentFormat=" + format, flash("before", 100), flash("after", to)), 8, 2);
    }

    @Test
    void aNewResolutionBeginsANewPeriod() throws Exception {
        Published published =
                publish(null, "", flash("small", 0), stream("large", 4, Ffmpeg.FLASH_AND_BEEP, "-t 4 -s 320x180", GOP));

        assertThat(runs(published, "video-1"))
                .extracting(run -> Ffmpeg.size(run, "v:0") + " "
                        + Ffmpeg.frameTimes(run, "v:0").size())
                .containsExactly("160x90 100", "320x180 100");
        assertThat(Playlist.of(published.master(), "audio-1").seconds()).isCloseTo(8, within(0.1));
        assertThat(Ffmpeg.numbers(Published.read(published.mpd()), " width=\"(\\d+)"))
                .containsExactly(160.0, 320.0);
    }

    @Test
    void aLadderKeepsItsRungsThroughANewResolution() throws Exception {
        Published published = publish(
                "ladder=90p,54p",
                "&segmentDuration=1s",
                flash("small", 0),
                stream("large", 4, Ffmpeg.FLASH_AND_BEEP, "-t 4 -s 320x180", GOP));

        assertThat(runs(published, "video-1"))
                .extracting(run -> Ffmpeg.size(run, "v:0"))
                .containsOnly("160x90");
        assertThat(runs(published, "video-2"))
                .extracting(run -> Ffmpeg.size(run, "v:0"))
                .containsOnly("96x54");
        assertThat(published.durations("video-1"))
                .hasSize(8)
                .containsOnly(1.0)
                .isEqualTo(published.durations("video-2"));
    }

    @Test
    void aCopiedRungSetsTheKeyframesOfTheOthers() throws Exception {
        Published published =
                publish("ladder=copy,54p", "", stream("uneven", 0, Ffmpeg.FLASH_AND_BEEP, "-t 6", GOP, "-g 55"));

        assertThat(published.durations("video-1"))
                .containsExactly(2.2, 2.2, 1.6)
                .isEqualTo(published.durations("video-2"));
        assertWholeAndInSync(published, 6, 1);
    }

    @Test
    void aStreamThatIsJoinedMidGopBeginsAtItsNextKeyframe() throws Exception {
        Path whole = flash("whole", 0);
        int cut = Ffmpeg.probe(whole, "-show_entries packet=pos -select_streams v")
                        .at("/packets/10/pos")
                        .asInt()
                + 100;
        byte[] bytes = Files.readAllBytes(whole);

        assertWholeAndInSync(
                publish(null, "", Files.write(rig.file("rest.ts"), Arrays.copyOfRange(bytes, cut, bytes.length))),
                3,
                1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"gte(t,1)", "gte(t,5)", "lt(t,2.9)", "lt(t,1)+gt(t,5)"})
    void audioThatStartsLateOrStopsIsFilledWithSilence(String heard) throws Exception {
        String flashAt = heard.equals("lt(t,2.9)") ? "t,2,2.3" : "t,6,6.3";
        Path holed = stream(
                "holed",
                0,
                Ffmpeg.FLASH_AND_BEEP.replace("t,2,2.3", flashAt),
                "-t 8 -ac 2 -af atrim=end=8,aselect='" + heard + "' -max_interleave_delta 300000",
                GOP);

        assertWholeAndInSync(publish(null, "", holed), 8, 1);
    }

    @Test
    void rareKeyframesGiveValidManifestsAndOneWarning() throws Exception {
        Published published = publish(
                null,
                "",
                stream("rare", 0, Ffmpeg.FLASH_AND_BEEP, "-t 24", GOP, "-g 1000 -force_key_frames 0,5,10,22"));

        assertWholeAndInSync(published, 24, 1);
        assertThat(Playlist.of(published.master(), "video-1").number("TARGETDURATION"))
                .isEqualTo(5);
        assertThat(rig.warnings()).singleElement().asString().contains("set the encoder's keyframe interval to 2s");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "-vn -c:a aac",
                "-vn -c:a mp2",
                "-an " + Ffmpeg.H264 + " -g 25",
                "-c:v mpeg2video -c:a mp2",
                "-c:v libx265 -x265-params log-level=none:keyint=25 -c:a ac3"
            })
    void anyUsualContentIsPackaged(String codecs) throws Exception {
        Published published = publish(null, "", stream("any", 0, Ffmpeg.PATTERN, Ffmpeg.TONE, "-t 4", codecs));

        assertThat(published.result().renditions())
                .hasSize(codecs.contains("n ") ? 1 : 2)
                .allSatisfy(rendition -> assertThat(
                                Playlist.of(published.master(), rendition.id()).seconds())
                        .isCloseTo(4, within(0.1)));
    }

    @Test
    void captionsSurviveATranscode() throws Exception {
        Path source = Peers.corpus("cea608_captions.ts");

        Published published = publish("ladder=180p,90p", "", source);

        for (String id : List.of("video-1", "video-2")) {
            assertThat(captions(runs(published, id).get(0))).isNotEmpty().isEqualTo(captions(source));
        }
    }

    private static List<String> captions(Path file) {
        return Ffmpeg.run("ffmpeg", "-v error -f lavfi -i movie=" + file + "[out0+subcc] -map 0:s -f srt -")
                .succeeded()
                .text()
                .lines()
                .filter(line -> line.contains("<font"))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"aac", "libopus", "pattern"})
    void audioWhoseEncoderStatesItsPrimingIsHeard(String encoder) {
        Object source = encoder.equals("pattern")
                ? "test&duration=1s&size=160x90"
                : Ffmpeg.make(
                        rig.file("primed.mkv"), Ffmpeg.PATTERN, Ffmpeg.TONE, "-t 1", Ffmpeg.H264, "-c:a " + encoder);

        rig.run(null, "ffmpeg:source?realtime=true&url=" + source, "ffmpeg:write?url=" + rig.file("heard.mkv"));

        String log = Ffmpeg.run("ffmpeg", "-i", rig.file("heard.mkv"), "-af volumedetect -f null -")
                .errors();
        assertThat(Ffmpeg.numbers(log, "mean_volume: (\\S+)").get(0)).isGreaterThan(-26);
        assertThat(Ffmpeg.audioSeconds(rig.file("heard.mkv"), "a:0")).isCloseTo(1, within(0.08));
    }
}
