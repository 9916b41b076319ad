package io.camelmedia.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.camelmedia.api.PackageResult;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.FolderServer;
import io.camelmedia.testing.Live;
import io.camelmedia.testing.Published;
import io.camelmedia.testing.Rig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Jobs on a real Kafka broker, with every worker a process that can be killed. */
@Tag("broker")
class FleetTest {
    private static final String[] IMPATIENT = {
        "camel.component.kafka.sessionTimeoutMs=3000",
        "camel.component.kafka.heartbeatIntervalMs=300",
        "camel.component.kafka.maxPollIntervalMs=3000",
        "camel.component.kafka.pollTimeoutMs=200",
        "camel.component.ffmpeg.segmentDuration=1s",
        "camel.component.ffmpeg.chunkDuration=1s",
        "camel.component.ffmpeg.parallelUploads=1"
    };

    @RegisterExtension
    final Rig rig = new Rig();

    private final List<String> requests = new CopyOnWriteArrayList<>();
    private volatile String held = "";
    private Broker broker;
    private FolderServer server;
    private Path input;

    @BeforeEach
    void prepare() throws Exception {
        input = Ffmpeg.clip(Files.createDirectory(rig.file("uploads")).resolve("film.mp4"), 8);
        server = rig.own(new FolderServer(rig.file("")));
        server.beforeAnswer(request -> {
            requests.add(request);
            Live.until(() -> assertThat(request).doesNotMatch(held));
        });
    }

    private App start(String example, String... more) throws IOException {
        return rig.own(new App(App.example(
                rig.file(""),
                example,
                Stream.of(
                                Stream.of(IMPATIENT),
                                Stream.of("kafka.brokers=" + broker.address(), "media.sink=" + server.url("streams")),
                                Stream.of(more))
                        .flatMap(some -> some)
                        .toArray(String[]::new))));
    }

    /** Makes the uploads of these files wait, and lets those go that have. */
    private void hold(String files) {
        held = "PUT .*" + files;
    }

    private void awaitHeld(int times) {
        Live.until(() -> assertThat(requests)
                .filteredOn(request -> request.matches(held))
                .hasSizeGreaterThanOrEqualTo(times));
    }

    private JsonNode awaitOne(String topic, String text) throws IOException {
        return new ObjectMapper().readTree(broker.await(topic, text, 1).get(0).value());
    }

    private void assertAsInOneProcess() throws IOException {
        PackageResult result = new ObjectMapper()
                .treeToValue(awaitOne("media-events", "\"type\":\"done\"").path("result"), PackageResult.class);
        Published ours = new Published(rig.file("streams"), result);
        Published alone = rig.publish(input, "ladder=180p", "segmentDuration=1s");
        ours.assertSameAs(alone);
        assertThat(Ffmpeg.ssim(ours.master(), input)).isCloseTo(Ffmpeg.ssim(alone.master(), input), within(0.005));
    }

    @Test
    void aQueueResumesAKilledJobAndSetsBadOnesAside() throws Exception {
        broker = rig.own(new Broker(rig.file("kafka")));
        broker.send(
                "media-jobs",
                "not json",
                "{\"version\":1,\"input\":\"film.mp4\",\"sink\":\"file:elsewhere\"}",
                "{\"version\":1,\"input\":\"../kafka/kafka.properties\"}",
                "{\"version\":1,\"input\":\"film.mp4\",\"ladder\":\"90p&videoFilter=hflip\"}",
                "{\"version\":1,\"input\":\"film.mp4\",\"ladder\":\"180p\",\"name\":\"long\"}",
                "{\"version\":1,\"input\":\"film.mp4\",\"ladder\":\"90p\",\"name\":\"poison\"}");
        hold("long/.*video.*00005.m4s");
        App first = start("kafka-jobs.yaml", "media.tries=2");
        awaitHeld(1);
        assertThat(broker.await("media-jobs-dead", "", 4))
                .map(ConsumerRecord::value)
                .satisfiesExactlyInAnyOrder(
                        letter -> assertThat(letter).contains("is no JSON object", "\"message\":\"not json\""),
                        letter -> assertThat(letter).contains("cannot have the field 'sink'"),
                        letter -> assertThat(letter).contains("a path below the route's inputs"),
                        letter -> assertThat(letter).contains("is no rung"));
        first.kill();
        assertThat(broker.committed("media-jobs")).isEqualTo(4);

        App second = start("kafka-jobs.yaml", "media.tries=2");
        awaitHeld(2);
        // Progress comes twice a second, so the job has by then outlasted max.poll.interval.ms.
        broker.await(
                "media-events",
                "\"type\":\"progress\"",
                broker.await("media-events", "\"type\":\"progress\"", 1).size() + 9);
        hold("poison/.*video.*00005.m4s");
        assertAsInOneProcess();
        assertThat(requests)
                .filteredOn(request -> request.matches("PUT .*long/.*video.*00002.m4s"))
                .hasSize(1);

        awaitHeld(1);
        second.kill();
        App third = start("kafka-jobs.yaml", "media.tries=1");
        assertThat(awaitOne("media-jobs-dead", "poison").path("cause").asText()).contains("did not live to finish it");
        assertThat(awaitOne("media-events", "\"type\":\"failed\",\"name\":\"poison\"")
                        .path("version")
                        .asInt())
                .isOne();
        Live.until(() ->
                assertThat(broker.committed("media-jobs")).as(third.output()).isEqualTo(6));
        assertThat(broker.await("media-events", "\"type\":\"done\"", 1)).hasSize(1);
    }

    @Test
    void eventsDecideNoJobAndAStopIsNoTry() throws Exception {
        broker = rig.own(new Broker(rig.file("kafka"), "auto.create.topics.enable=false"));
        broker.create("media-jobs", "media-jobs-dead");
        String job = "{\"version\":1,\"input\":\"film.mp4\",\"ladder\":\"90p\",\"name\":\"%s\"}";
        broker.send("media-jobs", "first", job.formatted("unheard"), "second");
        App app = start("kafka-jobs.yaml", "media.tries=1");

        Live.until(() ->
                assertThat(broker.committed("media-jobs")).as(app.output()).isEqualTo(3));
        assertThat(Ffmpeg.frameTimes(rig.file("streams/unheard/master.m3u8"), "v:0"))
                .hasSize(200);
        assertThat(broker.await("media-jobs-dead", "", 2))
                .hasSize(2)
                .allSatisfy(letter -> assertThat(letter.value()).contains("is no JSON object"));
        assertThat(app.output()).containsOnlyOnce("Events do not reach the topic media-events");

        broker.create("media-events");
        hold("stopped/.*video.*00002.m4s");
        broker.send("media-jobs", job.formatted("heard"), job.formatted("stopped"));
        awaitOne("media-events", "\"type\":\"done\",\"name\":\"heard\"");
        awaitHeld(1);
        app.close();
        assertThat(broker.offset("media-jobs").offset()).isEqualTo(4);
        assertThat(broker.offset("media-jobs").metadata()).endsWith("tries=0");
        assertThat(app.output()).doesNotContain("Error", "graceful shutdown");
    }

    @Test
    void aJobOutlivesAWorkerTheBrokerAndItsCoordinator() throws Exception {
        broker = rig.own(new Broker(rig.file("kafka")));
        String inputs = "media.inputs=" + server.url("uploads");
        broker.send("media-jobs", "{\"version\":1,\"input\":\"film.mp4\",\"ladder\":\"180p\"}");
        hold("video.*00003.m4s");
        App worker = start("fleet/worker.yaml", inputs);
        App coordinator = start("fleet/coordinator.yaml", inputs);
        awaitHeld(1);
        worker.kill();
        start("fleet/worker.yaml", inputs);
        awaitHeld(2);
        hold("video.*00005.m4s");
        awaitHeld(1);
        broker.kill();
        hold("video.*00007.m4s");
        awaitHeld(1);
        coordinator.kill();
        assertThat(rig.file("streams/film/master.m3u8")).doesNotExist();
        hold("nothing");
        start("fleet/coordinator.yaml", inputs);

        assertAsInOneProcess();
        assertThat(requests)
                .filteredOn(request -> request.matches("PUT .*video.*00001.m4s"))
                .hasSize(1);
    }
}
