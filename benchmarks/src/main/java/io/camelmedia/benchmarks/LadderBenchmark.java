package io.camelmedia.benchmarks;

import io.camelmedia.api.PackageResult;
import io.camelmedia.api.Rendition;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Size;
import io.camelmedia.internal.process.transcode.LadderPlanner;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Four rungs from 1080p, encoded and with the top one passed through, against the command that people write by hand. */
final class LadderBenchmark {
    static final String LADDER = "1080p,720p,480p,360p";

    private static final List<Size> SIZES =
            List.of(new Size(1920, 1080), new Size(1280, 720), new Size(854, 480), new Size(640, 360));
    private static final double SSIM_TOLERANCE = 0.002;

    private LadderBenchmark() {}

    static void run(Bench bench) throws Exception {
        Path input = bench.input(1);
        String last = "ffmpeg:package?flat=true&sink=file:" + bench.out;
        Function<Object, Object> encode = bench.route("ffmpeg:transcode?ladder=" + LADDER, last);
        Function<Object, Object> auto = bench.route("ffmpeg:transcode?ladder=auto", last);

        // These runs, whose outputs are scored, also warm the JVM.
        bench.emptyOut();
        check(encode.apply(input), false);
        double[] ours = ssim(bench, input);
        bench.emptyOut();
        peer(bench, input, false);
        double[] peers = ssim(bench, input);

        List<Cost> costs = bench.race(
                0,
                Bench.ROUNDS,
                () -> check(encode.apply(input), false),
                () -> peer(bench, input, false),
                () -> check(auto.apply(input), true),
                () -> peer(bench, input, true));
        Cost cold = bench.race(0, 1, () -> bench.exec("./camel-media package", input, bench.out, "--ladder=" + LADDER))
                .get(0);
        Cost peer = costs.get(1);
        Bench.ratio("Four rungs, wall time", costs.get(0).wall(), peer.wall(), "s", 1.0);
        Bench.ratio("Four rungs, CPU", costs.get(0).cpu(), peer.cpu(), "s", 0.97);
        Bench.ratio("Four rungs, wall time from a cold start", cold.wall(), peer.wall(), "s", null);
        for (int i = 0; i < SIZES.size(); i++) {
            Bench.row(
                    "SSIM of " + SIZES.get(i).height() + "p",
                    String.format(Locale.ROOT, "%.4f", ours[i]),
                    String.format(Locale.ROOT, "%.4f", peers[i]),
                    "",
                    Bench.verdict("within " + SSIM_TOLERANCE, Math.abs(ours[i] - peers[i]) <= SSIM_TOLERANCE));
        }
        Bench.ratio(
                "Top rung passed through, wall time, against FFmpeg's four rungs",
                costs.get(2).wall(),
                peer.wall(),
                "s",
                0.55);
        Bench.ratio(
                "Top rung passed through, CPU, against FFmpeg's four rungs",
                costs.get(2).cpu(),
                peer.cpu(),
                "s",
                0.55);
        Bench.ratio(
                "Top rung passed through, wall time, against FFmpeg told to copy",
                costs.get(2).wall(),
                costs.get(3).wall(),
                "s",
                null);
    }

    private static void check(Object result, boolean copied) {
        List<Rendition> renditions = ((PackageResult) result).renditions();
        if (renditions.size() != SIZES.size() + 1 || renditions.get(0).copied() != copied) {
            throw new IllegalStateException("not the ladder that is being compared: " + renditions);
        }
    }

    /** The same encoder settings as ours, with FFmpeg's own threading and every rung scaled from the source. */
    static void peer(Bench bench, Path input, boolean copyTop) throws Exception {
        StringBuilder labels = new StringBuilder();
        StringBuilder scales = new StringBuilder();
        StringBuilder outputs = new StringBuilder(copyTop ? "-map 0:v -c:v:0 copy" : "");
        for (int i = copyTop ? 1 : 0; i < SIZES.size(); i++) {
            Size size = SIZES.get(i);
            long ceiling = LadderPlanner.usualBitRate(size, new Rational(25, 1));
            labels.append("[in").append(i).append(']');
            scales.append(
                    String.format(Locale.ROOT, ";[in%d]scale=%d:%d,setsar=1[out%1$d]", i, size.width(), size.height()));
            outputs.append(String.format(
                    Locale.ROOT,
                    " -map [out%d] -c:v:%1$d libx264 -maxrate:v:%1$d %d -bufsize:v:%1$d %d",
                    i,
                    ceiling,
                    2 * ceiling));
        }
        bench.exec(
                bench.ffmpeg,
                "-v error -i",
                input,
                "-filter_complex [0:v]split=" + (SIZES.size() - (copyTop ? 1 : 0)) + labels + scales,
                outputs,
                "-preset veryfast -crf 23 -g 50 -sc_threshold 0 -map 0:a -c:a aac -b:a 128k -f dash -seg_duration 4 -hls_playlist 1",
                bench.out.resolve("manifest.mpd"));
    }

    /** Scores each rung as a viewer sees it: scaled back up, against the source, frame for frame. */
    private static double[] ssim(Bench bench, Path input) throws Exception {
        double[] scores = new double[SIZES.size()];
        for (int i = 0; i < scores.length; i++) {
            String log = bench.exec(
                    bench.ffmpeg,
                    "-i",
                    bench.out.resolve("master.m3u8"),
                    "-i",
                    input,
                    "-filter_complex [0:v:" + i
                            + "]scale=1920:1080,settb=1/25,setpts=N,setparams=colorspace=unknown[a];[1:v]settb=1/25,setpts=N[b];[a][b]ssim -an -f null -");
            scores[i] = Double.parseDouble(Pattern.compile("All:([\\d.]+)")
                    .matcher(log)
                    .results()
                    .findFirst()
                    .orElseThrow()
                    .group(1));
        }
        return scores;
    }
}
