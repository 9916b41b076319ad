package io.camelmedia.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.Live;
import io.camelmedia.testing.Rig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The server's jobs through a full disk, stops and crashes. */
@Tag("slow")
class ServerJobsTest {
    private static final List<Integer> FRAMES = IntStream.range(0, 25).boxed().toList();

    @RegisterExtension
    final Rig rig = new Rig();

    private Server server;
    private Path clip;
    private Path endless;

    @BeforeEach
    void makeClips() {
        clip = Ffmpeg.make(rig.file("clip.mp4"), Ffmpeg.numbered("96x32"), "-t 1", Ffmpeg.H264);
        // It is small, and takes minutes to encode.
        Path still = Ffmpeg.make(rig.file("still.mp4"), "-f lavfi -i color=size=1280x720:rate=25 -t 4", Ffmpeg.H264);
        endless = Ffmpeg.make(rig.file("endless.mp4"), "-stream_loop 199 -i", still, "-c copy");
    }

    private String upload(Path file, String ladder) throws IOException {
        return "/jobs/"
                + server.call(
                                201,
                                "POST /jobs/upload?name=" + file.getFileName() + "&ladder=" + ladder,
                                Files.readAllBytes(file))
                        .path("id")
                        .asText();
    }

    private void awaitWaitingForRoom(String job) {
        Live.until(() -> {
            JsonNode now = server.get(job);
            assertThat(now.path("state").asText()).as(now.toString()).isEqualTo("queued");
            assertThat(now.path("problem").asText()).contains("make room");
            assertThat(Server.fetch(server.url("/health")).statusCode()).isEqualTo(503);
        });
    }

    private List<Integer> frames(String job) {
        server.awaitState(job, "done");
        return Ffmpeg.frameNumbers(server.get(job).at("/playback/hls").asText());
    }

    @Test
    void jobsWaitOutAFullDiskAndKeepTheirUploads() throws Exception {
        SmallDisk disk = rig.own(new SmallDisk(rig.file("data")));
        server = rig.own(new Server(rig.file(""), null, disk.launcher()));
        String first = upload(endless, "540p");
        String last = "";
        for (int i = 0; i < 40; i++) {
            last = upload(clip, "auto");
        }
        String recorded = "/pipelines/"
                + server.call(
                                201,
                                "POST /pipelines",
                                "{'name':'a','input':{'type':'test'},'outputs':[{'type':'recording'}]}")
                        .path("id")
                        .asText();
        disk.fill();
        awaitWaitingForRoom(first);
        Live.until(
                () -> assertThat(server.get(recorded).at("/outputs/0/problem").asText())
                        .contains("make room"));
        server.call(204, "DELETE " + recorded, null);

        server.close();
        disk.fill();
        server.start();
        awaitWaitingForRoom(last);
        assertThat(server.get("/jobs?limit=100").path("items").findValuesAsText("state"))
                .hasSize(41)
                .containsOnly("queued");
        assertThat(server.call(507, "POST /jobs/upload?name=late.mp4", Files.readAllBytes(clip))
                        .path("detail")
                        .asText())
                .contains("make room");
        assertThat(Rig.filesIn(disk.file("uploads"))).hasSize(41);

        disk.makeRoom();
        server.awaitState(first, "running");
        assertThat(server.get(first).path("problem").asText())
                .contains("make room")
                .doesNotContain("SQLITE");
        assertThat(Server.fetch(server.url("/health")).statusCode()).isEqualTo(503);
        server.call(200, "POST " + first + "/cancel", null);
        assertThat(frames(last)).isEqualTo(FRAMES);
        assertThat(server.get("/jobs?limit=100").path("items").findValuesAsText("state"))
                .filteredOn("done"::equals)
                .hasSize(40);
        assertThat(server.get("/health").path("problems")).isEmpty();

        // There is room for this upload, but not for what is made of it.
        Path noise = Ffmpeg.make(
                rig.file("noise.mp4"), Ffmpeg.PATTERN, "-t 1 -vf noise=alls=100:allf=t", Ffmpeg.H264, "-qp 20");
        disk.fillAllBut((int) Files.size(noise) + 100_000);
        String large = upload(noise, "180p@8M");
        awaitWaitingForRoom(large);
        // Deleting is how an operator makes room, so it needs none.
        disk.fill();
        server.call(204, "DELETE " + last, null);
        disk.makeRoom();
        server.awaitState(large, "done");
        assertThat(Ffmpeg.frameTimes(server.get(large).at("/playback/hls").asText(), "v:0"))
                .hasSize(25);
        Live.until(() -> assertThat(Rig.filesIn(disk.file("uploads"))).isEmpty());
    }

    @Test
    void aJobIsGivenUpAfterThreeCrashesAndAStopIsNone() throws Exception {
        server = rig.own(new Server(rig.file("")));
        String poison = upload(endless, "540p");
        String next = upload(clip, "auto");
        server.awaitState(poison, "running");
        server.close();
        assertThat(server.output()).doesNotContain("Error", "Warning");
        server.start();

        for (int crashes = 0; crashes < 3; crashes++) {
            Live.until(() -> assertThat(server.get(poison).has("progress")).isTrue());
            server.killAndStart();
        }

        server.awaitState(poison, "failed");
        assertThat(server.get(poison).path("problem").asText()).contains("begun 3 times");
        assertThat(frames(next)).isEqualTo(FRAMES);
        assertThat(rig.file("data/uploads/" + poison.substring("/jobs/".length()) + "/endless.mp4"))
                .hasSameBinaryContentAs(endless);
        server.call(204, "DELETE " + poison, null);
        Live.until(() -> assertThat(Rig.filesIn(rig.file("data/uploads"))).isEmpty());
    }
}
