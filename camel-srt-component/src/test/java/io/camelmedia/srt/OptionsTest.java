package io.camelmedia.srt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.camelmedia.internal.base.text.Causes;
import io.camelmedia.srt.api.SrtEvent;
import io.camelmedia.srt.internal.socket.HeldOptions;
import io.camelmedia.testing.Background;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.Live;
import io.camelmedia.testing.Peers;
import io.camelmedia.testing.Rig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("live")
class OptionsTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private void assertRefused(String uri, String advice) {
        Throwable failure =
                catchThrowable(() -> rig.routes(builder -> builder.from(uri).to("direct:x")));
        assertThat(failure).isNotNull();
        assertThat(Causes.chain(failure).toString()).contains(advice).doesNotContain("hunter2");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "srt:9000 | needs a host and a port",
                "srt:127.0.0.1:70000 | port",
                "srt:0.0.0.0:9000?mode=caller | needs the peer's host",
                "srt:127.0.0.1:9000?mode=server | choose from caller, listener, rendezvous",
                "srt:127.0.0.1:9000?latency=120000 | did you mean latency=120?",
                "srt:127.0.0.1:9000?rcvlatency=2000000 | did you mean rcvlatency=2000?",
                "srt:127.0.0.1:9000?passphrase=hunter2 | 10 to 79 characters",
                "srt:127.0.0.1:9000?passphrase=hunter2-90123456789012345678901234567890123456789012345678901234567890123456789x | 10 to 79 characters",
                "srt:127.0.0.1:9000?pbkeylen=20 | choose from 0, 16, 24, 32",
                "srt:127.0.0.1:9000?mss=1000&payloadsize=1316 | payloadsize",
                "srt:[::1]:9000?mss=1360&payloadsize=1316 | it must be 188 to 1296",
                "srt:127.0.0.1:9000?mss=1.4k | write a whole number",
                "srt:127.0.0.1:9000?latency=0.5ms | whole milliseconds",
                "srt:127.0.0.1:9000?fc=1000&rcvbuf=10MB | raise fc to 7123",
                "srt:127.0.0.1:9000?pbkeylen=32 | add a passphrase",
                "srt:127.0.0.1:9000?latncy=120 | latncy",
                "srt:127.0.0.1:9000?localPort=9001 | needs mode=rendezvous",
                "srt:127.0.0.1:9000?mode=listener&streamid=x | set allowedStreamIds or name",
                "srt:127.0.0.1:9000?mode=listener&name=../x | inside the sink",
                "srt:127.0.0.1:9000?mode=listener&groupconnect=true | built without it",
                "srt:127.0.0.1:9000?mode=listener&groupminstabletimeo=100 | built without it"
            })
    void aWrongOptionFailsAtTheStart(String uri, String advice) {
        new SrtRig(rig, true);
        assertRefused(uri, advice);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "allowedStreamIds=a",
                "maxConnections=2",
                "takeOver=true",
                "peeridletimeo=1000",
                "groupconnect=true"
            })
    void withoutLibsrtAnOptionThatNeedsItNamesThePackage(String option) {
        new SrtRig(rig, false);
        assertRefused(
                "srt:127.0.0.1:9000?mode=listener&" + option,
                option.split("=")[0] + " needs libsrt; install libsrt (libsrt1.5-gnutls on Debian");
    }

    @Test
    void withoutLibsrtNothingCanListenOnEveryIpv6Address() {
        new SrtRig(rig, false);
        assertRefused("srt:[::]:9000", "Listening on [::] needs libsrt");
    }

    @Test
    void aListenerOnEveryIpv6AddressTakesIpv4WhereTheSystemsDefaultDoesNot() throws IOException {
        SrtRig srt = new SrtRig(rig, true);
        Path systemDefault = Path.of("/proc/sys/net/ipv6/bindv6only");
        assumeTrue(
                Files.isWritable(systemDefault)
                        && Files.readAllLines(Path.of("/proc/self/net/route")).size() <= 1,
                "This needs a network namespace of its own, with IPv6");
        int port = Live.port();
        String before = Files.readAllLines(systemDefault).get(0);
        Files.writeString(systemDefault, "1");
        try {
            rig.routes(builder ->
                    builder.from("srt:[::]:" + port + "?" + SrtRig.EVENTS).to("ffmpeg:probe"));
        } finally {
            Files.writeString(systemDefault, before);
        }

        srt.publish(port, "cam");

        assertThat(srt.await(SrtEvent.Type.CONNECTED, 1).get(0).toString()).contains("127.0.0.1");
    }

    @Test
    void libsrtHoldsWhatWasAskedFor() {
        new SrtRig(rig, true);
        SrtEndpoint endpoint = rig.context()
                .getEndpoint(
                        "srt:127.0.0.1:9000?rcvbuf=100MB&sndbuf=14720000&inputbw=8M&oheadbw=40&latency=300&peerlatency=1s"
                                + "&conntimeo=2s&peeridletimeo=7s&payloadsize=940",
                        SrtEndpoint.class);
        assertThat(endpoint.getComponent().hasLibsrt()).isTrue();

        // The numbers are those of SRT_SOCKOPT in srt.h.
        assertThat(HeldOptions.of(endpoint.getSocket().toSocket("127.0.0.1"), 5, 6, 16, 24, 25, 36, 43, 44, 49, 55))
                .containsExactly(
                        14_720_000L, (100L << 20) / 1472 * 1472, 0L, 1_000_000L, 40L, 2000L, 300L, 1000L, 940L, 7000L);
    }

    @Test
    void anOptionThatLibsrtWouldNotUseIsNamed() {
        new SrtRig(rig, true);

        rig.routes(builder -> builder.from(
                        "srt:127.0.0.1:" + Live.port() + "?mode=listener&conntimeo=1s&maxbw=9M&oheadbw=30")
                .to("direct:x"));

        assertThat(rig.warnings().toString())
                .contains("conntimeo has no effect on a listener", "oheadbw has no effect unless maxbw is 0");
    }

    @Test
    void aPortThatIsTakenFailsAtTheStart() throws IOException {
        new SrtRig(rig, true);
        assertRefused("srt:127.0.0.1:" + rig.own(new UdpPeer()).port + "?mode=listener", "choose a free port");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void everySocketOptionIsTakenAndThePeerSeesTheLatencyInMilliseconds(boolean libsrt) throws Exception {
        SrtRig srt = new SrtRig(rig, libsrt);
        int port = Live.port();
        UdpPeer end = rig.own(new UdpPeer());
        Background peer = rig.own(new Background(new ProcessBuilder(
                Peers.program("srt-live-transmit"),
                "-s:20",
                "-pf:json",
                "srt://:" + port + "?passphrase=" + SrtRig.SECRET,
                end.url())));

        rig.run(
                srt.clip(),
                "srt:127.0.0.1:" + port
                        + "?latency=200&rcvlatency=250ms&peerlatency=340&fc=10000&sndbuf=2MB&rcvbuf=3000000&inputbw=20M&oheadbw=50&maxbw=0&mss=1200&payloadsize=940"
                        + "&streamid=x&pbkeylen=24&enforcedencryption=true&conntimeo=2s&passphrase=" + SrtRig.SECRET
                        + (libsrt ? "&peeridletimeo=4000" : ""));

        assertThat(peer.output()).contains("\"msTsbPdDelay\":340");
        assertThat(Ffmpeg.frameDigests(Files.write(rig.file("heard.ts"), end.heard()), "v:0"))
                .hasSize(75);
    }
}
