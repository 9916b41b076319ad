package io.camelmedia.benchmarks;

import io.camelmedia.internal.av.NativeObject;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.camel.CamelExecutionException;
import org.apache.camel.builder.RouteBuilder;

/** What 500 jobs leave behind, two in five of them failing, and whether 32 at once all succeed. */
final class SoakBenchmark {
    private static final int JOBS = 500;
    private static final int AT_ONCE = 32;

    private SoakBenchmark() {}

    static void run(Bench bench) throws Exception {
        Path clip = bench.folder.resolve("short.mp4");
        bench.exec(
                bench.ffmpeg,
                "-v error -i",
                bench.input(1),
                "-t 1 -s 640x360 -c:v libx264 -preset veryfast -c:a copy",
                clip);
        byte[] bytes = Files.readAllBytes(clip);
        String transcode = "ffmpeg:transcode?ladder=360p,180p";
        Function<Object, Object> good =
                bench.route(transcode, "ffmpeg:package?name=${exchangeId}&sink=file:" + bench.out);
        RouteBuilder.addRoutes(
                bench.context,
                builder -> builder.from("direct:broken").throwException(new IllegalStateException("the sink is down")));
        Function<Object, Object> brokenSink =
                bench.route(transcode, "ffmpeg:package?segmentDuration=400ms&sink=direct:broken");
        List<Supplier<Object>> kinds = List.of(
                () -> good.apply(clip),
                () -> good.apply(bytes),
                () -> good.apply(new ByteArrayInputStream(bytes)),
                () -> good.apply(Arrays.copyOf(bytes, bytes.length / 2)),
                () -> brokenSink.apply(clip));

        // Class loading and lazy pools settle first.
        failures(kinds, 50);
        List<Long> before = counts();
        double memory = memory();
        long failed = failures(kinds, JOBS);
        compare(before, memory, JOBS + " jobs (" + failed + " failing)");

        Path input = bench.input(1);
        Function<Object, Object> large = bench.route(
                "ffmpeg:transcode?end=5s&ladder=" + LadderBenchmark.LADDER,
                "ffmpeg:package?name=${exchangeId}&sink=file:" + bench.out);
        ExecutorService callers = Executors.newFixedThreadPool(AT_ONCE);
        long succeeded = 0;
        for (Future<Long> job : callers.invokeAll(Collections.<Callable<Long>>nCopies(
                AT_ONCE, () -> failures(List.of(() -> large.apply(input)), 1)))) {
            succeeded += 1 - job.get();
        }
        callers.shutdown();
        Bench.row(
                "Four-rung jobs of 5 s that succeed, of " + AT_ONCE + " at once",
                Long.toString(succeeded),
                "",
                "",
                Bench.verdict("all", succeeded == AT_ONCE));
    }

    private static long failures(List<Supplier<Object>> kinds, int jobs) {
        long failed = 0;
        for (int job = 0; job < jobs; job++) {
            try {
                Objects.requireNonNull(kinds.get(job % kinds.size()).get());
            } catch (CamelExecutionException e) {
                failed++;
            }
        }
        return failed;
    }

    /** Prints how the counts and the memory have changed. */
    static void compare(List<Long> before, double memory, String work) throws IOException {
        List<Long> after = counts();
        List<String> names = List.of("Native objects", "Threads", "Descriptors");
        for (int i = 0; i < names.size(); i++) {
            Bench.row(
                    names.get(i) + " after " + work + ", against before",
                    after.get(i).toString(),
                    before.get(i).toString(),
                    "",
                    Bench.verdict("no more", after.get(i) <= before.get(i)));
        }
        Bench.ratio("Resident memory after them, against before", memory(), memory, "MB", null);
    }

    /** Returns the resident megabytes, once the C library has given back what is free. */
    static double memory() {
        com.sun.jna.NativeLibrary.getInstance("c").getFunction("malloc_trim").invokeInt(new Object[] {0L});
        return MemoryBenchmark.megabytes(ProcessHandle.current().pid(), "VmRSS");
    }

    static List<Long> counts() throws IOException {
        try (Stream<Path> threads = Files.list(Path.of("/proc/self/task"));
                Stream<Path> descriptors = Files.list(Path.of("/proc/self/fd"))) {
            return List.of(
                    NativeObject.openCount(),
                    threads.filter(SoakBenchmark::notTheCompilers).count(),
                    descriptors.count());
        }
    }

    /** The JVM starts and ends compiler threads as it sees fit. */
    private static boolean notTheCompilers(Path thread) {
        try {
            return !Files.readString(thread.resolve("comm")).contains("Compiler");
        } catch (IOException e) {
            return false;
        }
    }
}
