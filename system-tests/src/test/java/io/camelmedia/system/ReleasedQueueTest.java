package io.camelmedia.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.camelmedia.ffmpeg.FfmpegComponent;
import io.camelmedia.routes.KafkaTemplates;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.FolderServer;
import io.camelmedia.testing.Rig;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.apache.camel.builder.TemplatedRouteBuilder;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A fleet is upgraded in the middle of a job, and finds on a real broker what the earlier release has left there. */
@Tag("broker")
class ReleasedQueueTest {
    @RegisterExtension
    final Rig rig = new Rig();

    /** Starts a template on the folder {@code uploads} and the sink's {@code streams}. */
    static void start(
            Rig rig, String template, Broker broker, Path folder, FolderServer sink, Map<String, Object> more) {
        FfmpegComponent ffmpeg = rig.context().getComponent("ffmpeg", FfmpegComponent.class);
        for (String option : List.of("segmentDuration", "chunkDuration")) {
            assertThat(ffmpeg.getComponentPropertyConfigurer().configure(rig.context(), ffmpeg, option, "1s", false))
                    .isTrue();
        }
        Map<String, Object> parameters = new HashMap<>(more);
        parameters.putAll(Map.of(
                "brokers",
                broker.address(),
                "inputs",
                folder.resolve("uploads").toString(),
                "sink",
                sink.url("streams")));
        TemplatedRouteBuilder.builder(rig.context(), template)
                .parameters(parameters)
                .add();
    }

    @ParameterizedTest
    @MethodSource("io.camelmedia.system.Release#all")
    void itsTasksAreDoneItsPartsAreKeptAndItsTriesCount(Release release) throws Exception {
        Path folder = release.copy("fleet", rig.file("fleet"));
        List<String> finished = Files.readAllLines(folder.resolve("media-results.jsonl"));
        List<String> tasks = Files.readAllLines(folder.resolve("media-tasks.jsonl"));
        String[] jobs = Files.readAllLines(folder.resolve("media-jobs.jsonl")).toArray(String[]::new);
        List<String> stored = Rig.filesIn(folder.resolve("streams"));
        List<String> requests = new CopyOnWriteArrayList<>();
        FolderServer sink = rig.own(new FolderServer(folder));
        sink.beforeAnswer(requests::add);
        Broker broker = rig.own(new Broker(rig.file("kafka")));
        broker.send("media-results", finished.toArray(String[]::new));
        broker.send(
                "media-tasks",
                tasks.stream()
                        .map(task -> task.replace(Release.RECORDED_IN.toString(), folder.toString()))
                        .toArray(String[]::new));
        for (String topic : List.of("media-jobs", "last-try")) {
            broker.send(topic, jobs);
            broker.commit(topic, Files.readString(folder.resolve("media-jobs.offset")));
        }
        rig.context().addRoutes(new KafkaTemplates());

        start(rig, "media-worker", broker, folder, sink, Map.of());
        assertThat(broker.await("media-results", "", finished.size() + tasks.size()))
                .map(ConsumerRecord::value)
                .allMatch(result -> result.contains("\"made\":"));
        start(rig, "media-coordinator", broker, folder, sink, Map.of());
        broker.await("media-events", "\"type\":\"done\"", 1);
        start(rig, "media-jobs", broker, folder, sink, Map.of("topic", "last-try", "group", "last-try", "tries", "1"));

        assertThat(Ffmpeg.frameNumbers(folder.resolve("streams/film/master.m3u8")))
                .isEqualTo(IntStream.range(0, 100).boxed().toList());
        assertThat(requests)
                .filteredOn(request -> request.matches("PUT .*\\.m4s"))
                .isNotEmpty()
                .doesNotHaveDuplicates()
                .doesNotContainAnyElementsOf(
                        stored.stream().map(file -> "PUT /streams/" + file).toList());
        assertThat(broker.await("media-jobs-dead", "", 1).get(0).value()).contains("\"tries\":1", "last-try");
    }
}
