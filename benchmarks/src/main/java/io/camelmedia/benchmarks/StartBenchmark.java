package io.camelmedia.benchmarks;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** The whole of {@code ./camel-media package} on two seconds of 360p, which is mostly the start of the JVM. */
final class StartBenchmark {
    private static final int ROUNDS = 9;

    private StartBenchmark() {}

    static void run(Bench bench) throws Exception {
        Path clip = bench.folder.resolve("short.mp4");
        bench.exec(
                bench.ffmpeg,
                "-v error -f lavfi -i testsrc2=size=640x360:rate=25 -f lavfi -i sine -t 2 -c:v libx264 -pix_fmt yuv420p -c:a aac",
                clip);
        List<Cost> costs = bench.race(
                1,
                ROUNDS,
                () -> bench.exec("env -u JAVA_OPTS ./camel-media package", clip, bench.out),
                () -> bench.exec(
                        bench.ffmpeg,
                        "-v error -i",
                        clip,
                        "-map 0:v -map 0:v -map 0:a -c:v:0 copy -c:v:1 libx264 -s:v:1 426x240 -preset veryfast -c:a aac -f dash -hls_playlist 1",
                        bench.out.resolve("a.mpd")));
        Bench.row(
                "A cold start on a 2 s clip",
                String.format(Locale.ROOT, "%.2f s", costs.get(0).wall()),
                String.format(Locale.ROOT, "%.2f s", costs.get(1).wall()),
                "",
                Bench.verdict("under 1.5 s", costs.get(0).wall() < 1.5));
    }
}
