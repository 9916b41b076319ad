package io.camelmedia.srt;

import static org.assertj.core.api.Assertions.assertThat;

import io.camelmedia.srt.api.SrtEvent;
import io.camelmedia.testing.Background;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.Live;
import io.camelmedia.testing.Peers;
import io.camelmedia.testing.Rig;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("live")
class RelayTest {
    @RegisterExtension
    final Rig rig = new Rig();

    @ParameterizedTest
    @CsvSource({"listener, true", "caller, true", "udp, true", "listener, false", "caller, false"})
    void everyInputPassesByteForByteToEveryOutput(String input, boolean libsrt) throws Exception {
        byte[] feed = Files.readAllBytes(Peers.corpus("ad_marker_80s.ts"));
        SrtRig srt = new SrtRig(rig, libsrt);
        int entry = Live.port();
        int in = Live.port();
        int ours = Live.port();
        int theirs = Live.port();
        List<UdpPeer> ends = List.of(rig.own(new UdpPeer()), rig.own(new UdpPeer()), rig.own(new UdpPeer()));
        srt.transmit("srt://:" + theirs, ends.get(0).url());
        Live.awaitBound(theirs);
        new Live(
                rig,
                input.equals("udp")
                        ? "ffmpeg:source?url=udp://127.0.0.1:" + entry
                        : "srt:127.0.0.1:" + in + "?mode=" + input,
                route -> route.multicast()
                        .parallelProcessing()
                        .to(
                                "srt:127.0.0.1:" + theirs,
                                "srt:127.0.0.1:" + ours + "?mode=listener&" + SrtRig.EVENTS,
                                "ffmpeg:write?url=" + ends.get(2).url()));
        srt.transmit(SrtRig.url(ours, "conntimeo=30000"), ends.get(1).url());
        if (libsrt) {
            srt.await(SrtEvent.Type.CONNECTED, 1);
        }
        if (!input.equals("udp")) {
            SrtRig.awaitOutput(
                    srt.transmit(
                            "udp://127.0.0.1:" + entry,
                            SrtRig.url(in, "mode=" + (input.equals("caller") ? "listener" : "caller"))),
                    "target connect");
        }
        Live.awaitBound(entry);

        UdpPeer.send(feed, entry, 3);

        ends.forEach(end -> end.assertHears(feed));
    }

    @Test
    void throughLossAndDelayOnBothSidesTheBytesOutEqualTheBytesIn() throws Exception {
        SrtRig srt = new SrtRig(rig, true);
        int entry = Live.port();
        int in = Live.port();
        int out = Live.port();
        UdpPeer end = rig.own(new UdpPeer());
        LossyPath before = rig.own(new LossyPath(in));
        LossyPath after = rig.own(new LossyPath(out));
        String options = "latency=500&passphrase=" + SrtRig.SECRET;
        io.micrometer.core.instrument.MeterRegistry meters =
                new io.micrometer.core.instrument.simple.SimpleMeterRegistry();
        rig.context().getRegistry().bind("meters", meters);
        Live live = new Live(
                rig,
                "srt:127.0.0.1:" + in + "?mode=listener&" + options + "&" + SrtRig.EVENTS,
                "srt:127.0.0.1:" + out + "?mode=listener&" + options + "&" + SrtRig.EVENTS);
        srt.transmit(SrtRig.url(after.port, options), end.url());
        srt.await(SrtEvent.Type.CONNECTED, 1);
        SrtRig.awaitOutput(
                srt.transmit("udp://127.0.0.1:" + entry, SrtRig.url(before.port, options)), "target connected");
        // SRT notices a loss by what follows it, so the stream goes on with null packets.
        byte[] padded = Arrays.copyOf(srt.bytes(), srt.bytes().length + 1316 * 60);
        for (int at = srt.bytes().length; at < padded.length; at += 188) {
            ByteBuffer.wrap(padded).putInt(at, 0x471FFF10);
        }

        UdpPeer.send(padded, entry, 3);

        Live.until(() -> assertThat(end.heard().length).isGreaterThanOrEqualTo(srt.bytes().length));
        assertThat(Arrays.mismatch(Arrays.copyOf(end.heard(), srt.bytes().length), srt.bytes()))
                .isEqualTo(-1);
        assertThat(List.of(before.lost.get(), after.lost.get())).allMatch(lost -> lost > 3);
        assertThat(meters.get("camel.media.srt.retransmitted").gauges())
                .hasSize(2)
                .allMatch(gauge -> gauge.value() > 0);
        javax.management.MBeanServer jmx = ManagementFactory.getPlatformMBeanServer();
        Set<javax.management.ObjectName> beans =
                jmx.queryNames(new javax.management.ObjectName("io.camelmedia:type=SrtConnection,*"), null);
        assertThat(beans)
                .hasSize(2)
                .allSatisfy(bean -> assertThat((Double)
                                ((javax.management.openmbean.CompositeData) jmx.getAttribute(bean, "Statistics"))
                                        .get("rttMillis"))
                        .isBetween(70.0, 200.0));
        assertThat(live.health().getDetails().get("connections").toString())
                .contains("live 127.0.0.1:" + before.port, "latencyMillis=500");
        live.stop();
        assertThat(srt.await(SrtEvent.Type.DISCONNECTED, 2))
                .allMatch(event -> event.statistics().lostPackets() > 0);
        assertThat(meters.getMeters()).isEmpty();
    }

    @Test
    void readersStartAtAKeyframePickTheirStreamAndAreNotDelayedByOneThatStalls() throws Exception {
        SrtRig srt = new SrtRig(rig, true);
        int port = Live.port();
        // Publishers and readers can even share a port.
        new Live(
                rig,
                "srt:127.0.0.1:" + port + "?mode=listener",
                "srt:127.0.0.1:" + port + "?mode=listener&" + SrtRig.EVENTS);
        new Live(rig, "ffmpeg:source?url=test&size=160x90", "srt:127.0.0.1:" + port + "?mode=listener&name=pattern")
                .awaitState("RECEIVING");
        srt.publish(port, "publish:live/cam1");
        Live.until(() -> assertThat(rig.log()).contains("INFO live/cam1 is live"));
        Background stalled = srt.transmit(
                SrtRig.url(port, "streamid=read:live/cam1"),
                rig.own(new UdpPeer()).url());
        srt.await(SrtEvent.Type.CONNECTED, 1);
        stalled.freeze();

        assertThat(srt.read(SrtRig.url(port, ""), "-srt_streamid #!::r=pattern,m=request"))
                .isEqualTo("160x90");
        assertThat(srt.read(SrtRig.url(port, ""), "-srt_streamid read:live/cam1"))
                .isEqualTo("320x180");
        assertThat(srt.read(SrtRig.url(port, ""), "-srt_streamid read:live/cam1"))
                .isEqualTo("320x180");
        SrtRig.awaitOutput(
                rig.own(Ffmpeg.start("-srt_streamid read:other -i " + SrtRig.url(port, ""), "-f null -")), "failed");
        assertThat(rig.warnings()).anyMatch(line -> line.contains("other: there is no such stream (SRT code 1404)"));
    }
}
