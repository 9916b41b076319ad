package io.camelmedia.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;

/** Fifty SRT publishers of 2 Mbit/s, kept ready as low-latency HLS: the app against MediaMTX. */
final class GatewayBenchmark {
    private GatewayBenchmark() {}

    private record Load(double cpu, double megabytes, int served) {}

    static void run(Bench bench) throws Exception {
        if (!Bench.hasMediaMtx("The gateway")) {
            return;
        }
        Path feed = bench.feed();
        bench.emptyOut();
        Load ours;
        try (Child app = bench.app("""
                - from:
                    uri: srt:127.0.0.1:%d?mode=listener
                    steps:
                      - to: ffmpeg:package?formats=hls&lowLatency=true&window=14s&sink=ffmpeg:origin&stateFolder=%s
                - from:
                    uri: platform-http:/live?matchOnUriPrefix=true
                    steps:
                      - to: ffmpeg:serve
                """.formatted(Bench.PORTS.srt(), bench.out), "-p http.port=" + Bench.PORTS.hls())) {
            ours = measure(bench, feed, app, "/live/cam%d/master.m3u8");
        }
        Load peers;
        try (Child peer = bench.mediaMtx()) {
            peers = measure(bench, feed, peer, "/cam%d/index.m3u8");
        }
        Bench.row(
                "SRT publishers that are served as low-latency HLS, against MediaMTX",
                Integer.toString(ours.served),
                Integer.toString(peers.served),
                "",
                Bench.verdict("all", ours.served == StreamsBenchmark.STREAMS));
        Bench.ratio("Their CPU in " + StreamsBenchmark.MEASURED.toSeconds() + " s", ours.cpu, peers.cpu, "s", null);
        Bench.ratio("Their memory", ours.megabytes, peers.megabytes, "MB", null);
    }

    private static Load measure(Bench bench, Path feed, Child server, String master) throws Exception {
        Bench.awaitPort(Bench.PORTS.srt());
        try (Child sender = bench.start(
                bench.ffmpeg,
                "-v error -re -stream_loop -1 -i",
                feed,
                "-map 0 -c copy -f tee",
                SrtBenchmark.cameras(Bench.PORTS.srt()))) {
            Child.cpuDuring(StreamsBenchmark.WARM_UP, List.of(sender));
            double cpu = Child.cpuDuring(StreamsBenchmark.MEASURED, List.of(server));
            double megabytes = server.megabytes();
            int served = 0;
            for (int i = 0; i < StreamsBenchmark.STREAMS; i++) {
                served += isServed(URI.create("http://127.0.0.1:" + Bench.PORTS.hls() + master.formatted(i))) ? 1 : 0;
            }
            return new Load(cpu, megabytes, served);
        }
    }

    /** Says whether the stream is still live, with parts and a full window that has no break. */
    private static boolean isServed(URI master) {
        try {
            String variant = text(master)
                    .lines()
                    .filter(line -> line.matches("[^#].*"))
                    .findFirst()
                    .orElseThrow();
            String playlist = text(master.resolve(variant));
            return playlist.contains("#EXT-X-PRELOAD-HINT")
                    && playlist.lines()
                                    .filter(line -> line.startsWith("#EXTINF"))
                                    .count()
                            >= 7
                    && !playlist.contains("#EXT-X-DISCONTINUITY\n")
                    && !playlist.contains("#EXT-X-GAP");
        } catch (IOException e) {
            System.err.println(master + ": " + e);
            return false;
        }
    }

    private static String text(URI uri) throws IOException {
        try (InputStream in = uri.toURL().openStream()) {
            return new String(in.readAllBytes(), UTF_8);
        }
    }
}
