package io.camelmedia.system;

import static io.camelmedia.system.RawClients.announcing;
import static io.camelmedia.system.RawClients.status;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.Live;
import io.camelmedia.testing.Rig;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Who gets into the app's servers, and what a stranger can cost them. */
@Tag("slow")
class AccessTest {
    private static final String RANGE = "?start=1000&end=1001";
    private static final String MOST_OF_A_BODY = "a".repeat(250_000);

    @RegisterExtension
    final Rig rig = new Rig();

    @TempDir
    Path folder;

    private final int port = Live.port();

    private void record(String... names) {
        Path clip = Ffmpeg.make(rig.file("input.mp4"), Ffmpeg.numbered("96x32"), "-t 1", Ffmpeg.H264);
        for (String name : names) {
            rig.run(clip, "ffmpeg:record?start=1000&name=" + name + "&directory=" + folder.resolve("data/recordings"));
        }
    }

    @Test
    void aLinkOpensItsOwnRecordingAndNoOther() throws Exception {
        record("site", "site/office", "site/segment", "site/master", "yard/master");
        try (Server server = new Server(folder);
                RawClients clients = new RawClients(server.port)) {
            Map<String, String> links = new HashMap<>();
            for (JsonNode stream : server.get("/recordings").path("items")) {
                links.put(stream.path("name").asText(), stream.path("url").asText());
            }
            String site = URI.create(links.get("site")).getPath();
            String segment = Server.fetch(links.get("site") + "master.m3u8" + RANGE)
                    .body()
                    .replaceFirst("(?s).*?segment.ts(\\?\\S+).*", "$1");

            assertThat(Stream.of("master.m3u8", "index.m3u8", "clip.m3u8", "clip.mp4", "clip.flv", "clip.ts"))
                    .allSatisfy(
                            file -> assertThat(clients.get(site + file + RANGE)).isEqualTo(200));
            assertThat(clients.get(site + "segment.ts" + segment)).isEqualTo(200);
            assertThat(Ffmpeg.frameNumbers(links.get("yard/master") + "clip.m3u8" + RANGE))
                    .hasSize(25);
            assertThat(Stream.of(
                            "office/master.m3u8" + RANGE,
                            "office%2Fmaster.m3u8" + RANGE,
                            "x/../%6fffice//index.m3u8" + RANGE,
                            "office.m3u8" + RANGE,
                            "office.mp4" + RANGE,
                            "office/segment.ts" + segment,
                            "master.mp4" + RANGE,
                            "segment.ts" + RANGE,
                            "segment.ts" + RANGE + "#&zero=1",
                            "a/".repeat(1900) + "master.m3u8"))
                    .allSatisfy(file -> assertThat(clients.get(site + file)).isEqualTo(404));
            assertThat(clients.get(URI.create(links.get("site/segment")).getPath() + "clip.ts" + segment))
                    .as("a segment of site")
                    .isEqualTo(404);
            assertThat(clients.get("/play/public/recordings/r" + "61".repeat(1900) + "/master.m3u8"))
                    .isEqualTo(403);
            assertThat(server.output()).doesNotContain("Error");
        }
    }

    @Test
    void strangersCostNeitherTheHeapNorTheOperatorsWayIn() throws Exception {
        Files.writeString(folder.resolve("application.properties"), "camelmedia.http.maxConnections=800");
        try (Server server = new Server(folder);
                RawClients clients = new RawClients(server.port)) {
            String id = server.call(
                            201,
                            "POST /pipelines",
                            "{'name':'a','active':false,'public':true,'input':{'type':'test'},'outputs':[{'type':'player'}]}")
                    .path("id")
                    .asText();
            String play = "/play/public/live/" + id + "/master.m3u8";
            List<String> events = server.events();

            for (int i = 0; i < 700; i++) {
                clients.open(announcing("POST " + play, 260_000) + MOST_OF_A_BODY);
                clients.open(announcing("POST /api/v1/jobs", 260_000, "Authorization: Bearer wrong") + "{");
            }
            for (int i = 0; i < 400; i++) {
                clients.open("GET / HTTP/1.1\r\n" + "a:\n".repeat(2500));
                clients.open("GET /console/hls.js HTTP/1.1\r\nHost: a\r\n\r\n");
                clients.open("");
            }
            Socket hasty = clients.open("GET /console/hls.js HTTP/1.1\r\nHost: a\r\n\r\n".repeat(200));

            assertThat(RawClients.untilClosed(hasty).split("HTTP/1.1 200 OK", -1))
                    .hasSizeLessThan(100);
            assertThat(RawClients.untilClosed(clients.open(announcing("GET /play/%zz", 0, "Connection: close"))))
                    .startsWith("HTTP/1.1 400")
                    .contains("application/problem+json");
            assertThat(server.output()).doesNotContain("%zz");
            assertThat(status(clients.open(announcing("POST " + play, 1000)))).isEqualTo(405);
            assertThat(status(clients.open(
                            announcing("GET /api/v1/jobs", 2, "Authorization: Bearer " + server.token) + "{}")))
                    .isEqualTo(200);
            assertThat(status(clients.open(announcing("GET /health", 1000)))).isEqualTo(413);
            assertThat(status(clients.open(announcing("POST /api/v1/jobs", 1000, "Authorization: Bearer wrong"))))
                    .isEqualTo(401);
            assertThat(status(clients.open(
                            announcing("DELETE /api/v1/pipelines/" + id, 0, "Authorization: Bearer " + server.token))))
                    .isEqualTo(204);
            Live.until(() -> assertThat(events).anyMatch(line -> line.contains("deleted")));
            assertThat(server.output()).doesNotContain("Error");
        }
    }

    @Test
    void unfinishedBodiesDoNotFillTheHeapOfARouteThatTakesThem() throws Exception {
        Files.writeString(folder.resolve("routes.yaml"), """
                - rest:
                    post: [{path: /form, to: "direct:form"}]
                - from:
                    uri: direct:form
                    steps: [setBody: {constant: taken}]
                - from:
                    uri: platform-http:/upload?useStreaming=true
                    steps: [setBody: {constant: taken}]
                - from:
                    uri: platform-http:/live?matchOnUriPrefix=true
                    steps: [to: "ffmpeg:serve"]
                """);
        try (App app = new App(folder, "run", "routes.yaml", "-p", "http.port=" + port);
                RawClients clients = new RawClients(port)) {
            app.awaitOutput("Running \\d routes");
            String megabytes = "a".repeat(6 << 20);
            Socket[] uploads = new Socket[24];
            for (int i = 0; i < uploads.length; i++) {
                uploads[i] = clients.open(announcing("PUT /upload", megabytes.length() + 1) + megabytes);
            }
            for (Socket upload : uploads) {
                RawClients.send(upload, "a");
                assertThat(status(upload)).isEqualTo(200);
            }
            for (int i = 0; i < 700; i++) {
                clients.open(announcing("POST /form", 260_000) + MOST_OF_A_BODY);
            }

            assertThat(status(clients.open(announcing("POST /live/a.m3u8", 1000))))
                    .isEqualTo(405);
            Live.until(() -> assertThat(app.output()).contains("the least active are disconnected"));
            assertThat(status(clients.open(announcing("POST /form", 1) + "a"))).isEqualTo(200);
            assertThat(app.output()).doesNotContain("Error");
        }
    }

    private App serve(String token) throws IOException {
        ProcessBuilder command = App.command(folder, "serve", "--port=" + port, "--data=data");
        command.environment().compute("CAMEL_MEDIA_TOKEN", (name, inherited) -> token);
        App app = new App(command);
        app.awaitOutput("The console is at");
        return app;
    }

    private HttpResponse<String> recordings(String token) {
        return Server.fetch(HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + "/api/v1/recordings"))
                .header("Authorization", "Bearer " + token));
    }

    private String link(String token) throws IOException {
        return Server.JSON.readTree(recordings(token).body()).at("/items/0/url").asText() + "master.m3u8" + RANGE;
    }

    @Test
    void aReplacedTokenAndItsLinksOpenNothingEverAgain() throws Exception {
        record("site");
        String first;
        String firstLink;
        String secondLink;
        try (App app = serve(null)) {
            first = app.awaitOutput("(?<=only this once: )\\w+");
            firstLink = link(first);
        }
        try (App app = serve("second-token")) {
            secondLink = link("second-token");
            assertThat(recordings(first).statusCode()).isEqualTo(401);
            assertThat(Server.fetch(firstLink).statusCode()).isEqualTo(403);
            app.kill();
        }
        try (App app = serve("second-token")) {
            assertThat(Server.fetch(secondLink).statusCode()).as(app.output()).isEqualTo(200);
        }
        try (App app = serve(null)) {
            assertThat(Stream.of(first, "second-token"))
                    .allMatch(token -> recordings(token).statusCode() == 401);
            assertThat(Stream.of(firstLink, secondLink))
                    .allMatch(link -> Server.fetch(link).statusCode() == 403);
            assertThat(Server.fetch(link(app.awaitOutput("(?<=only this once: )\\w+")))
                            .statusCode())
                    .isEqualTo(200);
        }
    }

    private static String mode(Path path) throws IOException {
        return PosixFilePermissions.toString(Files.getPosixFilePermissions(path));
    }

    @Test
    void secretsThatWereLeftReadableBecomePrivate() throws Exception {
        Path data = folder.resolve("data");
        Files.createDirectories(data.resolve("keys/old"));
        List<Path> secrets = Stream.of("control.db", "control.db-shm", "keys/old/00001.key")
                .map(data::resolve)
                .toList();
        for (Path file : secrets) {
            Files.setPosixFilePermissions(Files.createFile(file), PosixFilePermissions.fromString("rw-r--r--"));
        }

        try (Server server = new Server(folder)) {
            server.call(
                    201,
                    "POST /pipelines",
                    "{'name':'a','input':{'type':'test'},'outputs':[{'type':'player','encrypt':true}]}");
            Live.until(() -> assertThat(Rig.filesIn(data.resolve("keys")))
                    .filteredOn(file -> file.endsWith(".key"))
                    .hasSize(2));

            try (Stream<Path> all = Files.walk(data)) {
                assertThat(all.filter(path -> path.toString().matches(".*(control\\.db.*|\\.key)")))
                        .containsAll(secrets)
                        .allSatisfy(file -> assertThat(mode(file)).isEqualTo("rw-------"));
            }
            assertThat(mode(data.resolve("keys"))).isEqualTo("rwx------");
        }
    }

    @Test
    void aKeyHasTheUsualModeUnlessItsSinkHasAnother() throws Exception {
        Path clip = Ffmpeg.clip(rig.file("clip.mp4"), 1);
        Map<String, String> modes = Map.of("", mode(clip), "?chmod=600", "rw-------");
        for (Map.Entry<String, String> expected : modes.entrySet()) {
            Path keys = rig.file("keys" + expected.getKey().length());
            rig.publish(
                    clip,
                    null,
                    "encryption=aes-128&keyUrl=../keys/&keySink=RAW(file:" + keys + expected.getKey() + ")");

            assertThat(Rig.filesIn(keys))
                    .isNotEmpty()
                    .allSatisfy(key -> assertThat(mode(keys.resolve(key))).isEqualTo(expected.getValue()));
        }
    }
}
