package io.camelmedia.benchmarks;

import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import com.microsoft.playwright.Route;
import io.camelmedia.peers.Chromium;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** Glass to glass: each frame is painted with the time of its making, sent by FFmpeg over RTMP, and read off hls.js's screen. */
final class LatencyBenchmark {
    private static final int WIDTH = 640;
    private static final int HEIGHT = 360;
    private static final int RATE = 30;
    private static final int BITS = 32;
    private static final int RTMP_PORT = Bench.PORTS.rtmp();
    private static final int HTTP_PORT = Bench.PORTS.hls();

    /** Plays for ten seconds, and then returns, for each frame that is shown in thirty, its delay and what the player holds beyond it. */
    private static final String WATCH = """
            async (url) => {
              const video = document.body.appendChild(document.createElement('video'));
              const canvas = new OffscreenCanvas(32, 1).getContext('2d', {willReadFrequently: true});
              const hls = new Hls({maxLiveSyncPlaybackRate: 1.2});
              hls.loadSource(url);
              hls.attachMedia(video);
              await video.play();
              await new Promise((resume) => setTimeout(resume, 10000));
              const delays = [];
              video.requestVideoFrameCallback(function shown(now, frame) {
                canvas.drawImage(video, 0, 0, 32, 1);
                const pixels = canvas.getImageData(0, 0, 32, 1).data;
                let made = 0;
                for (let bit = 0; bit < 32; bit++) made |= (pixels[4 * bit] > 127) << bit;
                delays.push([
                  (Date.now() + Math.round(frame.expectedDisplayTime - performance.now()) - made) | 0,
                  1000 * (video.buffered.end(video.buffered.length - 1) - frame.mediaTime)]);
                video.requestVideoFrameCallback(shown);
              });
              await new Promise((resume) => setTimeout(resume, 30000));
              return delays;
            }""";

    private LatencyBenchmark() {}

    static void run(Bench bench) throws Exception {
        bench.emptyOut();
        List<?> ours;
        try (Child app = bench.app(
                Files.readString(Path.of("examples/live-origin.yaml")),
                "-p rtmp.port=" + RTMP_PORT,
                "-p http.port=" + HTTP_PORT,
                "-p",
                Path.of("camel.component.ffmpeg.stateFolder=" + bench.out))) {
            ours = watch(bench, app, "is live", "master.m3u8");
        }
        report(ours);
        if (Bench.hasMediaMtx("The median, against MediaMTX")) {
            try (Child peer = bench.mediaMtx()) {
                compare(ours, watch(bench, peer, "is publishing", "index.m3u8"));
            }
        }
    }

    /** Films for a server that says {@code live} when it has the stream, and returns what {@link #WATCH} does. */
    private static List<?> watch(Bench bench, Child server, String live, String playlist) throws Exception {
        ScheduledExecutorService camera = Executors.newSingleThreadScheduledExecutor();
        try (Playwright driver = Chromium.driver()) {
            Page page = Chromium.launch(
                            driver, Path.of(bench.exec("which chromium").strip()))
                    .newPage();
            Bench.awaitPort(RTMP_PORT);
            try (Child encoder = bench.start(
                    bench.ffmpeg,
                    "-v error -probesize 32 -f rawvideo -pix_fmt gray -s " + WIDTH + "x" + HEIGHT,
                    "-r " + RATE,
                    "-i - -filter_complex sine[a] -map 0:v -map [a] -pix_fmt yuv420p -c:v libx264 -preset veryfast -tune zerolatency -g 60 -c:a aac",
                    "-f flv rtmp://127.0.0.1:" + RTMP_PORT + "/live/studio")) {
                Future<?> filming = camera.scheduleAtFixedRate(
                        () -> film(encoder.input()), 0, 1_000_000 / RATE, TimeUnit.MICROSECONDS);
                server.await(live, 1);
                Thread.sleep(5_000);
                String folder = "http://127.0.0.1:" + HTTP_PORT + "/live/studio/";
                page.route(
                        "**/blank",
                        blank -> blank.fulfill(new Route.FulfillOptions()
                                .setContentType("text/html")
                                .setBody("")));
                page.navigate(folder + "blank");
                page.addScriptTag(
                        new Page.AddScriptTagOptions().setPath(Path.of("peers/node_modules/hls.js/dist/hls.min.js")));
                page.unrouteAll();
                List<?> frames = (List<?>) Objects.requireNonNull(page.evaluate(WATCH, folder + playlist));
                filming.cancel(false);
                return frames;
            }
        } finally {
            camera.shutdownNow();
        }
    }

    private static double[] seconds(List<?> frames, int column) {
        return frames.stream()
                .mapToDouble(frame -> ((Number) ((List<?>) frame).get(column)).doubleValue() / 1000)
                .sorted()
                .toArray();
    }

    private static double median(List<?> frames, int column) {
        return seconds(frames, column)[frames.size() / 2];
    }

    private static void report(List<?> ours) {
        double[] delays = seconds(ours, 0);
        double median = median(ours, 0);
        double worst = delays[delays.length - 1];
        Bench.row(
                "Delay from making a frame to showing it, median of " + delays.length,
                String.format(Locale.ROOT, "%.2f s", median),
                "",
                "",
                Bench.verdict("aim 1 s", median <= 1));
        Bench.row(
                "The same, longest",
                String.format(Locale.ROOT, "%.2f s", worst),
                "",
                "",
                Bench.verdict("at most 2 s", worst <= 2));
    }

    private static void compare(List<?> ours, List<?> peers) {
        Bench.ratio("The median, against MediaMTX", median(ours, 0), median(peers, 0), "s", null);
        Bench.ratio("Of the median, what waits in the player's buffer", median(ours, 1), median(peers, 1), "s", null);
    }

    /** Writes a frame whose stripes are the low bits of the time in milliseconds. */
    private static void film(OutputStream encoder) {
        long now = System.currentTimeMillis();
        byte[] frame = new byte[WIDTH * HEIGHT];
        for (int i = 0; i < frame.length; i++) {
            frame[i] = (byte) -(now >> (i % WIDTH * BITS / WIDTH) & 1);
        }
        try {
            encoder.write(frame);
            encoder.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
