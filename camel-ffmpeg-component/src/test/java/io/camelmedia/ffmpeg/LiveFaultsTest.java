package io.camelmedia.ffmpeg;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import io.camelmedia.api.OutputException;
import io.camelmedia.api.PackageResult;
import io.camelmedia.testing.Background;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.Live;
import io.camelmedia.testing.Playlist;
import io.camelmedia.testing.Published;
import io.camelmedia.testing.Rig;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.apache.camel.Exchange;
import org.apache.camel.health.HealthCheck;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Sources and sinks fail while a stream runs in real time. */
@Tag("live")
class LiveFaultsTest {
    private static final String PATTERN = "ffmpeg:source?url=test&size=160x90&frameRate=10";

    @RegisterExtension
    final Rig rig = new Rig();

    private final int port = Live.port();
    private final String rtmp = "rtmp://127.0.0.1:" + port + "/live/cam";

    private Background publisher(String url) {
        Live.awaitBound(port);
        return rig.own(Ffmpeg.start(
                "-re",
                Ffmpeg.PATTERN,
                Ffmpeg.TONE,
                "-t 60",
                Ffmpeg.H264,
                "-tune zerolatency -g 12 -c:a aac -f flv",
                url));
    }

    private Playlist video(String name) {
        return Playlist.of(rig.out().resolve(name + "/master.m3u8"), "video-1");
    }

    private Playlist awaitVideo(String name, Predicate<Playlist> condition) {
        Live.until(() -> assertThat(video(name)).matches(condition));
        return video(name);
    }

    @Test
    void aSourceThatDropsAndReturnsGoesOnInTheSamePlaylistUntilItsGraceIsOver() {
        Live live = new Live(
                rig,
                "ffmpeg:source?listen=true&reconnectGrace=4s&url=" + rtmp,
                "ffmpeg:package?segmentDuration=500ms&" + rig.sink());
        Background first = publisher(rtmp);
        Playlist before = awaitVideo("cam", list -> list.next() >= 2);
        assertThat(Published.read(rig.out().resolve("cam/manifest.mpd")))
                .contains("type=\"dynamic\"", "<UTCTiming", "timeShiftBufferDepth=\"PT1M\"");
        assertThat(before.dates().get(0)).isBetween(Instant.now().minusSeconds(10), Instant.now());

        first.close();
        live.awaitState("RECONNECTING");
        assertThat(live.health().getState()).isEqualTo(HealthCheck.State.DOWN);
        Background second = publisher(rtmp);
        Playlist after = awaitVideo("cam", list -> list.discontinuities() == 1);

        after.assertValid();
        assertThat(after.text()).startsWith(before.text());
        assertThat(after.ended()).isFalse();
        assertThat(live.statistics().getReconnects()).isOne();
        assertThat(live.health().getState()).isEqualTo(HealthCheck.State.UP);

        second.close();
        live.next(PackageResult.class);
        assertThat(video("cam").ended()).isTrue();
        assertThat(Published.read(rig.out().resolve("cam/manifest.mpd")))
                .contains("type=\"static\"", "<Period id=\"0\"", "<Period id=\"1\"");

        publisher(rtmp);
        assertThat(awaitVideo("cam", list -> !list.ended()).number("MEDIA-SEQUENCE"))
                .isGreaterThanOrEqualTo(after.next());
    }

    @Test
    void aRouteThatIsRestartedGoesOnInTheSamePlaylist() throws Exception {
        Live live = new Live(rig, PATTERN, "ffmpeg:package?segmentDuration=1s&" + rig.sink());
        awaitVideo("test", list -> true);

        assertThat(live.stop()).isLessThan(Duration.ofSeconds(2));
        live.next(PackageResult.class);
        Playlist before = video("test");
        live.start();

        Playlist after = awaitVideo("test", list -> list.discontinuities() == 1);
        after.assertValid();
        assertThat(after.text()).startsWith(before.text());
    }

    @ParameterizedTest
    @ValueSource(strings = {"rtsp://%s/cam", "rtmp://%s/live/cam", "http://%s/cam.ts&live=true"})
    void aSourceThatSendsNothingTimesOutDelaysNoOtherAndStopsAtOnce(String url) throws Exception {
        // The system completes connections that nobody accepts.
        ServerSocket silent = rig.own(new ServerSocket(0, 50, InetAddress.getLoopbackAddress()));
        String source = "ffmpeg:source?url=" + url.formatted("127.0.0.1:" + silent.getLocalPort());
        Live stuck = new Live(rig, source + "&timeout=10m", "ffmpeg:package?name=stuck&" + rig.sink());
        Live hasty = new Live(rig, source + "&timeout=300ms", "ffmpeg:package?name=hasty&" + rig.sink());

        new Live(rig, PATTERN + "&duration=1s&realtime=true", "ffmpeg:package?" + rig.sink()).next(PackageResult.class);

        Live.until(
                () -> assertThat(hasty.health().getMessage()).get().asString().contains("within the timeout of 0.3s"));
        assertThat(stuck.health().getState()).isEqualTo(HealthCheck.State.DOWN);
        assertThat(stuck.stop()).isLessThan(Duration.ofSeconds(2));
        assertThatThrownBy(() -> rig.run("", source + "&timeout=300ms"))
                .hasMessageContaining("within the timeout of 0.3s");
    }

    @ParameterizedTest
    @CsvSource({"rtmp,live/cam,flv", "rtsp,cam,rtsp", "http,cam,mpegts"})
    void aCallerThatSendsNothingDoesNotKeepTheNextPublisherOut(String scheme, String path, String format)
            throws Exception {
        String url = scheme + "://127.0.0.1:" + port + "/" + path;
        Live live = new Live(rig, "ffmpeg:source?listen=true&timeout=2s&url=" + url, "ffmpeg:package?" + rig.sink());
        Live.awaitBound(port);
        Socket caller = rig.own(new Socket(InetAddress.getLoopbackAddress(), port));
        caller.getOutputStream()
                .write(
                        scheme.equals("http")
                                ? "POST /cam HTTP/1.1\r\nContent-Length: 999999\r\n\r\n".getBytes(UTF_8)
                                : new byte[0]);
        caller.setSoTimeout(20_000);
        assertThat(caller.getInputStream().readAllBytes()).isEmpty();

        Live.awaitBound(port);
        rig.own(Ffmpeg.start("-re", Ffmpeg.PATTERN, "-t 30", Ffmpeg.H264, "-tune zerolatency -f", format, url));
        live.awaitState("RECEIVING");
        assertThat(live.stop()).isLessThan(Duration.ofSeconds(2));
    }

    @Test
    void segmentsWaitForASinkThatIsDownForThirtySecondsOrAreMarkedAsLost() {
        AtomicBoolean down = new AtomicBoolean();
        List<String> arrived = new CopyOnWriteArrayList<>();
        rig.routes(builder -> builder.from("direct:store")
                .process(exchange -> {
                    if (down.get()) {
                        throw new ConnectException("down");
                    }
                    arrived.add(exchange.getMessage().getHeader(Exchange.FILE_NAME, String.class));
                })
                .to("file:" + rig.out()));
        String packaging = "ffmpeg:package?segmentDuration=1s&sink=direct:store&stateFolder=" + rig.file("state");
        Live roomy = new Live(rig, PATTERN, packaging + "&name=roomy");
        Live tight = new Live(rig, PATTERN, packaging + "&name=tight&maxBacklog=100kB");
        awaitVideo("roomy", list -> true);
        awaitVideo("tight", list -> true);

        down.set(true);
        await().during(Duration.ofSeconds(30))
                .atMost(Duration.ofSeconds(35))
                .until(() -> roomy.statistics().getState().equals("RECEIVING"));
        assertThat(roomy.statistics().getFrameRate()).isCloseTo(10, within(1.5));
        assertThat(roomy.statistics().getBitRate()).isBetween(20_000L, 500_000L);
        down.set(false);

        Playlist whole = awaitVideo("roomy", list -> list.next() > 31);
        assertThat(whole.discontinuities()).isZero();
        assertThat(whole.durations()).containsOnly(1.0);
        assertThat(arrived.stream()
                        .filter(name -> name.matches("roomy/.*video-1/.*m4s"))
                        .toList())
                .isSorted()
                .doesNotHaveDuplicates();
        assertThat(roomy.statistics().getLostSegments() + roomy.statistics().getDroppedGops())
                .isZero();

        Playlist holed = awaitVideo("tight", list -> list.discontinuities() == 1);
        holed.assertValid();
        long span = Math.round(Duration.between(
                                        holed.dates().get(0),
                                        holed.dates().get(holed.dates().size() - 1))
                                .toMillis()
                        / 1000.0)
                + 1;
        assertThat(tight.statistics().getLostSegments())
                .isPositive()
                .isEqualTo(span - holed.segments().size());
        assertThat(rig.warnings())
                .filteredOn(line -> line.contains("raise maxBacklog"))
                .hasSize(1);
    }

    @Test
    void aSinkThatIsDownAtTheStartForLongerThanRetryForGetsEverySegment() {
        AtomicInteger refused = new AtomicInteger();
        AtomicBoolean down = new AtomicBoolean(true);
        rig.routes(builder -> builder.from("direct:late")
                .process(exchange -> {
                    if (refused.incrementAndGet() <= 4 || down.get()) {
                        throw new ConnectException("down");
                    }
                })
                .to("file:" + rig.out()));
        Live live = new Live(
                rig,
                PATTERN,
                "ffmpeg:package?segmentDuration=500ms&retryFor=10ms&sink=direct:late&stateFolder=" + rig.file("state"));
        Live.until(() -> assertThat(String.valueOf(live.health().getDetails().get("outputProblem")))
                .contains("down"));
        down.set(false);

        Playlist playlist = awaitVideo("test", list -> list.next() >= 3);

        assertThat(live.health().getDetails()).containsEntry("outputProblem", "");
        assertThat(playlist.discontinuities() + live.statistics().getLostSegments())
                .isZero();
        assertThat(live.hasOutcome()).isFalse();
        assertThat(rig.warnings())
                .filteredOn(line -> line.contains("wait until it can"))
                .singleElement()
                .asString()
                .contains("down");
    }

    @Test
    void aSinkThatIsWrongFromTheStartFailsTheExchange() {
        rig.routes(
                builder -> builder.from("direct:refuse").throwException(new IllegalStateException("no such bucket")));

        assertThat(new Live(
                                rig,
                                PATTERN,
                                "ffmpeg:package?segmentDuration=1s&sink=direct:refuse&stateFolder=" + rig.file("state"))
                        .next(OutputException.class))
                .hasMessageContaining("no such bucket");
    }

    @Test
    void statisticsAreInMicrometerWhileTheRouteRuns() throws Exception {
        io.micrometer.core.instrument.MeterRegistry meters =
                new io.micrometer.core.instrument.simple.SimpleMeterRegistry();
        rig.context().getRegistry().bind("meters", meters);
        Live live = new Live(rig, PATTERN, "ffmpeg:package?" + rig.sink());

        Live.until(() -> assertThat(meters.get("camel.media.source.framerate")
                        .tag("routeId", live.id())
                        .gauge()
                        .value())
                .isCloseTo(10, within(1.5)));
        assertThat(meters.get("camel.media.source.state")
                        .tag("state", "receiving")
                        .gauge()
                        .value())
                .isOne();
        assertThat(meters.get("camel.media.source.reconnects").functionCounter().count())
                .isZero();

        live.stop();
        assertThat(meters.getMeters()).isEmpty();
    }
}
