package io.camelmedia.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.camelmedia.peers.ServerProcess;
import io.camelmedia.testing.Command;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.FolderServer;
import io.camelmedia.testing.Live;
import io.camelmedia.testing.MediaServers;
import io.camelmedia.testing.Peers;
import io.camelmedia.testing.Playlist;
import io.camelmedia.testing.Rig;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Runs each file in examples/ with the command line. */
@Tag("slow")
class ExamplesTest {
    @TempDir
    Path folder;

    @RegisterExtension
    final Rig rig = new Rig();

    private Command run(String example, String... more) {
        return App.run(
                        folder,
                        Stream.concat(
                                        Stream.of("run", Peers.root().resolve("examples/" + example), "--once"),
                                        Stream.of(more))
                                .toArray())
                .succeeded();
    }

    private Path inbox(String name) throws IOException {
        return Files.createDirectories(folder.resolve("inbox")).resolve(name);
    }

    @Test
    void folderToStreamsKeepsFoldersAndLeavesUnfinishedUploads() throws IOException {
        Path clip = Ffmpeg.clip(inbox("clip.mp4"), 1);
        Files.copy(clip, Files.createDirectory(inbox("news")).resolve("clip.mp4"));
        Files.copy(clip, inbox("coming.mp4.part"));
        ProcessBuilder two = App.example(folder, "folder-to-streams.yaml", "camel.main.durationMaxMessages=2");

        try (OutputStream paused = Files.newOutputStream(inbox("a-paused.mp4"))) {
            paused.write(Files.readAllBytes(clip));
            assertThat(Command.run(two).succeeded().errors()).contains("published clip", "published news/clip");
        }

        assertThat(Rig.filesIn(inbox("")))
                .containsExactly(".camel/clip.mp4", "a-paused.mp4", "coming.mp4.part", "news/.camel/clip.mp4");
        Ffmpeg.assertDecodesCleanly(folder.resolve("streams/news/clip/manifest.mpd"));
    }

    @Test
    void sortUploads() throws IOException {
        Ffmpeg.clip(inbox("clip.mp4"), 1);
        assertThat(run("sort-uploads.yaml").errors()).contains("clip: 100.0%", "\"durationSeconds\":1.0");
        Ffmpeg.make(inbox("song.flac"), Ffmpeg.TONE, "-t 1");
        run("sort-uploads.yaml");

        assertThat(Rig.filesIn(folder.resolve("downloads"))).containsExactly("clip.mp4", "song.mp3");
        Ffmpeg.assertDecodesCleanly(folder.resolve("streams/clip/master.m3u8"));
    }

    @Test
    void encryptedHls() throws IOException {
        Ffmpeg.clip(inbox("clip.mp4"), 2);
        try (FolderServer server = new FolderServer(folder)) {
            run("encrypted-hls.yaml", "-p", "key.url=" + server.url("keys"));

            assertThat(Ffmpeg.run("ffmpeg", "-i " + server.url("streams/clip/master.m3u8"), "-map 0:v:0 -f framecrc -")
                            .succeeded()
                            .text()
                            .lines()
                            .filter(line -> !line.startsWith("#")))
                    .hasSize(50);
            assertThat(server.requests().keySet()).anyMatch(request -> request.endsWith("/00001.key"));
        }
    }

    @Test
    void hlsToDash() throws IOException {
        Path playlist = Ffmpeg.make(
                folder.resolve("old.m3u8"),
                Ffmpeg.PATTERN,
                Ffmpeg.TONE,
                "-t 3",
                Ffmpeg.H264,
                "-g 25 -hls_time 1 -hls_playlist_type vod");
        try (FolderServer server = new FolderServer(folder)) {
            run("hls-to-dash.yaml", "-p", "url=" + server.url("old.m3u8") + "?a=1&b=2");

            assertThat(Ffmpeg.frameDigests(folder.resolve("streams/old/manifest.mpd"), "v:0"))
                    .isEqualTo(Ffmpeg.frameDigests(playlist, "v:0"));
            assertThat(App.run(folder, "probe", server.url("old.m3u8"))
                            .succeeded()
                            .text())
                    .contains("old: hls, 3.0s", "320x180");
        }
        assertThat(App.run(folder, "package", "streams/old/manifest.mpd", "again")
                        .succeeded()
                        .text())
                .contains("Packaged old: 3.0s");
    }

    @Test
    void httpUpload() throws Exception {
        Path clip = Ffmpeg.clip(folder.resolve("clip.mp4"), 2);
        int port = ServerProcess.freePort();
        try (App app = new App(App.example(folder, "http-upload.yaml", "http.port=" + port))) {
            app.awaitOutput("Running 1 route");

            HttpResponse<String> stored = put(port, "my%20clip", HttpRequest.BodyPublishers.ofFile(clip));
            HttpResponse<String> refused = put(port, "notes", HttpRequest.BodyPublishers.ofString("not a video"));

            assertThat(new ObjectMapper().readTree(stored.body()).path("hls").asText())
                    .isEqualTo("my clip/master.m3u8");
            assertThat(Ffmpeg.frameTimes(folder.resolve("streams/my clip/master.m3u8"), "v:0"))
                    .hasSize(50);
            assertThat(refused.statusCode() + " " + refused.body())
                    .startsWith("422 notes is not a video or audio file");
        }
    }

    private static HttpResponse<String> put(int port, String name, HttpRequest.BodyPublisher body)
            throws IOException, InterruptedException {
        HttpRequest request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + "/videos/" + name))
                .version(HttpClient.Version.HTTP_1_1)
                .PUT(body)
                .build();
        return HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofString());
    }

    @Test
    void testPattern() {
        run("test-pattern.yaml", "-p", "duration=3s");

        assertThat(Ffmpeg.frameTimes(folder.resolve("streams/test/master.m3u8"), "v:0"))
                .hasSize(90);
    }

    @Test
    void cameraChannel() throws Exception {
        int camera = Live.port();
        int server = Live.port();
        String pushed = "rtmp://127.0.0.1:" + server + "/live/door";
        MediaServers.rtsp(rig, camera, Ffmpeg.clip(folder.resolve("clip.mp4"), 20));
        MediaServers.rtmp(rig, server);

        try (App app = new App(App.example(
                folder,
                "camera-channel.yaml",
                "camera.url=rtsp://127.0.0.1:" + camera + "/cam",
                "camera.password=" + MediaServers.RTSP_PASSWORD,
                "push.url=" + pushed))) {
            app.awaitOutput("is live");
            assertThat(Ffmpeg.frameDigests(
                            Ffmpeg.make(
                                    folder.resolve("pushed.mkv"),
                                    "-analyzeduration 1000000 -i " + pushed,
                                    "-t 2 -c copy"),
                            "v:0"))
                    .hasSizeGreaterThan(20);
            Live.until(() -> Playlist.of(folder.resolve("streams/door/master.m3u8"), "video-1")
                    .assertValid());
            assertThat(app.output()).doesNotContain("Warning", MediaServers.RTSP_PASSWORD);
        }
    }
}
