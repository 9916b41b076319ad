package io.camelmedia.ffmpeg;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.camelmedia.api.WriteResult;
import io.camelmedia.ffmpeg.internal.StreamBody;
import io.camelmedia.internal.av.Address;
import io.camelmedia.internal.av.LiveDemuxer;
import io.camelmedia.internal.av.Natives;
import io.camelmedia.internal.base.Size;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.process.StreamPlan;
import io.camelmedia.internal.source.live.Ingest;
import io.camelmedia.internal.stream.Input;
import io.camelmedia.internal.stream.Source;
import io.camelmedia.internal.stream.fanout.Connector;
import io.camelmedia.internal.stream.fanout.Statistics;
import io.camelmedia.testing.Command;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.FolderServer;
import io.camelmedia.testing.Live;
import io.camelmedia.testing.MediaServers;
import io.camelmedia.testing.Published;
import io.camelmedia.testing.Rig;
import io.camelmedia.testing.TlsFront;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.camel.health.HealthCheck;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each way in, from somebody else's publisher or server. */
@Tag("live")
class LiveSourcesTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private final int port = Live.port();
    private final String host = "127.0.0.1:" + port;

    private Path clip() {
        return Ffmpeg.clip(rig.file("clip.mp4"), 12);
    }

    /** Records two and a half seconds of a source without encoding its video. */
    private Live record(String options) {
        return new Live(
                rig,
                "ffmpeg:source?" + options,
                "ffmpeg:transcode?videoCodec=copy&end=2500ms",
                "ffmpeg:write?url=" + rig.file("got.mp4"));
    }

    private void assertRecorded(Live live) throws Exception {
        live.next(WriteResult.class);
        assertThat(live.stop()).isLessThan(Duration.ofSeconds(2));
        Path got = rig.file("got.mp4");
        Ffmpeg.assertDecodesCleanly(got);
        List<String> pictures = Ffmpeg.frameDigests(got, "v:0");
        assertThat(pictures).hasSizeBetween(58, 68);
        assertThat(Ffmpeg.frameDigests(rig.file("clip.mp4"), "v:0")).containsSequence(pictures.subList(0, 55));
        List<Double> times = Ffmpeg.frameTimes(got, "v:0");
        assertThat(IntStream.range(1, 55).mapToObj(i -> times.get(i) - times.get(i - 1)))
                .allSatisfy(step -> assertThat(step).isCloseTo(0.04, within(0.02)));
        assertThat(Ffmpeg.audioSeconds(got, "a:0")).isCloseTo(2.5, within(0.3));
    }

    @ParameterizedTest
    @CsvSource({
        "rtmp://%s/live/cam,true,flv", "rtsp://%s/cam,true,rtsp -rtsp_transport tcp",
                "rtsp://%s/cam,true,rtsp -rtsp_transport udp",
        "http://%s/cam,true,flv", "udp://%s,false,mpegts -pkt_size 1316", "rtp://%s,false,rtp_mpegts"
    })
    void aPublisherIsAccepted(String url, boolean listen, String format) throws Exception {
        Path clip = clip();
        Live live = record("listen=" + listen + "&url=" + url.formatted(host));
        Live.awaitBound(port);
        assertThat(live.health().getState()).isEqualTo(HealthCheck.State.UP);

        rig.own(Ffmpeg.start("-re -i", clip, "-c copy -f", format, url.formatted(host)));

        assertRecorded(live);
    }

    @ParameterizedTest
    @CsvSource({"rtmp://%s/live/,flv", "rtsp://%s/,rtsp", "http://%s/,mpegts"})
    void aPublisherWithAnotherKeyIsTurnedAwayAndTheNextIsTaken(String url, String format) throws Exception {
        Path clip = clip();
        Live live = record("listen=true&url=" + url.formatted(host) + "right-key");
        Live.awaitBound(port);

        assertThat(rig.own(Ffmpeg.start(
                                "-re -f lavfi -i color=red -t 30 -f", format, url.formatted(host) + "wrong-key"))
                        .status())
                .isNotZero();
        Live.awaitBound(port);
        rig.own(Ffmpeg.start("-re -i", clip, "-c copy -f", format, url.formatted(host) + "right-key"));

        assertRecorded(live);
    }

    @Test
    void rtpIsReadAsItsSdpFileDescribes() throws Exception {
        Path sdp = rig.file("cam.sdp");
        rig.own(Ffmpeg.start(
                "-re -i",
                clip(),
                "-sdp_file",
                sdp,
                "-an -c copy -f rtp rtp://" + host,
                "-vn -c copy -f rtp rtp://127.0.0.1:" + Live.port()));
        Live.until(() -> assertThat(Published.read(sdp)).contains("config="));

        assertRecorded(record("url=" + sdp));
    }

    @ParameterizedTest
    @ValueSource(strings = {"tcp", "udp"})
    void aCameraIsPulledOverRtsp(String transport) throws Exception {
        MediaServers.rtsp(rig, port, clip());

        assertRecorded(record("url=rtsp://" + host + "/cam&rtspTransport=" + transport + "&username=admin&password=RAW("
                + MediaServers.RTSP_PASSWORD + ")"));
    }

    @Test
    void aCamerasG711BecomesAacAndItsVideoIsKept() {
        MediaServers.rtsp(rig, port, clip());

        new Live(
                rig,
                "ffmpeg:source?url=RAW(rtsp://admin:" + URLEncoder.encode(MediaServers.RTSP_PASSWORD, UTF_8) + "@"
                        + host + "/cam)",
                "ffmpeg:package?segmentDuration=1s&" + rig.sink());

        Live.until(() ->
                assertThat(Published.read(rig.out().resolve("cam/master.m3u8"))).contains("avc1.64", "mp4a.40.2"));
        assertThat(rig.log())
                .anyMatch(line -> line.contains("converting pcm_alaw for"))
                .noneMatch(line -> line.contains("rd%231"));
    }

    @Test
    void aWrongPasswordIsNamedAsTheCauseAndNeverShown() {
        MediaServers.rtsp(rig, port, clip());

        Live live = record("url=rtsp://admin:hunter2@" + host + "/cam");

        Live.until(
                () -> assertThat(live.health().getMessage()).get().asString().contains("check the user and password"));
        assertThat(rig.log() + " " + live.health().getMessage() + live.health().getDetails())
                .doesNotContain("hunter2");
    }

    @Test
    void rtmpIsPulledOverTlsFromATrustedServerOnly() throws Exception {
        MediaServers.rtmp(rig, port);
        TlsFront tls = rig.own(new TlsFront(rig.file(""), port));
        String url = "url=rtmps://localhost:" + tls.port() + "/live/secret-key";
        rig.own(Ffmpeg.start("-re -i", clip(), "-c copy -f flv rtmp://" + host + "/live/secret-key"));

        assertThatThrownBy(() -> rig.run("", "ffmpeg:source?" + url))
                .hasMessageContaining("add the server's certificate")
                .hasMessageNotContaining("secret-key");
        tls.trust();

        assertRecorded(record(url));
        assertThat(rig.log()).noneMatch(line -> line.contains("secret-key"));
    }

    @ParameterizedTest
    @CsvSource({"cam.flv,flv", "cam.ts,mpegts"})
    void anEndlessHttpResponseIsLive(String file, String format) throws Exception {
        rig.own(Ffmpeg.start("-re -i", clip(), "-c copy -listen 1 -f", format, "http://" + host + "/" + file));
        Live.awaitBound(port);

        assertRecorded(record("url=http://" + host + "/" + file));
    }

    @ParameterizedTest
    @CsvSource({
        "live.m3u8,-hls_time 1 -hls_flags temp_file",
        "live.m3u8,-hls_time 1 -hls_segment_type fmp4",
        "live.mpd,-seg_duration 1",
        "live.mpd,-seg_duration 1 -use_timeline 0"
    })
    void aLiveManifestIsFollowed(String manifest, String options) throws Exception {
        Path site = Files.createDirectory(rig.file("site"));
        rig.own(Ffmpeg.start("-re -i", clip(), "-c copy", options, site.resolve(manifest)));
        Live.until(() -> assertThat(site.resolve(manifest)).exists());

        assertRecorded(record("url=" + rig.own(new FolderServer(site)).url(manifest)));
    }

    @Test
    void aFileIsLoopedInRealTimeWithNoSeam() throws Exception {
        Path clip = Ffmpeg.clip(rig.file("short.mp4"), 1);
        long began = System.nanoTime();

        record("loop=true&url=" + clip).next(WriteResult.class);

        assertThat(Duration.ofNanos(System.nanoTime() - began)).isGreaterThan(Duration.ofMillis(2_300));
        List<String> once = Ffmpeg.frameDigests(clip, "v:0");
        assertThat(Ffmpeg.frameDigests(rig.file("got.mp4"), "v:0").subList(0, 50))
                .isEqualTo(Stream.concat(once.stream(), once.stream()).toList());
        assertThat(Ffmpeg.frameTimes(rig.file("got.mp4"), "v:0").get(50)).isCloseTo(2, within(0.03));
    }

    @Test
    void anUncompressedFileIsPlayedFromItsFirstFrame() {
        Path raw = Ffmpeg.make(rig.file("raw.nut"), Ffmpeg.numbered("96x32"), "-t 1 -c:v rawvideo -pix_fmt yuv420p");

        new Live(rig, "ffmpeg:source?realtime=true&url=" + raw, "ffmpeg:write?url=" + rig.file("got.mp4"))
                .next(WriteResult.class);

        assertThat(Ffmpeg.frameNumbers(rig.file("got.mp4")))
                .hasSize(25)
                .isSorted()
                .startsWith(0);
    }

    /** With no camera at hand, a file stands in for the driver. It holds raw video and audio, as a camera gives them. */
    @Test
    void rawFramesFromADeviceAreEncoded() {
        // A pipe that is filled at the speed of the clock stands in for the device.
        Path raw = rig.file("raw.nut");
        Command.run(new ProcessBuilder("mkfifo", raw.toString())).succeeded();
        rig.own(Ffmpeg.start(
                "-re", Ffmpeg.PATTERN, Ffmpeg.TONE, "-t 4 -r 10 -c:v rawvideo -pix_fmt yuyv422 -c:a pcm_s16le", raw));
        Natives.load();
        Limits limits = new Limits(new Size(8192, 8192), 8, Time.NEVER, 1 << 20, 10);
        Connector camera = (job, interrupted) ->
                LiveDemuxer.capture(new Address(raw.toString(), "nut", "file", Map.of()), limits, interrupted);
        Job job = new Job("camera", (name, task) -> new Thread(task, name));
        Source source = Ingest.start(
                camera,
                new Ingest.Settings(limits, 10 * Time.SECOND, 0, 10 * Time.SECOND, false),
                new Statistics(),
                job);

        try (Input.Lease lease = Input.open(source, limits, job)) {
            Published published = rig.publish(new StreamBody(StreamPlan.of("camera", lease.input())), null, "");

            published.assertDecodesCleanly();
            assertThat(Ffmpeg.stream(published.master(), "v:0").path("pix_fmt").asText())
                    .isEqualTo("yuv420p");
            assertThat(Ffmpeg.frameDigests(published.master(), "v:0"))
                    .hasSizeGreaterThan(15)
                    .doesNotHaveDuplicates();
        }
        assertThatThrownBy(() -> rig.run("", "ffmpeg:source?size=640x480&frameRate=30&url=v4l2:" + rig.file("video9")))
                .hasMessageContainingAll("video9", "No such file");
    }

    @Test
    void aPortThatIsTakenIsReportedAndTakenOverOnceFree() throws Exception {
        ServerSocket other = rig.own(new ServerSocket(port, 1, InetAddress.getLoopbackAddress()));
        Live live = record("listen=true&url=rtmp://" + host + "/live/cam");
        Live.until(() -> assertThat(live.health().getMessage()).get().asString().contains("Address already in use"));
        assertThat(live.health().getState()).isEqualTo(HealthCheck.State.DOWN);

        other.close();

        Live.until(() -> assertThat(live.health().getState()).isEqualTo(HealthCheck.State.UP));
    }
}
