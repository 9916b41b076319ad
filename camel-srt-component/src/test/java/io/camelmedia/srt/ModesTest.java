package io.camelmedia.srt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.camelmedia.api.OutputException;
import io.camelmedia.api.WriteResult;
import io.camelmedia.testing.Background;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.Live;
import io.camelmedia.testing.Rig;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("live")
class ModesTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private static String opposite(String mode) {
        return Map.of("caller", "listener", "listener", "caller").getOrDefault(mode, mode);
    }

    /** On one machine, the two sides of a rendezvous need ports of their own, which FFmpeg cannot give them. */
    private static List<String> sides(String mode, String host, boolean encrypted) {
        int port = Live.port();
        boolean meet = mode.equals("rendezvous");
        String secret = encrypted ? "&pbkeylen=32&passphrase=" + SrtRig.SECRET : "";
        return List.of(
                "srt:" + host + ":" + port + "?mode=" + mode + secret + (meet ? "&localPort=" + (port + 1) : ""),
                "srt://" + host + ":" + (meet ? port + 1 : port) + "?mode=" + opposite(mode) + secret
                        + (meet ? "&port=" + port : ""));
    }

    @ParameterizedTest
    @CsvSource({
        "listener, 127.0.0.1, true, true",
        "listener, [::1], false, true",
        "caller, 127.0.0.1, false, true",
        "caller, [::1], true, true",
        "rendezvous, 127.0.0.1, true, true",
        "rendezvous, 127.0.0.1, false, true",
        "listener, [::1], true, false",
        "caller, 127.0.0.1, true, false"
    })
    void aStreamIsReceivedAndSentInEachMode(String mode, String host, boolean encrypted, boolean libsrt)
            throws Exception {
        SrtRig srt = new SrtRig(rig, libsrt);
        List<String> in = sides(mode, host, encrypted);
        List<String> out = sides(mode, host, encrypted);
        Live live = new Live(
                rig,
                in.get(0),
                route -> route.to("ffmpeg:select?tracks=v,a")
                        .multicast()
                        .parallelProcessing()
                        .to(srt.packaging(), out.get(0)));
        String source = in.get(1);
        String target = out.get(1);
        if (mode.equals("rendezvous")) {
            source = "udp://127.0.0.1:" + Live.port();
            target = "udp://127.0.0.1:" + Live.port();
            SrtRig.awaitOutput(srt.transmit(source, in.get(1)), "target connected");
            srt.transmit(out.get(1), target);
        }
        srt.publish(source + (source.contains("?") ? "&" : "?") + "pkt_size=1316", "");

        srt.awaitSegments("live", 1).assertValid();
        if (mode.equals("rendezvous")) {
            assertThat(Ffmpeg.size(
                            Ffmpeg.make(rig.file("heard.ts"), "-analyzeduration 1000000 -i " + target, "-t 1 -c copy"),
                            "v:0"))
                    .isEqualTo("320x180");
        } else {
            assertThat(srt.read(target, "")).isEqualTo("320x180");
        }
        assertThat(live.stop()).isLessThan(Duration.ofSeconds(2));
        assertThat(rig.log())
                .noneMatch(line -> line.contains(SrtRig.SECRET))
                .filteredOn(line -> line.contains("SRT inside FFmpeg"))
                .hasSize(libsrt ? 0 : 1);
    }

    @ParameterizedTest
    @CsvSource({"listener, true", "caller, true", "listener, false"})
    void aFileWaitsForItsPeerAndArrivesWhole(String mode, boolean libsrt) throws Exception {
        SrtRig srt = new SrtRig(rig, libsrt);
        Path clip = Ffmpeg.clip(rig.file("file.mp4"), 2);
        int port = Live.port();
        String route = rig.route("srt:127.0.0.1:" + port + "?mode=" + mode);
        Future<WriteResult> sent = rig.template().asyncRequestBody(route, clip, WriteResult.class);
        UdpPeer end = rig.own(new UdpPeer());
        srt.transmit(SrtRig.url(port, "mode=" + opposite(mode)), end.url());

        WriteResult result = sent.get(40, TimeUnit.SECONDS);

        Live.until(() -> assertThat(end.heard()).hasSize((int) result.bytes()));
        assertThat(Ffmpeg.frameDigests(Files.write(rig.file("heard.ts"), end.heard()), "v:0"))
                .isEqualTo(Ffmpeg.frameDigests(clip, "v:0"));
    }

    @ParameterizedTest
    @CsvSource({"caller, true", "listener, true", "listener, false"})
    void bothSidesGoOnWithTheNextPeerAndFreeTheirPorts(String mode, boolean libsrt) throws Exception {
        SrtRig srt = new SrtRig(rig, libsrt);
        List<String> in = sides(mode, "127.0.0.1", false);
        List<String> out = sides(mode, "127.0.0.1", false);
        Live live = new Live(
                rig, in.get(0), route -> route.multicast().parallelProcessing().to(srt.packaging(), out.get(0)));
        for (int round = 0; round < 2; round++) {
            Background publisher = srt.publish(in.get(1) + "&pkt_size=1316", "");
            srt.awaitSegments("live", 1);
            srt.read(out.get(1), "");
            publisher.end();
        }

        assertThat(srt.awaitSegments("live", 2).discontinuities()).isOne();
        assertThat(live.statistics().getReconnects()).isOne();
        live.stop();
        for (String side : List.of(in.get(0), out.get(0))) {
            new DatagramSocket(Integer.parseInt(side.replaceAll(".*:|\\?.*", "")), InetAddress.getLoopbackAddress())
                    .close();
        }
        live.start();
        srt.publish(in.get(1) + "&pkt_size=1316", "");
        live.awaitState("RECEIVING");
    }

    @Test
    void aFileFailsWithTheReasonThatItsPeerGave() {
        SrtRig srt = new SrtRig(rig, true);
        int port = Live.port();
        srt.transmit("srt://:" + port + "?passphrase=" + SrtRig.SECRET, "udp://127.0.0.1:" + Live.port());
        Live.awaitBound(port);

        assertThatThrownBy(() ->
                        rig.run(srt.clip(), "srt:127.0.0.1:" + port + "?retryFor=1s&passphrase=another-passphrase"))
                .isInstanceOf(OutputException.class)
                .hasMessageContaining("passphrase is not the same on both sides")
                .hasMessageNotContaining("another-");
    }
}
