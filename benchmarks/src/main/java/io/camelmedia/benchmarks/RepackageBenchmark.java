package io.camelmedia.benchmarks;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;

/** Ten minutes to HLS and DASH with no encoding, against FFmpeg and Shaka Packager. */
final class RepackageBenchmark {
    private RepackageBenchmark() {}

    static void run(Bench bench) throws Exception {
        Path input = bench.input(20);
        Path out = bench.out;
        Function<Object, Object> route = bench.route("ffmpeg:package?flat=true&sink=file:" + out);
        Path shaka = Path.of("peers/node_modules/shaka-packager/bin/packager-linux-"
                + (System.getProperty("os.arch").equals("aarch64") ? "arm64" : "x64"));
        String stream = "in=" + input + ",stream=%s,init_segment=" + out + "/%1$s/init.mp4,segment_template=" + out
                + "/%1$s/$Number$.m4s,playlist_name=%1$s.m3u8";

        List<Cost> costs = bench.race(
                3,
                3 * Bench.ROUNDS,
                () -> Objects.requireNonNull(route.apply(input)),
                () -> bench.exec(
                        bench.ffmpeg,
                        "-v error -i",
                        input,
                        "-map 0:v -map 0:a -c copy -f dash -seg_duration 4 -hls_playlist 1",
                        out.resolve("manifest.mpd")),
                () -> bench.exec(
                        shaka,
                        stream.formatted("video"),
                        stream.formatted("audio"),
                        "--quiet --segment_duration 4 --generate_static_live_mpd",
                        "--mpd_output",
                        out.resolve("manifest.mpd"),
                        "--hls_master_playlist_output",
                        out.resolve("master.m3u8")));
        Cost cold = bench.race(
                        0,
                        1,
                        () -> bench.exec("./camel-media package", input, out, "--videoCodec=copy --audioCodec=copy"))
                .get(0);

        Bench.ratio(
                "Repackaging 10 minutes, wall time, against FFmpeg",
                costs.get(0).wall(),
                costs.get(1).wall(),
                "s",
                1.0);
        Bench.ratio(
                "Repackaging 10 minutes, wall time, against Shaka Packager",
                costs.get(0).wall(),
                costs.get(2).wall(),
                "s",
                1.0);
        Bench.ratio(
                "Repackaging from a cold start, against the faster of them",
                cold.wall(),
                Math.min(costs.get(1).wall(), costs.get(2).wall()),
                "s",
                null);
    }
}
