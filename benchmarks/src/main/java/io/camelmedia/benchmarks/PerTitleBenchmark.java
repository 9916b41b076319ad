package io.camelmedia.benchmarks;

import io.camelmedia.api.MediaStream;
import io.camelmedia.api.PackageResult;
import io.camelmedia.api.Rendition;
import io.camelmedia.api.Track;
import io.camelmedia.internal.base.Size;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.process.transcode.Ladder;
import io.camelmedia.internal.process.transcode.LadderPlanner;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * {@code ladder=per-title} against the same sizes at fixed bit rates, on the first 30 s of each real clip of 10 s or more. SSIM is
 * of each rung scaled back to the largest. The fixed ladder's bytes at a rung's SSIM are read off the line between its own rungs.
 */
final class PerTitleBenchmark {
    private static final int SECONDS = 30;

    private PerTitleBenchmark() {}

    private record Point(double bytes, double ssim) {}

    private record Run(List<Point> rungs, double cpu) {
        String toText() {
            return rungs.stream()
                    .map(rung -> String.format(Locale.ROOT, "%.0f kB at %.4f", rung.bytes / 1000, rung.ssim))
                    .collect(Collectors.joining(", "));
        }

        double bytes() {
            return rungs.stream().mapToDouble(Point::bytes).sum();
        }
    }

    static void run(Bench bench) throws Exception {
        List<Double> ratios = new ArrayList<>();
        double ours = 0;
        double fixed = 0;
        double ourBytes = 0;
        double fixedBytes = 0;
        try (Stream<Path> files = Files.list(Path.of(System.getenv("MEDIA_CORPUS")))) {
            for (Path clip : files.filter(file -> !file.toString().endsWith(".tsv"))
                    .sorted()
                    .toList()) {
                MediaStream stream = (MediaStream) bench.route("ffmpeg:probe").apply(clip);
                Track track = stream.tracks().get(0);
                Track.Video video = track.video();
                if (video == null || Objects.requireNonNullElse(stream.info().durationSeconds(), 0.0) < 10) {
                    continue;
                }
                String usual = LadderPlanner.plan(
                                Ladder.AUTO,
                                new Size(video.displayWidth(), video.displayHeight()),
                                Values.frameRate("rate", video.frameRate()),
                                null)
                        .stream()
                        .map(step -> step.size().shortSide() + "p@" + step.ceiling())
                        .collect(Collectors.joining(","));
                Path source = bench.folder.resolve("source.mkv");
                Objects.requireNonNull(bench.route(
                                "ffmpeg:select?tracks=" + track.id(),
                                "ffmpeg:transcode?preset=ultrafast&crf=0&end=" + SECONDS + "s",
                                "ffmpeg:write?url=" + source)
                        .apply(clip));
                Run peer = encode(bench, clip, track, usual, source);
                Run own = encode(bench, clip, track, "per-title", source);
                Run automatic = encode(bench, clip, track, "auto", source);
                double ratio = own.bytes()
                        / own.rungs.stream()
                                .mapToDouble(rung -> bytesAt(peer.rungs, rung))
                                .sum();
                ratios.add(ratio);
                ourBytes += own.bytes();
                fixedBytes += own.bytes() / ratio;
                ours += own.cpu;
                fixed += peer.cpu;
                Bench.row(
                        clip.getFileName()
                                + String.format(
                                        Locale.ROOT,
                                        ": bytes %.2f of the fixed ladder's and %.2f of auto's, CPU %.2f",
                                        own.bytes() / peer.bytes(),
                                        own.bytes() / automatic.bytes(),
                                        own.cpu / peer.cpu),
                        own.toText(),
                        peer.toText(),
                        String.format(Locale.ROOT, "%.3f", ratio),
                        "");
            }
        }
        double mean = ratios.stream().mapToDouble(Double::doubleValue).average().orElseThrow();
        Bench.row(
                "Bytes at equal SSIM, the mean of " + ratios.size() + " clips",
                "",
                "",
                String.format(Locale.ROOT, "%.3f", mean),
                Bench.verdict("at most 0.8", mean <= 0.8));
        Bench.ratio("The same, summed over them", ourBytes / 1000, fixedBytes / 1000, "kB", 0.8);
        Bench.ratio("CPU of them all", ours, fixed, "s", 1.15);
    }

    private static Run encode(Bench bench, Path clip, Track track, String ladder, Path source) throws Exception {
        bench.emptyOut();
        Function<Object, Object> route = bench.route(
                "ffmpeg:select?tracks=" + track.id(),
                "ffmpeg:transcode?end=" + SECONDS + "s&ladder=" + ladder,
                "ffmpeg:package?flat=true&sink=file:" + bench.out);
        AtomicReference<PackageResult> result = new AtomicReference<>();
        Cost cost = Cost.of(() -> result.set((PackageResult) route.apply(clip)));
        List<Point> rungs = new ArrayList<>();
        Track.Video video = Objects.requireNonNull(track.video());
        String size = (video.displayWidth() & ~1) + ":" + (video.displayHeight() & ~1);
        for (Rendition rung : Objects.requireNonNull(result.get()).renditions()) {
            String playlist = Files.readAllLines(bench.out.resolve("master.m3u8")).stream()
                    .filter(line -> line.endsWith(rung.id() + "/playlist.m3u8"))
                    .findFirst()
                    .orElseThrow();
            String said = bench.exec(
                    bench.ffmpeg,
                    "-i",
                    bench.out.resolve(playlist),
                    "-i",
                    source,
                    "-lavfi [0]settb=1,setpts=N,framestep=3,scale=" + size
                            + "[a];[1]settb=1,setpts=N,framestep=3,scale=" + size + "[b];[a][b]ssim -f null -");
            rungs.add(new Point(
                    rung.averageBitRate() * Objects.requireNonNull(result.get()).durationSeconds() / 8,
                    Double.parseDouble(said.replaceFirst("(?s).*All:([\\d.]+).*", "$1"))));
        }
        return new Run(rungs, cost.cpu());
    }

    /** Outside the fixed ladder's own range nothing is assumed: it is taken to need no more than its top rung, or than this one. */
    private static double bytesAt(List<Point> fixed, Point rung) {
        if (rung.ssim >= fixed.get(0).ssim) {
            return fixed.get(0).bytes;
        }
        for (int i = 1; i < fixed.size(); i++) {
            Point above = fixed.get(i - 1);
            Point below = fixed.get(i);
            if (rung.ssim >= below.ssim) {
                return below.bytes
                        * Math.pow(above.bytes / below.bytes, (rung.ssim - below.ssim) / (above.ssim - below.ssim));
            }
        }
        return Math.min(rung.bytes, fixed.get(fixed.size() - 1).bytes);
    }
}
