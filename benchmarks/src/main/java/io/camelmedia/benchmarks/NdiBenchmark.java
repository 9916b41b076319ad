package io.camelmedia.benchmarks;

import io.camelmedia.ndi.NdiComponent;
import io.camelmedia.ndi.internal.runtime.Receiver;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.camel.builder.RouteBuilder;

/** Receives 1080p30 with sound for ten minutes, beside a bare C loop that receives the same source at the same time. */
final class NdiBenchmark {
    private static final String PEER = "peers/node_modules/ndi-peer";
    private static final Duration HALF = Duration.ofMinutes(5);

    private NdiBenchmark() {}

    static void run(Bench bench) throws Exception {
        if (Files.readAllLines(Path.of("/proc/self/net/route")).size() > 1) {
            throw new IllegalStateException("NDI needs a network namespace of its own, which unshare cannot make here");
        }
        long self = ProcessHandle.current().pid();
        bench.context.getComponent("ndi", NdiComponent.class).setLibrary("peers/node_modules/@grandi/linux-x64");
        try (Child camera = bench.start(PEER, "send width=1920 height=1080 format=UYVY noise=1");
                Child bare = bench.start(PEER, "receive bare=1")) {
            // A channel takes every frame as it is.
            RouteBuilder.addRoutes(
                    bench.context,
                    builder -> builder.from("ndi:Cam?extraIps=127.0.0.1")
                            .routeId("ndi")
                            .to("ffmpeg:channel:ndi"));
            Child.cpuDuring(StreamsBenchmark.WARM_UP, List.of(camera));
            double memory = MemoryBenchmark.megabytes(self, "VmRSS");
            double before = Cost.cpuSoFar(self);
            double peers = Child.cpuDuring(HALF, List.of(bare));
            double halfway = MemoryBenchmark.megabytes(self, "VmRSS");
            peers += Child.cpuDuring(HALF, List.of(bare));
            Bench.ratio(
                    "Receiving 1080p30 of NDI, CPU in 10 minutes, against a C loop",
                    Cost.cpuSoFar(self) - before,
                    peers,
                    "s",
                    1.1);
            double after = MemoryBenchmark.megabytes(self, "VmRSS");
            Bench.ratio("Resident memory after them, against before", after, memory, "MB", 1.05);
            Bench.ratio("The same, against halfway", after, halfway, "MB", null);
            Map<String, Object> details = ((org.apache.camel.health.HealthCheckAware)
                            Objects.requireNonNull(bench.context.getRoute("ndi"))
                                    .getConsumer())
                    .getHealthCheck()
                    .call()
                    .getDetails();
            Receiver.Frames frames = (Receiver.Frames) Objects.requireNonNull(details.get("frames"));
            long dropped = frames.dropped() + (Long) Objects.requireNonNull(details.get("droppedGops"));
            Bench.row(
                    "Frames dropped, of " + frames.received(),
                    Long.toString(dropped),
                    "",
                    "",
                    Bench.verdict("none", dropped == 0));
            bench.context.getRouteController().stopRoute("ndi");
        }
    }
}
