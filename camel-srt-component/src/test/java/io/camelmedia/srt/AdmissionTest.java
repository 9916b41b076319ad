package io.camelmedia.srt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import io.camelmedia.api.PackageResult;
import io.camelmedia.ffmpeg.FfmpegConstants;
import io.camelmedia.srt.api.SrtAuthorizer;
import io.camelmedia.srt.api.SrtDecision;
import io.camelmedia.srt.api.SrtEvent;
import io.camelmedia.srt.internal.socket.SocketOptions;
import io.camelmedia.srt.internal.socket.SrtTarget;
import io.camelmedia.testing.Background;
import io.camelmedia.testing.Live;
import io.camelmedia.testing.Peers;
import io.camelmedia.testing.Rig;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("live")
class AdmissionTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private final int port = Live.port();
    private final Map<String, Map<String, Object>> headers = new ConcurrentHashMap<>();
    private SrtRig srt;

    private Live listen(String options) {
        srt = new SrtRig(rig, true);
        return new Live(
                rig,
                "srt:127.0.0.1:" + port + "?mode=listener&" + SrtRig.EVENTS + options,
                route -> route.process(exchange -> headers.put(
                                exchange.getMessage().getHeader(FfmpegConstants.NAME, String.class),
                                Map.copyOf(exchange.getMessage().getHeaders())))
                        .to(srt.packaging()));
    }

    /** Returns the code that a caller is given in the handshake, or 0 if it is let in. */
    private int refusal(String query) {
        try {
            new SrtTarget(SrtTarget.Mode.CALLER, new InetSocketAddress("127.0.0.1", port), 0, true, true)
                    .dial(
                            new SocketOptions(Map.of(), value(query, "passphrase"), value(query, "streamid")),
                            () -> false)
                    .close();
            return 0;
        } catch (IOException e) {
            return Integer.parseInt(e.getMessage().replaceAll(".*code (\\d+).*", "$1"));
        }
    }

    private static String value(String query, String key) {
        return Stream.of(query.split("&"))
                .filter(pair -> pair.startsWith(key + "="))
                .map(pair -> pair.split("=", 2)[1])
                .findFirst()
                .orElse(null);
    }

    @Test
    void eachPublisherOnOnePortIsAnExchangeNamedByItsStreamId() {
        Live live = listen("&reconnectGrace=0s");
        List<Background> publishers = Stream.of("#!::r=live/cam1,m=publish,u=name", "publish:live/cam2", "live/cam3")
                .map(id -> srt.publish(port, id))
                .toList();

        Stream.of(1, 2, 3)
                .forEach(camera -> srt.awaitSegments("live/cam" + camera, 2).assertValid());
        assertThat(headers.get("live/cam1"))
                .containsAllEntriesOf(Map.of(
                        SrtConstants.STREAM_ID,
                        "#!::r=live/cam1,m=publish,u=name",
                        SrtConstants.RESOURCE,
                        "live/cam1",
                        SrtConstants.USER,
                        "name",
                        SrtConstants.MODE,
                        "publish",
                        SrtConstants.STREAM_ID_PARTS,
                        Map.of("r", "live/cam1", "m", "publish", "u", "name")));
        assertThat(headers.get("live/cam3").get(SrtConstants.PEER_ADDRESS).toString())
                .matches("127.0.0.1:\\d+");
        Live.until(() -> assertThat(live.statistics().getFrameRate()).isBetween(60.0, 90.0));
        publishers.get(1).end();
        assertThat(live.next(PackageResult.class).name()).isEqualTo("live/cam2");
        assertThat(srt.awaitSegments("live/cam2", 2).ended()).isTrue();
        assertThat(srt.await(SrtEvent.Type.DISCONNECTED, 1))
                .singleElement()
                .satisfies(event ->
                        assertThat(event.name() + ": " + event.reason()).isEqualTo("live/cam2: the peer has left"));
        assertThat(live.hasOutcome()).isFalse();
    }

    @Test
    void noKeyThatARefusedPeerOffersOrThatTheUriHoldsIsShown() throws Exception {
        listen("&allowedStreamIds=hush-key,live/*&passphrase=" + SrtRig.SECRET);

        assertThat(refusal("streamid=hush-kez")).isEqualTo(1403);
        assertThat(refusal("streamid=read:hush-key")).isEqualTo(1405);
        assertThat(refusal("streamid=live/cam?token=hush")).isEqualTo(11);

        assertThat(srt.await(SrtEvent.Type.REFUSED, 3))
                .extracting(SrtEvent::name)
                .containsExactlyInAnyOrder("", "", "live/cam");
        assertThat(rig.log() + " " + srt.events + rig.context().getEndpoints()).doesNotContain("hush", SrtRig.SECRET);
    }

    @Test
    void eachRefusalHasItsCode() {
        rig.context().getRegistry().bind("door", (SrtAuthorizer) request -> switch (request.name()) {
            case "live/locked" -> SrtDecision.accept(SrtRig.SECRET);
            case "live/stranger" -> SrtDecision.reject(SrtDecision.UNAUTHORIZED);
            case "live/bug" -> throw new IllegalStateException(request.streamId());
            case "live/slow" -> assertDoesNotThrow(() -> new LinkedBlockingQueue<SrtDecision>().take());
            default -> SrtDecision.accept();
        });
        listen("&allowedStreamIds=live/*,spare&maxConnections=2&authorizer=#door");
        srt.publish(port, "live/cam1");
        srt.await(SrtEvent.Type.CONNECTED, 1);

        Map.of(
                        "../x",
                        1400,
                        "live/../../x",
                        1400,
                        "other",
                        1403,
                        "",
                        1403,
                        "read:live/cam1",
                        1405,
                        "live/cam1",
                        1409,
                        "live/stranger",
                        1401,
                        "publish:live/bug:me:hunter2",
                        1500,
                        "live/slow",
                        1500,
                        "live/locked",
                        11)
                .forEach((id, code) ->
                        assertThat(refusal("streamid=" + id)).as(id).isEqualTo(code));
        assertThat(refusal("streamid=live/locked&passphrase=not-the-right-one")).isEqualTo(10);
        srt.publish(SrtRig.url(port, "pkt_size=1316&passphrase=" + SrtRig.SECRET), "-srt_streamid live/locked");
        srt.awaitSegments("live/locked", 1);
        assertThat(refusal("streamid=spare")).isEqualTo(1402);
        assertThat(headers).containsOnlyKeys("live/cam1", "live/locked");
        assertThat(rig.log().toString() + srt.events)
                .contains("check that its passphrase is the same")
                .doesNotContain("hunter2", SrtRig.SECRET);
    }

    @Test
    void aSecondPublisherCanTakeOverTheSamePlaylist() {
        Live live = listen("&takeOver=true&maxConnections=1");
        Background first = srt.publish(port, "cam");
        srt.awaitSegments("cam", 1);

        srt.publish(port, "cam");

        assertThat(first.status()).isNotZero();
        Live.until(
                () -> assertThat(srt.awaitSegments("cam", 2).discontinuities()).isOne());
        assertThat(srt.await(SrtEvent.Type.DISCONNECTED, 1).get(0).reason()).contains("taken over");
        assertThat(live.hasOutcome()).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"0, sent no video or audio within the timeout", "1500000, is not a video or audio file"})
    void aPeerThatSendsNoMediaIsDroppedAndItsNameIsFreeAgain(int bytes, String reason) throws Exception {
        listen(bytes == 0 ? "&timeout=1s" : "");
        int entry = Live.port();
        Background peer = srt.transmit("udp://127.0.0.1:" + entry, SrtRig.url(port, "streamid=cam"));
        SrtRig.awaitOutput(peer, "target connected");

        UdpPeer.send("not media ".repeat(bytes / 10).getBytes(UTF_8), entry, 1.5);

        Live.until(() ->
                assertThat(rig.warnings()).anyMatch(line -> line.contains("was dropped") && line.contains(reason)));
        assertThat(headers).isEmpty();
        peer.end();
        Live.until(
                () -> assertThat(srt.events.get(srt.events.size() - 1).type()).isEqualTo(SrtEvent.Type.DISCONNECTED));
        srt.publish(port, "cam");
        srt.awaitSegments("cam", 1);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void oddCharactersInStreamIdsAndPassphrasesArrive(boolean callerHasLibsrt) {
        String secret = "#a!b,c=d@e+f%41 %zz&g";
        String id = "#!::r=a+b%20c%,u=me@example.com,m=publish";
        listen("&passphrase=RAW(" + secret + ")");
        SrtComponent caller = new SrtComponent();
        caller.setLibrary(callerHasLibsrt ? null : "none");
        rig.context().addComponent("caller", caller);
        new Live(
                rig,
                "ffmpeg:source?url=test&size=160x90",
                "caller:127.0.0.1:" + port + "?passphrase=RAW(" + secret + ")&streamid=RAW(" + id + ")");
        rig.own(new Background(new ProcessBuilder(
                Peers.program("ffmpeg"),
                "-re",
                "-i",
                srt.clip().toString(),
                "-c",
                "copy",
                "-passphrase",
                secret,
                "-srt_streamid",
                "peer",
                "-f",
                "mpegts",
                SrtRig.url(port, "pkt_size=1316"))));

        Live.until(() -> assertThat(headers).containsOnlyKeys("a+b%20c%", "peer"));
        assertThat(headers.get("a+b%20c%")).containsEntry(SrtConstants.STREAM_ID, id);
        assertThat(rig.log()).noneMatch(line -> line.contains("@e"));
    }
}
