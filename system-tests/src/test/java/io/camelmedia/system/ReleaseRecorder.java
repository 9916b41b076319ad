package io.camelmedia.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.camelmedia.routes.KafkaTemplates;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.FolderServer;
import io.camelmedia.testing.Live;
import io.camelmedia.testing.Published;
import io.camelmedia.testing.Rig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.camel.Exchange;
import org.apache.camel.util.FileUtil;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Runs this build, interrupts it, and keeps what it leaves for the tests of later releases. It is no part of the suite;
 * docs/development.md says how to run it.
 */
class ReleaseRecorder {
    private static final String GREY = "-f lavfi -i color=gray:rate=25:size=";

    @RegisterExtension
    final Rig rig = new Rig();

    private final Path work = Release.RECORDED_IN;
    private Path kept;

    @BeforeEach
    void prepare() throws IOException {
        String number = Objects.requireNonNull(System.getProperty("release"), "give its number, as -Drelease=2");
        kept = Files.createDirectories(Path.of("src/test/resources/releases").resolve(number));
        Files.createDirectory(work);
    }

    @AfterEach
    void clear() {
        FileUtil.removeDir(work.toFile());
    }

    /** Makes four seconds in which each of the 100 frames shows its number. */
    private static Path film(Path file) throws IOException {
        Files.createDirectories(file.getParent());
        return Ffmpeg.make(
                file,
                Ffmpeg.numbered("96x32"),
                Ffmpeg.TONE,
                "-t 4",
                Ffmpeg.H264,
                "-g 25 -sc_threshold 0 -c:a aac -b:a 8k");
    }

    @Test
    void surface() throws Exception {
        Files.write(kept.resolve(Release.SURFACE), Surface.current().lines());
    }

    @Test
    void aServerThatWasKilledWithJobsWaiting() throws Exception {
        Path data = work.resolve("data");
        Path film = film(data.resolve("inbox/film.mp4"));
        rig.run(
                film,
                "ffmpeg:record?name=site/door 1&fileDuration=2s&start=1000&directory=" + data.resolve("recordings"));
        // Large enough to be caught halfway, and so plain that it has few bytes.
        Path slow = Ffmpeg.make(rig.file("slow.mp4"), GREY + "1280x720 -t 16", Ffmpeg.H264, "-bf 0");
        Path endless = Ffmpeg.make(data.resolve("inbox/endless.mp4"), "-stream_loop 199 -i", slow, "-c copy");
        ObjectNode notes = Server.JSON.createObjectNode();
        try (Server server = new Server(work)) {
            configure(server);
            String done = submit(server, "/upload?name=done.mp4", Files.readAllBytes(film));
            server.awaitState("/jobs/" + done, "done");
            String failed = submit(server, "/upload?name=notes.txt", "words".getBytes(UTF_8));
            server.awaitState("/jobs/" + failed, "failed");
            String cancelled = submit(server, "", "{'file':'endless.mp4','ladder':'360p'}");
            String running = submit(server, "/upload?name=slow.mp4&ladder=540p", Files.readAllBytes(slow));
            submit(server, "/upload?name=queued%20%C3%A9.mp4&public=true", Files.readAllBytes(film));
            submit(server, "", "{'file':'film.mp4','name':'named','ladder':'16p'}");
            server.call(200, "POST /jobs/" + cancelled + "/cancel", null);
            notes.put("token", server.token).put("running", running);
            for (String path : List.of(
                    "/pipelines",
                    "/ndi/sources",
                    "/recordings",
                    "/recordings/files?name=site/door%201",
                    "/jobs/" + done,
                    "/jobs/" + failed,
                    "/jobs/" + cancelled)) {
                notes.withObjectProperty("replies").set(path, server.get(path));
            }
            Path checkpoint =
                    data.resolve("checkpoints").resolve(Release.checkpointOf(data.resolve("jobs/" + running)));
            Live.until(() -> assertThat(Published.read(checkpoint)).contains("\"number\":2"));
            server.kill();
            assertThat(checkpoint).as("the job was caught halfway").exists();
        }
        Files.delete(endless);
        Release.copyTree(data, kept.resolve("server/data"));
        Files.writeString(kept.resolve("server/notes.json"), notes.toPrettyString() + "\n");
    }

    private static void configure(Server server) {
        for (String pipeline : List.of(
                "'name':'studio','active':false,'input':{'type':'srt','port':9000,'passphrase':'dummy-passphrase','latency':200},"
                        + "'transcode':{'ladder':'360p','videoCodec':'h264','videoBitrate':'900k','frameRate':'29.97','audioBitrate':'96k'},"
                        + "'outputs':[{'type':'player','lowLatency':true},{'type':'recording'},"
                        + "{'type':'rtmp','url':'rtmp://127.0.0.1:1/live/dummy-key-1'},{'type':'rtmp','url':'rtmp://127.0.0.1:1/live/dummy-key-2'},"
                        + "{'type':'srt','url':'srt://127.0.0.1:1','streamId':'dummy-stream-id'},{'type':'ndi','source':'Out'}]",
                "'name':'site/camera','active':false,'input':{'type':'rtsp','url':'rtsp://admin:dummy-password@127.0.0.1:1/a?key=dummy-query'},"
                        + "'outputs':[{'type':'player','encrypt':true},{'type':'udp','url':'udp://127.0.0.1:1'}]",
                "'name':'encoder','active':false,'input':{'type':'rtmp','port':1935}",
                "'name':'short path','active':false,'input':{'type':'rtmp','listen':true,'url':'rtmp://127.0.0.1:1936/live?token=dummy-token'}",
                "'name':'stage','active':false,'input':{'type':'ndi','source':'A (Cam)','address':'127.0.0.1:5961'}",
                "'name':'pattern','public':true,'input':{'type':'test'},'transcode':{'ladder':'90p'},'outputs':[{'type':'player'}]")) {
            server.call(201, "POST /pipelines", "{" + pipeline + "}");
        }
        server.call(200, "POST /ndi/sources", "{'sources':[{'name':'A (Cam)','address':'127.0.0.1:5961'}]}");
        server.call(
                200,
                "PUT /ndi/sources/"
                        + server.get("/ndi/sources").at("/items/0/id").asText(),
                "{'displayName':'Stage'}");
        server.call(201, "POST /recordings/events", "{'name':'site/door 1','start':1001,'end':1002,'event':'knock'}");
    }

    private static String submit(Server server, String path, Object body) {
        return server.call(201, "POST /jobs" + path, body).path("id").asText();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "usual|ladder=auto|''",
                "tuned|size=48x16&crf=30&videoBitrate=50k&frameRate=25&gop=25&bFrames=1&preset=fast&tune=film&threads=1"
                        + "&videoOptions.profile=main&videoFilter=null&end=4s&audioBitrate=12k&sampleRate=16000&channels=1"
                        + "|&iFramePlaylists=false",
                "encrypted|ladder=copy,16p&audioCodec=copy|&segmentFormat=ts&encryption=aes-128&keySink=direct:keys&keyUrl=/keys"
            })
    void aJobWhoseSinkFailedHalfway(String name, String transcode, String packaging) throws IOException {
        List<String> steps = List.of(
                "ffmpeg:transcode?" + transcode,
                "ffmpeg:package?sink=direct:sink&parallelUploads=1&segmentDuration=1s" + packaging + "&checkpoint=");
        rig.routes(builder -> {
            builder.from("direct:sink")
                    .validate(exchange -> !exchange.getMessage()
                            .getHeader(Exchange.FILE_NAME, String.class)
                            .matches(".*video.*00003.*"))
                    .to("file:" + work.resolve("out"));
            builder.from("direct:keys").to("file:" + work.resolve("keys"));
        });
        Path film = film(work.resolve("film.mp4"));

        assertThatThrownBy(() -> rig.run(film, steps.get(0), steps.get(1) + work.resolve("checkpoints")))
                .hasMessageContaining("00003");

        Files.write(work.resolve("steps.txt"), steps);
        Release.copyTree(work, kept.resolve("jobs/" + name));
    }

    @Test
    void liveStreamsThatWereKilled() throws Exception {
        Path route = Files.writeString(work.resolve("route.yaml"), """
                - from:
                    uri: ffmpeg:source?url=test&size=64x36&frameRate=5&name=folder
                    steps:
                      - to: ffmpeg:select?tracks=v
                      - to: ffmpeg:package?segmentDuration=1s&sink=file:out
                - from:
                    uri: ffmpeg:source?url=test&size=64x36&frameRate=5&name=route
                    steps:
                      - to: ffmpeg:select?tracks=v
                      - to: ffmpeg:package?segmentDuration=1s&sink=direct:sink&stateFolder=state
                - from:
                    uri: direct:sink
                    steps:
                      - to: file:out
                """);
        try (App app = new App(work, "run", route)) {
            for (String name : List.of("folder", "route")) {
                Live.until(() -> assertThat(
                                ReleasedDataTest.livePlaylist(work, name).next())
                        .isGreaterThan(2));
            }
            app.kill();
        }
        for (String file : Rig.filesIn(work)) {
            if (file.startsWith(".output")) {
                Files.delete(work.resolve(file));
            }
        }
        Release.copyTree(work, kept.resolve("live"));
    }

    @Test
    void aFleetInTheMiddleOfAJob() throws Exception {
        film(work.resolve("uploads/film.mp4"));
        AtomicBoolean recorded = new AtomicBoolean();
        Broker broker = rig.own(new Broker(rig.file("kafka")));
        FolderServer sink = rig.own(new FolderServer(work));
        sink.beforeAnswer(
                request -> Live.until(() -> assertThat(recorded.get() || !request.matches("PUT .*video.*00003.m4s"))
                        .isTrue()));
        String job = "{\"version\":1,\"input\":\"film.mp4\",\"ladder\":\"16p\",\"name\":\"film\"}";
        broker.send("media-jobs", job);
        rig.context().addRoutes(new KafkaTemplates());
        ReleasedQueueTest.start(rig, "media-coordinator", broker, work, sink, Map.of());
        List<ConsumerRecord<String, String>> tasks = broker.await("media-tasks", "", 5);
        ReleasedQueueTest.start(rig, "media-worker", broker, work, sink, Map.of());
        Live.until(() ->
                assertThat(sink.requests().keySet()).anyMatch(request -> request.matches("PUT .*video.*00003.m4s")));

        Path fleet = Release.copyTree(work, kept.resolve("fleet"));
        Files.write(fleet.resolve("media-jobs.jsonl"), List.of(job));
        Files.writeString(
                fleet.resolve("media-jobs.offset"), broker.offset("media-jobs").metadata());
        Files.write(
                fleet.resolve("media-tasks.jsonl"),
                tasks.stream().map(ConsumerRecord::value).toList());
        Files.write(
                fleet.resolve("media-results.jsonl"),
                broker.await("media-results", "", 1).stream()
                        .map(ConsumerRecord::value)
                        .toList());
        recorded.set(true);
        broker.await("media-events", "\"type\":\"done\"", 1);
    }
}
