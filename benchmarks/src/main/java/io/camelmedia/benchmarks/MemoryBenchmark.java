package io.camelmedia.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The peak resident memory of the four-rung job in a new JVM with a 128 MB heap, on an input and on ten times as much. */
final class MemoryBenchmark {
    private MemoryBenchmark() {}

    static void run(Bench bench) throws Exception {
        Bench.ratio(
                "Peak memory on 300 s, against 30 s",
                peakMegabytes(bench, bench.input(10)),
                peakMegabytes(bench, bench.input(1)),
                "MB",
                1.1);
    }

    private static double peakMegabytes(Bench bench, Path input) throws Exception {
        bench.emptyOut();
        Process job = bench.command("./camel-media package", input, bench.out, "--ladder=" + LadderBenchmark.LADDER)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        double peak = 0;
        // The kernel keeps the high-water mark, so polling misses only the last moment.
        while (!job.waitFor(50, TimeUnit.MILLISECONDS)) {
            peak = Math.max(peak, megabytes(job.pid(), "VmHWM"));
        }
        if (job.exitValue() != 0) {
            throw new IllegalStateException("the job failed");
        }
        return peak;
    }

    /** Reads a figure from a process's status, or 0 if the process has just ended. */
    static double megabytes(long pid, String field) {
        return megabytes(pid, "status", field);
    }

    static double megabytes(long pid, String table, String field) {
        try {
            Matcher value = Pattern.compile(field + ":\\s+(\\d+)")
                    .matcher(Files.readString(Path.of("/proc/" + pid + "/" + table)));
            return value.find() ? Long.parseLong(value.group(1)) / 1024.0 : 0;
        } catch (IOException e) {
            return 0;
        }
    }
}
