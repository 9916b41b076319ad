package io.camelmedia.ffmpeg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.camelmedia.api.OutputException;
import io.camelmedia.testing.Background;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.FolderServer;
import io.camelmedia.testing.Live;
import io.camelmedia.testing.MediaServers;
import io.camelmedia.testing.Rig;
import io.camelmedia.testing.TlsFront;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each way out, to somebody else's server or player. */
@Tag("live")
class PushTest {
    private static final String PATTERN = "ffmpeg:source?url=test&size=160x90&frameRate=25";

    @RegisterExtension
    final Rig rig = new Rig();

    private final int port = Live.port();
    private final String host = "127.0.0.1:" + port;

    /** FFmpeg's RTP reader drops the first datagram, so it must look well past the second keyframe, at one second. */
    private Background receive(String input) {
        return rig.own(Ffmpeg.start("-analyzeduration 2000000", input, "-t 2 -c copy", rig.file("got.mkv")));
    }

    private Path assertReceived(Background receiver) {
        receiver.assertSucceeds();
        Path got = rig.file("got.mkv");
        Ffmpeg.assertDecodesCleanly(got);
        assertThat(Ffmpeg.frameDigests(got, "v:0")).hasSizeGreaterThan(20).doesNotHaveDuplicates();
        assertThat(Ffmpeg.audioSeconds(got, "a:0")).isGreaterThan(0.9);
        return got;
    }

    @Test
    void onePushThatConnectsDoesNotHideAnotherThatCannot() {
        String nobody = "rtmp://127.0.0.1:" + Live.port() + "/live/key";
        Live live = new Live(
                rig,
                PATTERN,
                route -> route.multicast()
                        .parallelProcessing()
                        .to("ffmpeg:write?url=" + nobody, "ffmpeg:write?url=rtmp://" + host + "/live/key"));
        Live.until(() -> assertThat(live.health().getDetails()).containsKey("outputProblem"));
        receive("-listen 1 -i rtmp://" + host + "/live/key");

        Live.until(() -> assertThat(live.health().getDetails())
                .containsKey("outputConnections")
                .doesNotContainEntry("outputConnections", 0L));
        assertThat(live.health().getDetails()).doesNotContainEntry("outputProblem", "");
    }

    @ParameterizedTest
    @CsvSource({
        "rtmp://%s/live/key,-listen 1",
        "rtsp://%s/cam,-rtsp_flags listen",
        "udp://%s,-f mpegts",
        "rtp://%s,-f rtp",
        "http://%s/cam.ts,-listen 1",
        "http://%s/cam.flv,-listen 1"
    })
    void aLiveStreamIsPushed(String url, String options) throws Exception {
        Background receiver = receive(options + " -i " + url.formatted(host));
        Live.awaitBound(port);

        Live live = new Live(rig, PATTERN, "ffmpeg:write?url=" + url.formatted(host));

        assertReceived(receiver);
        assertThat(live.stop()).isLessThan(Duration.ofSeconds(2));
    }

    @Test
    void itWaitsForItsServerAndReconnectsWhenThatRestarts() throws Exception {
        String url = "rtmp://" + host + "/live/secret-key";
        Live live = new Live(rig, PATTERN, "ffmpeg:write?url=" + url);
        Live.until(() -> assertThat(rig.warnings()).anyMatch(line -> line.contains("Connection refused")));

        for (int run = 0; run < 2; run++) {
            try (Background server = MediaServers.rtmp(rig, port)) {
                assertReceived(receive("-i " + url));
            }
        }

        assertThat(live.hasOutcome()).isFalse();
        assertThat(live.statistics().getDroppedGops()).isPositive();
        assertThat(rig.log()).noneMatch(line -> line.contains("secret-key"));
    }

    @Test
    void rtmpIsPushedOverTls() throws Exception {
        MediaServers.rtmp(rig, port);
        TlsFront tls = rig.own(new TlsFront(rig.file(""), port));
        tls.trust();

        new Live(rig, PATTERN, "ffmpeg:write?url=rtmps://localhost:" + tls.port() + "/live/key");

        assertReceived(receive("-i rtmp://" + host + "/live/key"));
    }

    @Test
    void aTransportStreamIsAnnouncedAndRecordedOverRtspWithAPassword() {
        Path clip = Ffmpeg.clip(rig.file("clip.ts"), 2);
        MediaServers.rtsp(rig, port, clip);
        String push = "ffmpeg:write?url=rtsp://" + host + "/record&username=admin&password=";

        assertThatThrownBy(() -> rig.run(clip, push + "hunter2"))
                .isInstanceOf(OutputException.class)
                .hasMessageContaining("401")
                .hasMessageNotContainingAny("hunter2", "/record");
        rig.run(clip, push + "RAW(" + MediaServers.RTSP_PASSWORD + ")&lead=0s");

        Live.until(() -> assertThat(rig.file("recorded.h264.aac")).isNotEmptyFile());
        assertThat(Ffmpeg.frameDigests(rig.file("recorded.h264"), "v:0"))
                .startsWith(Ffmpeg.frameDigests(clip, "v:0").subList(0, 25).toArray(String[]::new));
        assertThat(Ffmpeg.audioSeconds(rig.file("recorded.h264.aac"), "a:0")).isGreaterThan(1);
    }

    @Test
    void aFileIsPacedLessItsLeadAndOnlyItsUnfitCodecIsConverted() throws IOException {
        Path clip = Ffmpeg.make(rig.file("clip.mkv"), Ffmpeg.PATTERN, Ffmpeg.TONE, "-t 30", Ffmpeg.H264, "-c:a flac");
        FolderServer server = rig.own(new FolderServer(rig.file("")));
        server.handle("/in", request -> {
            Files.copy(request.getRequestBody(), rig.file("got.flv"));
            request.sendResponseHeaders(204, -1);
        });
        long began = System.nanoTime();

        rig.run(clip, "ffmpeg:write?lead=28s&url=" + server.url("in.flv"));

        assertThat(Duration.ofNanos(System.nanoTime() - began))
                .isBetween(Duration.ofMillis(1_800), Duration.ofSeconds(20));
        assertThat(Ffmpeg.frameDigests(rig.file("got.flv"), "v:0")).isEqualTo(Ffmpeg.frameDigests(clip, "v:0"));
        assertThat(Ffmpeg.stream(rig.file("got.flv"), "a:0").path("codec_name").asText())
                .isEqualTo("aac");
    }

    @Test
    void aFileThatNoServerTakesFailsWithTheCause() {
        assertThatThrownBy(() -> rig.run(
                        Ffmpeg.clip(rig.file("clip.mp4"), 1),
                        "ffmpeg:write?retryFor=300ms&url=rtmp://" + host + "/live/secret-key"))
                .isInstanceOf(OutputException.class)
                .hasMessageContainingAll("Connection refused", "raise retryFor")
                .hasMessageNotContaining("secret-key");
    }
}
