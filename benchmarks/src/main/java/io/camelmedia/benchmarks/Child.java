package io.camelmedia.benchmarks;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;

/** A program that runs beside a benchmark. */
final class Child implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(2);
    private final Process process;
    private final Path log;

    Child(ProcessBuilder command, Path log) throws IOException {
        this.log = log;
        process = command.redirectOutput(log.toFile()).start();
    }

    OutputStream input() {
        return process.getOutputStream();
    }

    boolean alive() {
        return process.isAlive();
    }

    long pid() {
        return process.pid();
    }

    String output() throws IOException {
        return Files.readString(log);
    }

    /** Waits until it has printed this text so many times. */
    void await(String text, int times) throws IOException, InterruptedException {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (Pattern.compile(Pattern.quote(text)).matcher(output()).results().count() < times) {
            if (process.waitFor(100, TimeUnit.MILLISECONDS) || System.nanoTime() > deadline) {
                throw new IllegalStateException("it never said \"" + text + "\": " + output());
            }
        }
    }

    /** Returns the CPU seconds that these programs take together in the next stretch of time. */
    static double cpuDuring(Duration time, List<Child> children) throws IOException, InterruptedException {
        double before = cpu(children);
        Thread.sleep(time.toMillis());
        return cpu(children) - before;
    }

    static double cpu(List<Child> children) throws IOException {
        double sum = 0;
        for (Child child : children) {
            if (!child.process.isAlive()) {
                throw new IllegalStateException("a program has ended: " + child.output());
            }
            sum += Cost.cpuSoFar(child.pid());
        }
        return sum;
    }

    /** Returns its proportional set size, in which a page that many processes share counts once among them. */
    double megabytes() {
        return MemoryBenchmark.megabytes(pid(), "smaps_rollup", "Pss");
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
