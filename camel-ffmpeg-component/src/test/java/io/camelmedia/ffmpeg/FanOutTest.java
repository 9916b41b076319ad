package io.camelmedia.ffmpeg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.camelmedia.api.OutputException;
import io.camelmedia.api.RecordedStream;
import io.camelmedia.api.WriteResult;
import io.camelmedia.recordings.Recordings;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.Live;
import io.camelmedia.testing.Playlist;
import io.camelmedia.testing.Rig;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Several terminals and routes on one live stream. */
@Tag("live")
class FanOutTest {
    private static final String PATTERN = "ffmpeg:source?url=test&size=160x90&frameRate=10";

    @RegisterExtension
    final Rig rig = new Rig();

    private static long threads(String role) {
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().endsWith("Media-" + role))
                .count();
    }

    @Test
    void routesAttachToAChannelAndLeaveWhileItsPublisherStays() throws Exception {
        Live early = new Live(rig, "ffmpeg:channel:news", "ffmpeg:write?url=" + rig.file("early.mkv"));
        early.awaitState("LISTENING");
        Live publisher = new Live(rig, PATTERN, "ffmpeg:channel:news");
        Live.until(() -> assertThat(early.statistics().getFrameRate()).isPositive());

        Live late = new Live(
                rig,
                "ffmpeg:channel:news",
                "ffmpeg:transcode?videoCodec=copy&audioCodec=copy&end=1s",
                "ffmpeg:write?url=" + rig.file("late.mkv"));
        late.next(WriteResult.class);
        late.stop();
        assertThat(new Live(rig, PATTERN + "&name=rival", "ffmpeg:channel:news").next(OutputException.class))
                .hasMessageContaining("already on channel news");
        assertThat(publisher.hasOutcome()).isFalse();
        publisher.stop();
        early.next(WriteResult.class);

        List<String> all = Ffmpeg.frameDigests(rig.file("early.mkv"), "v:0");
        List<String> joined = Ffmpeg.frameDigests(rig.file("late.mkv"), "v:0");
        Ffmpeg.assertDecodesCleanly(rig.file("late.mkv"));
        assertThat(all).containsSequence(joined);
        assertThat(all.indexOf(joined.get(0))).isIn(10, 20, 30, 40);
        assertThat(early.statistics().getDroppedGops()).isZero();
    }

    @Test
    void aRouteThatWasThereFirstGetsAllOfAStreamThatEndsBeforeItIsReady() {
        CountDownLatch over = new CountDownLatch(1);
        Live slow = new Live(
                rig,
                "ffmpeg:channel:news",
                route -> route.process(exchange ->
                                assertThat(over.await(1, TimeUnit.MINUTES)).isTrue())
                        .to("ffmpeg:write?url=" + rig.file("slow.mkv")));

        new Live(rig, PATTERN + "&duration=3s&realtime=true", "ffmpeg:channel:news").next(WriteResult.class);
        over.countDown();

        slow.next(WriteResult.class);
        assertThat(Ffmpeg.frameDigests(rig.file("slow.mkv"), "v:0")).hasSize(30);
        assertThat(slow.statistics().getDroppedGops()).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"multicast", "wireTap", "seda"})
    void moreTerminalsThanCamelHasThreadsAllRun(String how) {
        List<String> terminals = IntStream.range(0, 12)
                .mapToObj(i -> "ffmpeg:record?name=s" + i + "&directory=" + rig.out())
                .toList();
        rig.routes(builder -> builder.from("seda:one").toD("${header.terminal}"));
        new Live(rig, PATTERN, route -> {
            switch (how) {
                case "multicast" ->
                    route.multicast()
                            .parallelProcessing()
                            .to(terminals.toArray(String[]::new))
                            .end();
                case "wireTap" -> terminals.forEach(route::wireTap);
                default ->
                    terminals.forEach(terminal ->
                            route.setHeader("terminal").constant(terminal).to("seda:one"));
            }
        });

        Live.until(
                () -> assertThat(Recordings.in(rig.out()).streams()).hasSize(12).allMatch(RecordedStream::active));
    }

    @Test
    void terminalsShareOneEncode() {
        Live live = new Live(
                rig,
                PATTERN + "&duration=3s&realtime=true",
                route -> route.to("ffmpeg:transcode?ladder=72p,36p")
                        .multicast()
                        .parallelProcessing()
                        .to(
                                "ffmpeg:package?segmentDuration=1s&" + rig.sink(),
                                "ffmpeg:write?url=" + rig.file("top.mp4"))
                        .end());

        Live.until(() -> assertThat(rig.out().resolve("test/master.m3u8")).exists());
        assertThat(threads("transcode")).isOne();
        assertThat(threads("ingest")).isOne();
        live.next(Object.class);

        assertThat(Ffmpeg.frameDigests(rig.file("top.mp4"), "v:0"))
                .hasSize(30)
                .isEqualTo(Ffmpeg.frameDigests(rig.out().resolve("test/master.m3u8"), "v:0"));
    }

    @Test
    void aStuckOutputLosesGopsAndDelaysNoOther() throws Exception {
        ServerSocket stuck = rig.own(new ServerSocket(0, 50, InetAddress.getLoopbackAddress()));
        Live live = new Live(
                rig,
                PATTERN + "&maxLag=500ms",
                route -> route.multicast()
                        .parallelProcessing()
                        .to(
                                "ffmpeg:write?timeout=10m&url=rtmp://127.0.0.1:" + stuck.getLocalPort() + "/live/key",
                                "ffmpeg:package?segmentDuration=1s&" + rig.sink())
                        .end());

        Live.until(() -> assertThat(live.statistics().getDroppedGops()).isGreaterThan(1));

        Playlist playlist = Playlist.of(rig.out().resolve("test/master.m3u8"), "video-1");
        assertThat(playlist.durations()).containsOnly(1.0);
        assertThat(playlist.discontinuities()).isZero();
        assertThat(rig.warnings()).singleElement().asString().contains("cannot keep up");
        assertThat(live.stop()).isLessThan(Duration.ofSeconds(2));
    }

    @Test
    void aLiveStreamSurvivesSeda() {
        Live worker = new Live(rig, "seda:work", "ffmpeg:write?url=" + rig.file("got.mp4"));

        new Live(rig, PATTERN + "&duration=1s&realtime=true", "seda:work");

        assertThat(worker.next(WriteResult.class).durationSeconds()).isCloseTo(1, within(0.1));
    }
}
