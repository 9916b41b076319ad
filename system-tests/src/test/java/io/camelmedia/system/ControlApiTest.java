package io.camelmedia.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatObject;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.camelmedia.internal.base.text.Digests;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.Live;
import io.camelmedia.testing.Published;
import io.camelmedia.testing.Rig;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** The tests share one server, and each uses names of its own. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Tag("slow")
class ControlApiTest {
    @TempDir
    static Path folder;

    private static Server server;

    @RegisterExtension
    final Rig rig = new Rig();

    @BeforeAll
    static void start() throws IOException {
        Files.writeString(Files.createDirectory(folder.resolve("scenarios")).resolve("one.yaml"), """
                cases:
                  - name: a file is read
                    steps:
                      - record: { url: test, file: clip.mp4, duration: 1s }
                      - read: { url: clip.mp4, expect: { size: 320x180 } }
                """);
        server = new Server(folder);
    }

    @AfterAll
    static void stop() throws InterruptedException {
        server.close();
    }

    private static String create(String json) {
        return "/pipelines/"
                + server.call(201, "POST /pipelines", json).path("id").asText();
    }

    private static void assertRefused(int status, String operation, String json, String field, String detail) {
        JsonNode problem = server.call(status, operation, json);
        assertThat(problem.path("field").asText()).as(problem.toString()).isEqualTo(field);
        assertThat(problem.path("detail").asText()).contains(detail);
    }

    private void publish(String output) {
        rig.own(Ffmpeg.start(
                "-re",
                Ffmpeg.numbered("96x32"),
                Ffmpeg.TONE,
                "-t 100",
                Ffmpeg.H264,
                "-g 10 -sc_threshold 0 -tune zerolatency -c:a aac",
                output));
    }

    private static void assertPlays(String url) {
        Live.until(() -> assertThat(Server.fetch(url).statusCode()).isEqualTo(200));
        assertThat(Ffmpeg.run("ffmpeg", "-v error -allowed_extensions ALL -i", url, "-frames:v 5 -an -f framecrc -")
                        .succeeded()
                        .text()
                        .lines()
                        .filter(line -> line.startsWith("0,")))
                .hasSize(5);
    }

    @Test
    @Order(1)
    void onlyTheTokenOpensTheApiAndItIsNotStored() throws IOException {
        for (String path : List.of(
                "/api/v1/pipelines",
                "/api/v1/events",
                "/metrics",
                "//api/v1/ports",
                "/console/../api/v1/ports",
                "/%61pi/v1/ports")) {
            assertThat(Server.fetch(HttpRequest.newBuilder(URI.create(server.url(path)))
                                    .header("Authorization", "Bearer wrong")
                                    .header("X-Camel-Media-Admitted", "true"))
                            .statusCode())
                    .as(path)
                    .isEqualTo(401);
        }
        assertThat(Server.fetch(server.url("/health")).body()).isEqualTo("{\"status\":\"UP\"}");
        assertThat(Files.readString(folder.resolve("data/control.db"), StandardCharsets.ISO_8859_1))
                .contains(Digests.of(server.token))
                .doesNotContain(server.token);
        assertThat(Published.read(Path.of("/proc/self/net/tcp")) + Published.read(Path.of("/proc/self/net/tcp6")))
                .contains("0100007F:%04X".formatted(server.port));
        assertThat(server.get("/health").path("problems")).isEmpty();
        assertThat(server.get("/openapi.json")).isEqualTo(server.document);
        assertThat(App.run(folder, "serve", "--port=0", "--data=data").errors()).contains("another server has it");
    }

    @Test
    @Order(2)
    void aRefusalNamesItsFieldAndNoFieldIsEverRead() throws IOException {
        String post = "POST /pipelines";
        assertRefused(400, post, "{'name':'a','input':{'type':'srt','port':70000}}", "input.port", "1 to 65535");
        assertRefused(
                400,
                post,
                "{'name':'a','input':{'type':'hls','url':'file:///etc/passwd'}}",
                "input.url",
                "http://host");
        assertRefused(
                400,
                post,
                "{'name':'a','input':{'type':'rtsp','url':'rtsp://127.0.0.1/${env.HOME}'}}",
                "input.url",
                "is no URL");
        assertRefused(
                400,
                post,
                "{'name':'a','input':{'type':'test'},'transcode':{'ladder':'tall'}}",
                "transcode.ladder",
                "is no rung");
        assertRefused(
                400,
                post,
                "{'name':'a','input':{'type':'test'},'outputs':[{'type':'player','sink':'file:x'}]}",
                "outputs[0].sink",
                "is not a field");
        assertRefused(400, post, "{'name':'../a','input':{'type':'test'}}", "name", "only dots");
        assertRefused(400, post, "[", "", "not JSON");
        assertRefused(413, post, "{'name':'" + "a".repeat(300_000) + "'}", "", "256 KB");
        assertRefused(400, "GET /pipelines?sort=size", null, "sort", "created, name");
        assertRefused(404, "GET /pipelines/none?id=other", null, "", "no such pipeline");
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            assertRefused(
                    409,
                    post,
                    "{'name':'a','input':{'type':'rtmp','port':" + taken.getLocalPort() + "}}",
                    "input.port",
                    "another program");
        }
        assertRefused(
                409,
                post,
                "{'name':'a','input':{'type':'http','port':" + server.port + "}}",
                "input.port",
                "the control API");

        String odd = "{{env:HOME}} ${body} #bean:x&y";
        String path = create(
                "{'name':'" + odd
                        + "','active':false,'input':{'type':'rtsp','url':'rtsp://admin:hunter2@127.0.0.1:1/a?key=hunter2&listen=true'},"
                        + "'outputs':[{'type':'rtmp','url':'rtmp://127.0.0.1:1/live/hunter2'},{'type':'srt','url':'srt://127.0.0.1:1','passphrase':'#bean:{{hunter2}}&x'}]}");
        assertThat(server.call(200, "POST " + path + "/start", null)
                        .path("name")
                        .asText())
                .isEqualTo(odd);
        Live.until(() -> assertThat(server.get(path).path("problem").asText()).contains("refused"));
        ObjectNode shown = (ObjectNode) server.call(200, "POST " + path + "/stop", null);
        assertThat(shown.at("/input/url").asText()).isEqualTo("rtsp://***@127.0.0.1:1/a?***");
        assertThat(server.call(200, "PUT " + path, shown.put("name", "plain"))
                        + server.get("/pipelines").toString()
                        + server.output())
                .doesNotContain("hunter2");
        assertThat(Files.readString(folder.resolve("data/control.db"), StandardCharsets.ISO_8859_1))
                .containsPattern("\"plain\".*admin:hunter2.*live/hunter2.*bean:\\{\\{hunter2");
        server.call(204, "DELETE " + path, null);
    }

    @Test
    @Order(3)
    void pipelinesRunThroughARefusedUpdateAndAKill() throws Exception {
        List<String> events = server.events();
        int srt = Live.port();
        int udp = Live.port();
        String spec =
                "{'name':'studio/1','input':{'type':'srt','port':%d,'passphrase':'correct-horse'},'outputs':[{'type':'player','encrypt':true},{'type':'recording'}%s]}";
        String studio = create(spec.formatted(srt, ""));
        String copy = create("{'name':'copy','public':true,'input':{'type':'pipeline','source':'" + studio.substring(11)
                + "'},'transcode':{'ladder':'16p'},"
                + "'outputs':[{'type':'player','lowLatency':true},{'type':'udp','url':'udp://127.0.0.1:" + udp
                + "'}]}");
        String relay = create("{'name':'Relay','input':{'type':'udp','port':" + udp + "}}");
        server.call(204, "GET " + studio + "/thumbnail", null);
        String target =
                "-f mpegts " + server.get(studio).at("/input/connectUrl").asText() + "?passphrase=correct-horse";
        publish(target);
        server.awaitState(relay + "/statistics", "receiving");

        String signed = server.get(studio).at("/playback/hls").asText();
        assertPlays(signed);
        assertPlays(server.get(copy).at("/playback/hls").asText());
        SignedLinks.assertGuarded(server, studio, copy, relay);
        assertThat(server.get(studio + "/statistics")
                        .at("/statistics/rttMillis")
                        .isNumber())
                .isTrue();
        assertThat(server.get(studio + "/thumbnail").asText()).contains("JFIF");
        assertThat(server.get("/metrics").asText()).contains("camel_media_source_bitrate{", "camel_media_srt_rtt{");
        assertThatObject(server.get("/pipelines?sort=-name&offset=1&limit=1"))
                .returns(3, page -> page.path("total").asInt())
                .returns("Relay", page -> page.at("/items/0/name").asText());
        assertThat(server.get("/ports").toString())
                .contains("\"port\":" + srt + ",\"holder\":\"the input of the pipeline 'studio/1'\"");

        assertRefused(409, "PUT " + studio, spec.formatted(udp, ""), "input.port", "the pipeline 'Relay'");
        assertRefused(
                400,
                "PUT " + studio,
                spec.formatted(srt, ",{'type':'ndi','source':'Out'}"),
                "outputs[2]",
                "NDI runtime");
        assertRefused(409, "DELETE " + studio, null, "", "the pipeline 'copy'");
        assertThatObject(server.get(studio + "/statistics"))
                .returns("receiving", now -> now.path("state").asText())
                .returns(0, now -> now.at("/statistics/reconnects").asInt());
        assertThat(events).contains("event: pipeline").anyMatch(line -> line.contains("\"state\":\"receiving\""));
        assertThat(server.get("/recordings/active").at("/items/0/name").asText())
                .isEqualTo("studio/1");

        server.call(200, "POST " + relay + "/stop", null);
        server.killAndStart();
        publish(target);
        server.awaitState(copy, "receiving");
        assertPlays(signed);
        assertThat(server.get(relay).path("state").asText()).isEqualTo("stopped");
        assertThat(server.output()).doesNotContain(server.token, "horse");
        Stream.of(relay, copy, studio).forEach(path -> server.call(204, "DELETE " + path, null));
        assertThat(Live.bound(srt)).isFalse();
    }

    @Test
    @Order(4)
    void jobsAreUploadedFollowedAndCancelled() throws IOException {
        Path clip = Ffmpeg.clip(folder.resolve("data/inbox/clip.mp4"), 2);
        Ffmpeg.make(folder.resolve("data/inbox/long.mp4"), "-stream_loop 999 -i", clip, "-c copy");
        String slow = "/jobs/"
                + server.call(201, "POST /jobs", "{'file':'long.mp4','ladder':'90p'}")
                        .path("id")
                        .asText();
        String good = "/jobs/"
                + server.call(201, "POST /jobs/upload?name=..%2Fa%20film.mp4", Files.readAllBytes(clip))
                        .path("id")
                        .asText();
        String bad = "/jobs/"
                + server.call(201, "POST /jobs/upload?name=notes.txt", "words".getBytes(UTF_8))
                        .path("id")
                        .asText();
        Live.until(() ->
                assertThat(server.get(slow).at("/progress/percent").asDouble()).isPositive());

        assertThat(server.call(200, "POST " + slow + "/cancel", null)
                        .path("state")
                        .asText())
                .isEqualTo("cancelled");

        server.awaitState(bad, "failed");
        assertThat(server.get(bad).path("problem").asText()).contains("notes.txt is not a video or audio file");
        assertThat(Ffmpeg.frameTimes(server.get(good).at("/playback/dash").asText(), "v:0"))
                .hasSize(50);
        assertThat(server.call(413, "POST /jobs/upload?name=big", new byte[3 << 20])
                        .path("detail")
                        .asText())
                .contains("--maxUpload");
        assertRefused(400, "POST /jobs", "{'file':'../control.db'}", "file", "--inputs");
        assertThat(server.get("/jobs").path("total").asInt()).isEqualTo(3);
        server.call(204, "DELETE " + good, null);
        Live.until(() -> assertThat(Stream.of("uploads", "jobs")
                        .flatMap(name -> Rig.filesIn(folder.resolve("data").resolve(name)).stream()))
                .isEmpty());
    }

    @Test
    @Order(5)
    void aRecordingIsListedMarkedExportedAndPlayedBack() {
        rig.run(
                Ffmpeg.make(
                        rig.file("input.mp4"), Ffmpeg.numbered("96x32"), "-t 60", Ffmpeg.H264, "-g 10 -sc_threshold 0"),
                "ffmpeg:record?name=a/old one&fileDuration=20s&start=1000&directory="
                        + folder.resolve("data/recordings"));
        String name = "?name=a/old%20one";

        String event = server.call(
                        201,
                        "POST /recordings/events",
                        "{'name':'a/old one','start':1021,'end':'1970-01-01T00:17:05Z','event':'door'}")
                .path("id")
                .asText();
        assertThat(server.get("/recordings/files" + name + "&event=door")
                        .path("total")
                        .asInt())
                .isOne();
        assertThat(server.get("/recordings/events" + name).at("/items/0/id").asText())
                .isEqualTo(event);
        String url = server.get("/recordings").at("/items/0/url").asText();
        assertThat(Stream.of("clip.mp4", "master.m3u8"))
                .allSatisfy(file -> assertThat(Ffmpeg.frameNumbers(url + file + "?start=1002&end=1004"))
                        .hasSize(50)
                        .startsWith(50));
        assertThat(Server.fetch(url.replaceFirst("play/[^/]+", "play/public") + "clip.mp4?start=1002")
                        .statusCode())
                .isEqualTo(403);
        assertRefused(404, "POST /playbacks", "{'name':'a/old one','start':5000}", "", "ends at 1970-01-01T00:17:40Z");

        JsonNode opened = server.call(201, "POST /playbacks", "{'name':'a/old one','start':1030}");
        String playback = "/playbacks/" + opened.path("id").asText();
        assertPlays(opened.at("/playback/hls").asText());
        assertThat(server.call(200, "POST " + playback + "/pause", null)
                        .path("paused")
                        .asBoolean())
                .isTrue();
        assertThat(server.call(200, "POST " + playback + "/seek", "{'time':1002.1}")
                        .path("position")
                        .asText())
                .isEqualTo("1970-01-01T00:16:42Z");
        assertRefused(400, "POST " + playback + "/speed", "{'speed':9}", "speed", "0.25 to 8");
        server.call(200, "POST " + playback + "/speed", "{'speed':4}");
        server.call(200, "POST " + playback + "/resume", null);
        Live.until(
                () -> assertThat(server.get(playback).path("position").asText()).isGreaterThan("1970-01-01T00:16:45"));
        server.call(204, "DELETE " + playback, null);

        server.call(204, "DELETE /recordings/events/" + event + name, null);
        assertRefused(400, "DELETE /recordings/files" + name, null, "id", "both start and end");
        assertThat(server.call(200, "DELETE /recordings/files" + name + "&start=1000&end=1045", null)
                        .path("deleted")
                        .asInt())
                .isEqualTo(2);
    }

    @Test
    @Order(6)
    void aRemoteFindersSourcesGoStaleAndOutliveAKill() throws IOException {
        server.call(
                200,
                "POST /ndi/sources",
                "{'sources':[{'name':'A (Cam)','address':'127.0.0.1:5961'},{'name':'B (Cam)','address':'127.0.0.1:5962'}]}");
        JsonNode sources = server.get("/ndi/sources?visible=true").path("items");
        String first = "/ndi/sources/" + sources.at("/0/id").asText();
        server.call(200, "PUT " + first, "{'displayName':'Stage'}");
        server.call(204, "DELETE /ndi/sources/" + sources.at("/1/id").asText(), null);

        server.killAndStart();

        Live.until(() -> assertThatObject(server.get("/ndi/sources/count"))
                .returns(1, count -> count.path("total").asInt())
                .returns(0, count -> count.path("visible").asInt()));
        assertThat(server.get(first).path("displayName").asText()).isEqualTo("Stage");
    }

    @Test
    @Order(7)
    void aScenarioIsListedAndRun() {
        List<String> events = server.events();
        String scenario =
                "/scenarios/" + server.get("/scenarios").at("/items/0/id").asText();

        server.call(202, "POST " + scenario + "/run", null);

        server.awaitState(scenario, "passed");
        Live.until(() ->
                assertThat(events).contains("event: scenario").anyMatch(line -> line.contains("\"state\":\"passed\"")));
    }

    @Test
    @Order(8)
    void theTestsAboveHaveUsedEveryOperationOfTheDocument() {
        assertThat(server.document
                        .path("paths")
                        .propertyStream()
                        .flatMap(path -> path.getValue()
                                .propertyStream()
                                .map(method -> method.getKey().toUpperCase(Locale.ROOT) + " " + path.getKey())))
                .containsExactlyInAnyOrderElementsOf(server.used);
    }
}
