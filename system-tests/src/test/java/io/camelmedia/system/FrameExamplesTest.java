package io.camelmedia.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.Live;
import io.camelmedia.testing.Peers;
import io.camelmedia.testing.Rig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

@Tag("broker")
class FrameExamplesTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private void java(String example, String... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                Peers.root().resolve("routes/target/lib") + "/*",
                Peers.root().resolve("examples").resolve(example).toString()));
        command.addAll(List.of(arguments));
        rig.own(new App(App.command(rig.file("")).command(command)));
    }

    @Test
    void anUploadGetsAPosterAndAGif() throws Exception {
        Ffmpeg.clip(Files.createDirectory(rig.file("inbox")).resolve("film.mp4"), 4);

        App.run(rig.file(""), "run", "--once", Peers.root().resolve("examples").resolve("posters.yaml"))
                .succeeded();

        assertThat(Ffmpeg.size(rig.file("previews/film/poster.jpg"), "v:0")).isEqualTo("320x180");
        assertThat(Ffmpeg.frameTimes(rig.file("previews/film/preview.gif"), "v:0"))
                .hasSize(30);
    }

    @Test
    void framesThatAreDrawnInJavaGoLiveAndThroughABeanToKafka() throws Exception {
        String url = "udp://127.0.0.1:" + Live.port();
        Broker broker = rig.own(new Broker(rig.file("kafka")));
        java("DrawnLive.java", url);
        java("CameraToKafka.java", url, broker.address());

        // An orange ball, whose grey level is about 197, covers 2.2% of a black frame.
        assertThat(broker.await("brightness", "", 3))
                .allMatch(message -> message.value().matches("\\{\"millis\":\\d+,\"brightness\":4}"));
    }
}
