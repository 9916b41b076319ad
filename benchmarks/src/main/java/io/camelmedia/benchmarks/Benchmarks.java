package io.camelmedia.benchmarks;

import io.camelmedia.internal.base.text.Values;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The entry point. It prints one row for each figure, and says which targets were missed. */
public final class Benchmarks {
    private Benchmarks() {}

    interface Benchmark {
        void run(Bench bench) throws Exception;
    }

    public static void main(String[] arguments) throws Exception {
        Map<String, Benchmark> all = new LinkedHashMap<>();
        all.put("ladder", LadderBenchmark::run);
        all.put("repackage", RepackageBenchmark::run);
        all.put("upload", UploadBenchmark::run);
        all.put("memory", MemoryBenchmark::run);
        all.put("soak", SoakBenchmark::run);
        all.put("workers", FleetBenchmark::workers);
        all.put("resume", FleetBenchmark::resume);
        all.put("posters", FramesBenchmark::posters);
        all.put("decode", FramesBenchmark::decode);
        all.put("catalog", CatalogBenchmark::run);
        all.put("record", StreamsBenchmark::record);
        all.put("chaos", ChaosBenchmark::run);
        all.put("per-title", PerTitleBenchmark::run);
        all.put("start", StartBenchmark::run);
        all.put("latency", LatencyBenchmark::run);
        all.put("streams", StreamsBenchmark::run);
        all.put("viewers", ViewersBenchmark::run);
        all.put("gateway", GatewayBenchmark::run);
        all.put("srt-relay", SrtBenchmark::relay);
        all.put("srt-publishers", SrtBenchmark::publishers);
        all.put("srt-churn", SrtBenchmark::churn);
        all.put("ndi", NdiBenchmark::run);
        List<String> chosen = arguments.length == 0 ? List.copyOf(all.keySet()) : List.of(arguments);
        chosen.forEach(name -> Values.oneOf("benchmark", name, List.copyOf(all.keySet())));
        java.util.logging.LogManager.getLogManager().reset();
        System.out.println("| Figure | Camel Media | Compared with | Ratio | Target |\n|---|---|---|---|---|");
        try (Bench bench = new Bench()) {
            for (String name : chosen) {
                Objects.requireNonNull(all.get(name)).run(bench);
            }
        }
    }
}
