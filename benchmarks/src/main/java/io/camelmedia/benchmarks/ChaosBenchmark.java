package io.camelmedia.benchmarks;

import com.sun.net.httpserver.HttpServer;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.recordings.Recordings;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;

/** A gateway for half an hour, while its publishers, its viewers and its sink fail at random. MINUTES changes how long. */
final class ChaosBenchmark {
    private static final int MINUTES = Integer.parseInt(System.getenv().getOrDefault("MINUTES", "30"));
    private static final int STREAMS = 4;
    private static final int SRT = 23_000;
    private static final int RTMP = 23_002;
    private static final int HTTP = 23_004;
    private static final int SINK = 23_006;
    private static final String ROUTES = """
            - from: { uri: "srt:127.0.0.1:%d?mode=listener&reconnectGrace=5s&timeout=2s", steps: [ to: direct:out ] }
            - from: { uri: "ffmpeg:source?url=rtmp://127.0.0.1:%d/live/s0&listen=true&reconnectGrace=5s&timeout=2s", steps: [ to: "ffmpeg:transcode?ladder=90p", to: direct:out ] }
            - from:
                uri: direct:out
                steps:
                  - multicast:
                      parallelProcessing: true
                      steps:
                        - to: ffmpeg:package?lowLatency=true&window=10s&sink=ffmpeg:origin
                        - to: ffmpeg:package?window=10s&requestTimeout=2s&retryFor=5s&sink=http://127.0.0.1:%d/
                        - to: ffmpeg:record?directory=OUT&fileDuration=5s&maxAge=1m
            - from: { uri: "platform-http:/live?matchOnUriPrefix=true", steps: [ to: ffmpeg:serve ] }
            - from: { uri: "platform-http:/past?matchOnUriPrefix=true", steps: [ to: "ffmpeg:serve?directory=OUT" ] }
            """.formatted(SRT, RTMP, SINK);

    private final Bench bench;
    private final Path clip;
    private final Random random = new Random(1);
    private final HttpClient client =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final Map<Integer, Child> publishers = new HashMap<>();
    private final AtomicInteger answered = new AtomicInteger();
    private volatile int sinkMood;
    private int faults;

    private record Use(double megabytes, double threads, double descriptors, double heap, double allocated) {}

    private ChaosBenchmark(Bench bench, Path clip) {
        this.bench = bench;
        this.clip = clip;
    }

    static void run(Bench bench) throws Exception {
        Path clip = bench.folder.resolve("small.mp4");
        bench.exec(
                bench.ffmpeg,
                "-v error -f lavfi -i testsrc2=size=320x180:rate=25 -f lavfi -i sine -t 10 -c:v libx264 -pix_fmt yuv420p -g 25 -c:a aac",
                clip);
        new ChaosBenchmark(bench, clip).run();
    }

    private void run() throws Exception {
        try (Resources running = new Resources()) {
            startSink(running);
            Child app = running.own(bench.app(ROUTES.replace("OUT", bench.out.toString()), "-p http.port=" + HTTP));
            running.own(() -> publishers.values().forEach(Child::close));
            app.await("Running 5 routes", 1);
            storm(MINUTES * 20);
            Use early = calm(app);
            storm(MINUTES * 40);
            Use late = calm(app);
            Files.writeString(Path.of("benchmarks/target/chaos.log"), app.output());
            Bench.row("Faults, and viewers' requests that were answered", faults + " and " + answered, "", "", "");
            Bench.ratio(
                    "Resident memory at the end, against after a third", late.megabytes, early.megabytes, "MB", 1.1);
            Bench.ratio("Native memory that is allocated", late.allocated, early.allocated, "MB", 1.1);
            Bench.ratio("Live heap", late.heap, early.heap, "MB", 1.1);
            Bench.ratio("Threads of jobs", late.threads, early.threads, "", 1.1);
            Bench.ratio("Open descriptors", late.descriptors, early.descriptors, "", 1.1);
        }
    }

    /** By its mood, it stores, fails, hangs or drops the connection. */
    private void startSink(Resources until) throws IOException {
        HttpServer sink = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), SINK), 0);
        ExecutorService threads = Executors.newFixedThreadPool(64);
        sink.setExecutor(threads);
        sink.createContext("/", request -> {
            try (request) {
                int mood = sinkMood;
                request.getRequestBody().transferTo(OutputStream.nullOutputStream());
                LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(mood == 2 ? 4 : 0));
                if (mood < 3) {
                    request.sendResponseHeaders(
                            mood == 1 ? 503 : request.getRequestMethod().equals("GET") ? 404 : 201, -1);
                }
            }
        });
        sink.start();
        until.own(threads::shutdownNow);
        until.own(() -> sink.stop(0));
    }

    private void publish(int stream) throws IOException {
        Optional.ofNullable(publishers.remove(stream)).ifPresent(Child::close);
        publishers.put(
                stream,
                bench.start(
                        bench.ffmpeg,
                        "-v error -re -stream_loop -1 -i",
                        clip,
                        "-c copy",
                        stream == 0
                                ? "-f flv rtmp://127.0.0.1:" + RTMP + "/live/s0"
                                : "-f mpegts srt://127.0.0.1:" + SRT + "?streamid=s" + stream));
    }

    private void storm(int seconds) throws Exception {
        for (int second = 0; second < seconds; second++) {
            int stream = random.nextInt(STREAMS);
            Child publisher = publishers.get(stream);
            int roll = random.nextInt(12);
            if (publisher == null || !publisher.alive()) {
                publish(stream);
            } else if (roll < 2) {
                publisher.close();
            } else if (roll == 2) {
                bench.exec("kill -STOP " + publisher.pid());
            }
            sinkMood = random.nextInt(10) > 0 ? sinkMood : Math.max(0, random.nextInt(6) - 2);
            faults += roll <= 2 || sinkMood > 0 ? 1 : 0;
            IntStream.range(0, 4)
                    .forEach(viewer -> view(random.nextInt(STREAMS), random.nextInt(8), 1 + random.nextInt(400)));
            Thread.sleep(1000);
        }
    }

    private HttpRequest.Builder request(String path) {
        return HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + HTTP + path))
                .timeout(Duration.ofSeconds(10));
    }

    /** Asks for a part that is still to come or for a recording, and may leave before it has it. */
    @SuppressWarnings("FutureReturnValueIgnored") // failing is what these viewers are for
    private void view(int stream, int kind, int patienceMillis) {
        String past = "/past/s" + stream + (kind == 0 ? ".mp4" : ".m3u8") + "?start="
                + (Instant.now().getEpochSecond() - 30);
        (kind < 2 ? CompletableFuture.completedFuture(past) : CompletableFuture.supplyAsync(() -> nextPart(stream)))
                .thenCompose(path -> client.sendAsync(
                        request(path).timeout(Duration.ofMillis(patienceMillis)).build(),
                        HttpResponse.BodyHandlers.discarding()))
                .thenAccept(response -> answered.addAndGet(response.statusCode() == 200 ? 1 : 0));
    }

    private String nextPart(int stream) {
        String folder = "/live/s" + stream + "/";
        String playlist = folder
                + get(folder + "master.m3u8")
                        .lines()
                        .filter(line -> line.endsWith("playlist.m3u8"))
                        .findFirst()
                        .orElse("");
        return playlist.replace("playlist.m3u8", "")
                + get(playlist).replaceFirst("(?s).*PRELOAD-HINT[^\"]*\"([^\"]+).*|.*", "$1");
    }

    private String get(String path) {
        return client.sendAsync(request(path).build(), HttpResponse.BodyHandlers.ofString())
                .join()
                .body();
    }

    /** Mends everything, checks that each stream moves and is recorded again, and measures the app. */
    private Use calm(Child app) throws Exception {
        sinkMood = 0;
        publishers.values().forEach(Child::close);
        Thread.sleep(20_000);
        for (int stream = 0; stream < STREAMS; stream++) {
            publish(stream);
        }
        Thread.sleep(15_000);
        List<String> parts =
                IntStream.range(0, STREAMS).mapToObj(this::nextPart).toList();
        Thread.sleep(2_000);
        long moving = IntStream.range(0, STREAMS)
                .filter(stream -> !nextPart(stream).equals(parts.get(stream)))
                .count();
        int recording = Recordings.in(bench.out).active().size();
        Bench.row(
                "Streams that play, and that are recorded, once the faults end",
                moving + " and " + recording,
                "",
                "",
                Bench.verdict("all " + STREAMS, moving == STREAMS && recording == STREAMS));
        String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd") + " " + app.pid();
        String objects = bench.exec(jcmd + " GC.class_histogram").strip();
        return new Use(
                app.megabytes(),
                bench.exec(jcmd + " Thread.print")
                        .lines()
                        .filter(line -> line.contains(" - Media-"))
                        .count(),
                Objects.requireNonNull(new File("/proc/" + app.pid() + "/fd").list()).length,
                Long.parseLong(objects.substring(objects.lastIndexOf(' ') + 1)) / 1e6,
                Long.parseLong(bench.exec(jcmd + " VM.info")
                                .replaceFirst("(?s).*outstanding allocations: (\\d+)K.*", "$1"))
                        / 1024.0);
    }
}
