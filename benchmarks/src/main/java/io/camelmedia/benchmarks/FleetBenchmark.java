package io.camelmedia.benchmarks;

import io.camelmedia.internal.base.text.Json;
import io.camelmedia.peers.KafkaServer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;

/** Two minutes of video: on workers that have a core each, undivided, and resumed. The broker and the coordinator share those cores. */
final class FleetBenchmark {
    private static final String LADDER = "720p,360p";
    private static final int HALF_OF_SEGMENTS = 15;

    private FleetBenchmark() {}

    static void workers(Bench bench) throws Exception {
        Path input = bench.input(4);
        Function<Object, Object> undivided =
                bench.route("ffmpeg:transcode?ladder=" + LADDER, "ffmpeg:package?sink=file:" + bench.out);
        Objects.requireNonNull(undivided.apply(bench.input(1)));
        Cost whole = Cost.of(() -> Objects.requireNonNull(undivided.apply(input)));
        try (KafkaServer kafka = new KafkaServer(Path.of(""), bench.folder.resolve("kafka"));
                KafkaProducer<String, String> jobs = new KafkaProducer<>(
                        Map.of("bootstrap.servers", kafka.address()), new StringSerializer(), new StringSerializer())) {
            String settings = "-p kafka.brokers=" + kafka.address() + " -p media.inputs=" + bench.folder
                    + " -p media.sink=file:" + bench.out;
            String worker = "./camel-media run examples/fleet/worker.yaml " + settings;
            try (Child coordinator = bench.start("./camel-media run examples/fleet/coordinator.yaml", settings);
                    Child first = bench.start("taskset -c 0", worker)) {
                job(bench, jobs, "warm-1", bench.input(1), List.of());
                Cost one = job(bench, jobs, "one", input, List.of(coordinator, first));
                try (Child second = bench.start("taskset -c 1", worker)) {
                    for (int round = 2; !second.output().contains("making part"); round++) {
                        job(bench, jobs, "warm-" + round, bench.input(1), List.of());
                    }
                    Cost two = job(bench, jobs, "two", input, List.of(coordinator, first, second));
                    Bench.ratio("Two workers, wall time, against one", two.wall(), one.wall(), "s", 0.5556);
                    Bench.ratio(
                            "CPU of both and their coordinator, against the undivided job",
                            two.cpu(),
                            whole.cpu(),
                            "s",
                            1.1);
                }
            }
        }
    }

    private static Cost job(
            Bench bench, KafkaProducer<String, String> jobs, String name, Path input, List<Child> counted)
            throws Exception {
        double cpu = Child.cpu(counted);
        long began = System.nanoTime();
        jobs.send(new ProducerRecord<>(
                        "media-jobs",
                        Json.write(Map.of(
                                "version",
                                1,
                                "input",
                                String.valueOf(input.getFileName()),
                                "ladder",
                                LADDER,
                                "name",
                                name))))
                .get();
        await(() -> Files.exists(bench.out.resolve(name + "/master.m3u8")));
        return new Cost((System.nanoTime() - began) / 1e9, Child.cpu(counted) - cpu);
    }

    private static void await(Callable<Boolean> condition) throws Exception {
        for (int tries = 0; !condition.call(); tries++) {
            if (tries > 12_000) {
                throw new IllegalStateException("the job has not come that far in ten minutes");
            }
            Thread.sleep(50);
        }
    }

    static void resume(Bench bench) throws Exception {
        Object[] command = {
            "./camel-media package",
            bench.input(4),
            bench.out,
            "--ladder=" + LADDER,
            "--checkpoint",
            bench.folder.resolve("kept")
        };
        bench.emptyOut();
        Cost whole = Cost.of(() -> bench.exec(command));
        Path halfway;
        try (Stream<Path> editions = Files.list(bench.out)) {
            halfway = editions.filter(Files::isDirectory)
                    .findFirst()
                    .orElseThrow()
                    .resolve("video-720p/%05d.m4s".formatted(HALF_OF_SEGMENTS));
        }
        bench.emptyOut();
        try (Child killed = bench.start(command)) {
            await(() -> Files.exists(halfway) && killed.pid() > 0);
        }
        Cost rest = Cost.of(() -> bench.exec(command));
        Bench.ratio(
                "Resuming after a kill at half-way, wall time, against a full run",
                rest.wall(),
                whole.wall(),
                "s",
                0.6);
        Bench.ratio("The same, CPU", rest.cpu(), whole.cpu(), "s", 0.6);
    }
}
