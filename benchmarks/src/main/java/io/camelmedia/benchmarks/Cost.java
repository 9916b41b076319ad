package io.camelmedia.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** What a run took, in seconds. CPU counts this JVM, every thread of it, and the children that it has waited for. */
record Cost(double wall, double cpu) {
    private static final double TICKS_PER_SECOND = 100;

    interface Work {
        void run() throws Exception;
    }

    static Cost of(Work work) throws Exception {
        double cpu = cpuSoFar(ProcessHandle.current().pid());
        long start = System.nanoTime();
        work.run();
        return new Cost(
                (System.nanoTime() - start) / 1e9,
                cpuSoFar(ProcessHandle.current().pid()) - cpu);
    }

    /** Sums the fields utime, stime, cutime and cstime of proc(5). */
    static double cpuSoFar(long pid) throws IOException {
        String stat = Files.readString(Path.of("/proc/" + pid + "/stat"));
        return Arrays.stream(stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1), 11, 15)
                        .mapToLong(Long::parseLong)
                        .sum()
                / TICKS_PER_SECOND;
    }

    static Cost median(List<Cost> costs) {
        return new Cost(median(costs, Cost::wall), median(costs, Cost::cpu));
    }

    private static double median(List<Cost> costs, ToDoubleFunction<Cost> figure) {
        double[] sorted = costs.stream().mapToDouble(figure).sorted().toArray();
        return (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2;
    }
}
