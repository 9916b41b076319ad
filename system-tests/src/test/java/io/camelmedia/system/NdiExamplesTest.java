package io.camelmedia.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.camelmedia.testing.Background;
import io.camelmedia.testing.Command;
import io.camelmedia.testing.Live;
import io.camelmedia.testing.NdiPeer;
import io.camelmedia.testing.Peers;
import io.camelmedia.testing.Playlist;
import io.camelmedia.testing.Rig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Runs the NDI examples and {@code ndi list} with the command line, on the real runtime. */
@Tag("broker")
class NdiExamplesTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private static ProcessBuilder withRuntime(ProcessBuilder command) {
        command.environment().put("NDI_RUNTIME_DIR_V6", NdiPeer.runtime().toString());
        return command;
    }

    private App run(String example, String... properties) throws IOException {
        return rig.own(new App(withRuntime(App.example(
                rig.file(""),
                example,
                Stream.concat(Stream.of("camel.component.ndi.extraIps=127.0.0.1"), Stream.of(properties))
                        .toArray(String[]::new)))));
    }

    @Test
    void aSourceIsListedAndBecomesHls() throws Exception {
        NdiPeer.start(rig, "Cam 1", "send");
        String listed = Command.run(
                        withRuntime(App.command(rig.file(""), "ndi", "list", "--extraIps=127.0.0.1", "--wait=2s")))
                .succeeded()
                .text();
        assertThat(listed).matches("127.0.0.1:\\d+ +\\S+ \\(Cam 1\\)\n");

        App app = run("ndi-to-hls.yaml", "ndi.source=" + listed.strip().split(" +", 2)[1]);
        Path master = rig.file("streams/studio/master.m3u8");
        app.awaitOutput("is live");
        Live.until(() -> Playlist.of(master, "video-1").assertValid());
        NdiPeer.assertBars(Playlist.of(master, "video-1")
                .runs(Playlist.path(master, "video-1").getParent(), rig.file(""))
                .get(0));
    }

    @Test
    void aSourceCrossesTheBridge() throws Exception {
        Peers.program("srt-live-transmit");
        int port = Live.port();
        NdiPeer.start(rig, "Cam 1", "send format=UYVY");
        App remote = run("srt-to-ndi.yaml", "srt.host=127.0.0.1", "srt.port=" + port, "srt.passphrase=correct-horse");
        run("ndi-to-srt.yaml", "ndi.source=Cam 1", "bridge.address=127.0.0.1:" + port, "srt.passphrase=correct-horse")
                .awaitOutput("is being sent");
        Background monitor = NdiPeer.start(rig, "(Remote Cam 1)", "receive");

        Live.until(() -> assertThat(NdiPeer.heard(monitor, "audio"))
                .as(remote.output() + monitor.output())
                .hasSizeGreaterThan(20));
        NdiPeer.assertBars(Stream.of(NdiPeer.heard(monitor, "video").get(3))
                .skip(5)
                .mapToInt(Integer::parseInt)
                .toArray());
    }

    @Test
    void discoveryEventsReachKafka() throws Exception {
        NdiPeer.start(rig, "Cam 1", "send channels=0");
        Broker broker = rig.own(new Broker(rig.file("kafka")));
        run("ndi-discovery-to-kafka.yaml", "kafka.brokers=" + broker.address());

        assertThat(broker.await("ndi-sources", "", 1)).singleElement().satisfies(message -> {
            JsonNode event = new ObjectMapper().readTree(message.value());
            assertThat(event.path("type").asText()).isEqualTo("APPEARED");
            assertThat(event.at("/source/name").asText()).endsWith("(Cam 1)").isEqualTo(message.key());
        });
    }

    @Test
    void whatIsMissingIsNamed() {
        assertThat(Command.run(withRuntime(App.command(rig.file(""), "ndi", "list", "--wait=100ms")))
                        .succeeded()
                        .errors())
                .contains(
                        Files.exists(Path.of("/run/avahi-daemon/socket"))
                                ? "No NDI source is visible"
                                : "no Avahi daemon is running");

        Command without = App.run(
                rig.file(""),
                "run",
                Peers.root().resolve("examples/ndi-to-hls.yaml"),
                "-p",
                "ndi.source=x",
                "-p",
                "camel.component.ndi.library=nowhere");
        assertThat(without.status() + " " + without.errors())
                .startsWith("2 Error: There is no NDI runtime")
                .contains("https://ndi.video")
                .hasLineCount(1);
    }
}
