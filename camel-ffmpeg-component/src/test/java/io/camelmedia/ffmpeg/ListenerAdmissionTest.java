package io.camelmedia.ffmpeg;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.camelmedia.api.WriteResult;
import io.camelmedia.internal.base.text.Causes;
import io.camelmedia.testing.Background;
import io.camelmedia.testing.Command;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.Live;
import io.camelmedia.testing.Peers;
import io.camelmedia.testing.Published;
import io.camelmedia.testing.Rig;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.apache.camel.Exchange;
import org.apache.camel.health.HealthCheck;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Who a listener lets in, and what it tells of them. Every secret here, right or wrong, has "hush" in it. */
@Tag("live")
class ListenerAdmissionTest {
    private static Path clip;
    private static Path stranger;
    private static List<String> frames;

    @RegisterExtension
    final Rig rig = new Rig();

    private final int port = Live.port();
    private final String host = "127.0.0.1:" + port;

    @BeforeAll
    static void makeClips(@TempDir Path folder) {
        clip = Ffmpeg.clip(folder.resolve("clip.mp4"), 2);
        stranger = Ffmpeg.make(folder.resolve("red.mp4"), "-f lavfi -i color=red:size=64x64 -t 2", Ffmpeg.H264);
        frames = Ffmpeg.frameDigests(clip, "v:0");
    }

    @BeforeEach
    void logEverything() {
        Logger.getLogger("").setLevel(Level.FINE);
    }

    @AfterEach
    void noSecretWasLogged() {
        Logger.getLogger("").setLevel(Level.INFO);
        assertThat(rig.log()).noneMatch(line -> line.contains("hush"));
    }

    private Live listen(String url) {
        Live live = new Live(
                rig,
                "ffmpeg:source?listen=true&name=cam&reconnectGrace=0s&maxLag=1m&url=RAW(" + at(url) + ")",
                "ffmpeg:write?url=" + rig.file("got.mkv"));
        Live.awaitBound(port);
        return live;
    }

    private String at(String text) {
        return text.replace("HOST", host);
    }

    private Background publish(Path file, String how) {
        String format = how.contains("rtsp://") ? "rtsp" : "flv";
        return rig.own(Ffmpeg.start("-readrate 8 -i", file, "-c copy -f", format, at(how)));
    }

    private void awaitRefusals(int count) {
        Live.until(() -> assertThat(rig.warnings())
                .filteredOn(line -> line.contains("was turned away"))
                .hasSizeGreaterThanOrEqualTo(count));
    }

    private void assertGotTheClip(Live live) {
        live.next(WriteResult.class);
        assertThat(Ffmpeg.frameDigests(rig.file("got.mkv"), "v:0"))
                .startsWith(frames.subList(0, 45).toArray(String[]::new));
        assertThat(Ffmpeg.audioSeconds(rig.file("got.mkv"), "a:0")).isBetween(1.7, 2.3);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        rtmp://HOST/live/hush | -rtmp_playpath rtmp://HOST/live/hush-not?token=abc rtmp://HOST/live; rtmp://HOST/other/hush |
        rtmp://HOST/hush | rtmp://HOST/hush-not; rtmp://HOST/live/hush |
        rtmp://HOST/a/hush/c/d | rtmp://HOST/a/hush-not/c/d; rtmp://HOST/a/hush/c | -rtmp_app a/hush/c/ -rtmp_playpath d rtmp://HOST
        rtmp://HOST/live/cam?token=hush | rtmp://HOST/live/cam; rtmp://HOST/live/cam?token=hush-not | -rtmp_app live?token=hush -rtmp_playpath cam rtmp://HOST
        rtmp://me:hush@HOST/live/cam?token=hush | rtmp://HOST/live/cam?token=hush; rtmp://me:hush-not@HOST/live/cam?token=hush; rtmp://me:hush@HOST/live/cam |
        rtsp://HOST/a/hush?token=hush | rtsp://HOST/a/hush-not?token=hush; rtsp://HOST/a/hush?token=hush-not |
        rtsp://me:hush%40@HOST/cam | rtsp://HOST/cam; rtsp://me:hush-not@HOST/cam | -rtsp_transport tcp rtsp://me:hush%40@HOST/cam
        http://HOST/a/hush?token=hush | http://HOST/a/hush; http://HOST/a/hush?token=hush-not&token=hush |
        http://me:hush@HOST/cam | http://HOST/cam; http://me:hush-not@HOST/cam |
        """)
    void everyPartOfTheUrlIsEnforcedAndTheRightPublisherFollowsTheWrong(String url, String wrong, String right) {
        Live live = listen(url);

        List<Background> strangers =
                Stream.of(wrong.split("; ")).map(how -> publish(stranger, how)).toList();
        strangers.forEach(Background::status);
        awaitRefusals(strangers.size());
        assertThat(live.hasOutcome()).isFalse();
        assertThat(live.health().getState()).isEqualTo(HealthCheck.State.UP);
        assertThat(live.health().getDetails() + " " + rig.context().getEndpoints())
                .doesNotContain("hush");
        publish(clip, Objects.requireNonNullElse(right, url));

        assertGotTheClip(live);
    }

    @Test
    void anRtmpPublisherWithNoPasswordIsNotLetIn() {
        Live live = listen("rtmp://me:hush@HOST/live/cam");

        assertThat(publish(stranger, "rtmp://HOST/live/cam").status()).isNotZero();

        awaitRefusals(1);
        assertThat(live.hasOutcome()).isFalse();
    }

    /** GStreamer's rtmpsink is librtmp, as OBS's output is. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        rtmp://HOST/live/hush?token=hush | flvmux streamable=true name=out ! rtmpsink sync=false location=rtmp://HOST/live/hush?token=hush
        rtmp://me:hush@HOST/live/hush | flvmux streamable=true name=out ! rtmp2sink sync=false location=rtmp://me:hush@HOST/live/hush
        rtsp://me:hush@HOST/hush?token=hush | rtspclientsink name=out protocols=tcp location=rtsp://me:hush@HOST/hush?token=hush
        """)
    void gstreamerGetsIn(String url, String sink) {
        String launch = Peers.program("gst-launch-1.0");
        String element = sink.replaceFirst(".*\\b(rt\\w+sink) .*", "$1");
        assumeTrue(
                Command.run(new ProcessBuilder(Peers.program("gst-inspect-1.0"), "--exists", element))
                                .status()
                        == 0,
                "GStreamer's " + element + " is not installed; scripts/test installs it");
        Live live = listen(url);
        List<String> command = new ArrayList<>(List.of(launch, "filesrc", "location=" + clip));
        command.addAll(List.of(("! qtdemux name=in " + at(sink)
                        + " in.video_0 ! queue ! h264parse ! out. in.audio_0 ! queue ! aacparse ! out.")
                .split(" ")));

        rig.own(new Background(new ProcessBuilder(command)));

        assertGotTheClip(live);
    }

    @ParameterizedTest
    @ValueSource(strings = {"rtmp://HOST/live/hush", "http://HOST/hush"})
    void moreSilentCallersThanThereAreThreadsKeepNobodyOut(String url) throws IOException {
        Live live = listen(url);
        for (int i = 0; i < 80; i++) {
            rig.own(new Socket(InetAddress.getLoopbackAddress(), port))
                    .getOutputStream()
                    .write(3);
        }

        publish(clip, url);

        assertGotTheClip(live);
    }

    @Test
    void aSecondPublisherIsTurnedAwayWhileTheFirstGoesOn() {
        String url = "rtmp://HOST/live/hush";
        Live live = listen(url);
        Background first = rig.own(Ffmpeg.start("-re -stream_loop 30 -i", clip, "-c copy -f flv", at(url)));
        live.awaitState("RECEIVING");

        assertThat(publish(stranger, url).status()).isNotZero();

        awaitRefusals(1);
        assertThat(rig.warnings()).anyMatch(line -> line.contains("has a publisher already"));
        assertThat(first.running()).isTrue();
        assertThat(Thread.getAllStackTraces().keySet())
                .noneMatch(thread -> thread.getName().contains("hush"));
    }

    @Test
    void rtspCannotBeSetUpWithoutAnAnnounceThatWasAdmitted() throws IOException {
        listen("rtsp://HOST/hush");
        Socket caller = rig.own(new Socket(InetAddress.getLoopbackAddress(), port));
        caller.setSoTimeout(45_000);

        caller.getOutputStream()
                .write(at("SETUP rtsp://HOST/hush-not RTSP/1.0\r\nCSeq: 1\r\nTransport: RTP/AVP/TCP\r\n\r\n")
                        .getBytes(UTF_8));

        assertThat(new String(caller.getInputStream().readAllBytes(), UTF_8)).startsWith("RTSP/1.0 455");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        udp://HOST/hush | cannot have a path, user or password
        rtp://me:hush@HOST | cannot have a path, user or password
        udp://HOST?token=hush | cannot check a token
        rtmp://hush@HOST/live/cam | needs both a user and a password
        rtmp://HOST/live/hush?token= | has a query parameter with no value
        http://HOST/cam#hush | write it as %23
        rtsp://HOST/hush[1] | write special characters with % escapes
        rtmps://HOST/live/hush | needs an rtmp, rtsp or http url
        tcp://HOST/hush | cannot open tcp://
        """)
    void whatCannotBeEnforcedIsRefusedAtTheStartAndNotQuoted(String url, String advice) {
        Throwable failure = catchThrowable(() -> listen(url));

        assertThat(Causes.chain(failure).toString()).contains(advice).doesNotContain("hush");
    }

    @Test
    void camelsOwnMessagesHideTheUrl() {
        Throwable mistake = catchThrowable(
                () -> rig.context().getEndpoint(at("ffmpeg:source?url=rtmp://HOST/live/hush&listen=true&timeot=1s")));
        rig.routes(builder -> builder.from(at("ffmpeg:source?url=rtmp://HOST/live/hush&listen=true&name=cam"))
                .throwException(new IllegalStateException("a step failed")));
        Live.awaitBound(port);

        publish(clip, "rtmp://HOST/live/hush");

        Live.until(() -> assertThat(rig.log()).anyMatch(line -> line.contains("Message History")));
        assertThat(Causes.chain(mistake).toString()).contains("timeot").doesNotContain("hush");
    }

    @Test
    void aKeyThatAMessageLeavesOutDoesNotOpenTheListener() {
        Exchange exchange = rig.template()
                .send(rig.route(at("ffmpeg:source?listen=true&url=rtmp://HOST/${header.key}")), empty -> {});

        assertThat(exchange.getException()).hasMessageContaining("would admit anyone");
    }

    @Test
    void rtcpIsTakenOnlyAtTheAddressInTheUrl() {
        listen("rtp://HOST");
        Live.awaitBound(port + 1);

        assertThat(Published.read(Path.of("/proc/self/net/udp")))
                .contains("0100007F:%04X".formatted(port + 1))
                .doesNotContain("00000000:%04X".formatted(port + 1));
    }
}
