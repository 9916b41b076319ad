package io.camelmedia.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.camelmedia.testing.Command;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.Live;
import io.camelmedia.testing.Peers;
import io.camelmedia.testing.Published;
import io.camelmedia.testing.Rig;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

@Tag("broker")
class FleetExamplesTest {
    @RegisterExtension
    final Rig rig = new Rig();

    @Test
    void oneCommandStartsAFleetAndPublishesToS3() throws Exception {
        ProcessBuilder command = App.command(rig.file(""))
                .command(Peers.root().resolve("examples").resolve("fleet/start").toString());

        try (App fleet = new App(command)) {
            fleet.awaitOutput("\"type\":\"done\",\"name\":\"pattern\"");
        }

        assertThat(Ffmpeg.frameTimes(rig.file("fleet-data/s3/media/pattern/master.m3u8"), "v:0"))
                .hasSize(900);
        assertThat(Published.read(rig.file("fleet-data/worker-1.log"))
                        + Published.read(rig.file("fleet-data/worker-2.log")))
                .contains("making part");
        assertThat(Stream.of(9090, 9092)).noneMatch(Live::bound);
    }

    @Test
    void theSameStepsNeedNoBroker() throws Exception {
        Ffmpeg.clip(Files.createDirectory(rig.file("inbox")).resolve("film.mp4"), 2);

        Command.run(App.command(
                        rig.file(""),
                        "run",
                        "--once",
                        Peers.root().resolve("examples").resolve("distribute-locally.yaml")))
                .succeeded();

        assertThat(Ffmpeg.frameTimes(rig.file("streams/film/master.m3u8"), "v:0"))
                .hasSize(50);
    }

    @Test
    void theCommandResumesAfterAKill() throws Exception {
        Path input = Ffmpeg.clip(rig.file("film.mp4"), 20);
        Object[] arguments = {
            "package", input, "streams", "--ladder=180p", "--preset=slower", "--segmentDuration=1s", "--checkpoint=kept"
        };
        App first = rig.own(new App(rig.file(""), arguments));
        Live.until(() -> assertThat(Rig.filesIn(rig.file("kept")))
                .anyMatch(
                        file -> Published.read(rig.file("kept").resolve(file)).contains("video-180p\",\"number\":2,")));
        first.kill();
        assertThat(rig.file("streams/master.m3u8")).doesNotExist();

        assertThat(App.run(rig.file(""), arguments).succeeded().errors()).contains("resuming from its checkpoint");

        assertThat(Ffmpeg.frameTimes(rig.file("streams/master.m3u8"), "v:0"))
                .hasSize(500)
                .isSorted()
                .doesNotHaveDuplicates();
    }
}
