package io.camelmedia.benchmarks;

import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.srt.internal.socket.SocketOptions;
import io.camelmedia.srt.internal.socket.SrtTarget;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.camel.builder.RouteBuilder;

/** SRT: the cost of a relay, many publishers on one port, and what connections leave behind. */
final class SrtBenchmark {
    private static final int IN = 23_000;
    private static final int OUT = 23_001;

    private static final int CONNECTIONS = 1_000;

    private SrtBenchmark() {}

    /** 50 Mbit/s from a caller to a caller, through the app and then through srt-live-transmit. */
    static void relay(Bench bench) throws Exception {
        Path feed = bench.folder.resolve("heavy.ts");
        bench.exec(
                bench.ffmpeg,
                "-v error -i",
                bench.input(1),
                "-t 10 -c:v libx264 -preset ultrafast -b:v 47M -maxrate 47M -bufsize 4M -x264-params nal-hrd=cbr -g 50 -c:a copy",
                feed);
        double[] cpu = new double[2];
        for (int side = 0; side < 2; side++) {
            try (Child relay = side == 0
                    ? bench.start(
                            "./camel-media run examples/srt-relay.yaml -p srt.host=127.0.0.1 -p in.port=" + IN,
                            "-p out.port=" + OUT)
                    : bench.start("srt-live-transmit -q srt://127.0.0.1:" + IN + "?mode=listener srt://127.0.0.1:" + OUT
                            + "?mode=listener")) {
                Bench.awaitPort(IN);
                Bench.awaitPort(OUT);
                try (Child reader =
                                bench.start(bench.ffmpeg, "-v warning -i srt://127.0.0.1:" + OUT, "-c copy -f null -");
                        Child sender = bench.start(
                                bench.ffmpeg,
                                "-v error -re -stream_loop -1 -i",
                                feed,
                                "-c copy -f mpegts srt://127.0.0.1:" + IN)) {
                    Child.cpuDuring(StreamsBenchmark.MEASURED, List.of(reader, sender));
                    cpu[side] = Child.cpuDuring(StreamsBenchmark.MEASURED, List.of(relay));
                    System.err.print(reader.output());
                }
            }
        }
        Bench.ratio("Relaying 50 Mbit/s of SRT, CPU in 30 s, against srt-live-transmit", cpu[0], cpu[1], "s", 1.2);
    }

    /** Returns the outputs of FFmpeg's tee that publish cam0, cam1 and so on. */
    static String cameras(int port) {
        return IntStream.range(0, StreamsBenchmark.STREAMS)
                .mapToObj(i -> "[f=mpegts]srt://127.0.0.1:" + port + "?latency=500000&streamid=publish:cam" + i)
                .collect(Collectors.joining("|"));
    }

    static void publishers(Bench bench) throws Exception {
        Path feed = bench.feed();
        bench.emptyOut();
        try (Child app = bench.app("""
                - from:
                    uri: srt:127.0.0.1:%d?mode=listener&latency=500&events=direct:events
                    steps:
                      - to: ffmpeg:package?formats=hls&window=event&sink=file:%s
                - from:
                    uri: direct:events
                    steps:
                      - log: "${body}"
                """.formatted(IN, bench.out))) {
            Bench.awaitPort(IN);
            double seconds = (double)
                    StreamsBenchmark.WARM_UP.plus(StreamsBenchmark.MEASURED).toSeconds();
            bench.exec(
                    bench.ffmpeg,
                    "-v error -re -stream_loop -1 -i",
                    feed,
                    "-t " + seconds,
                    "-map 0 -c copy -f tee",
                    cameras(IN));
            app.await("DISCONNECTED", StreamsBenchmark.STREAMS);
            long dropped = Pattern.compile("droppedPackets=(\\d+)")
                    .matcher(app.output())
                    .results()
                    .mapToLong(match -> Long.parseLong(match.group(1)))
                    .sum();
            Bench.row(
                    "Packets dropped of " + StreamsBenchmark.STREAMS + " SRT publishers of 2 Mbit/s on one port",
                    Long.toString(dropped),
                    "",
                    "",
                    Bench.verdict("none", dropped == 0));
        }
        long whole = StreamsBenchmark.wholeStreams(bench);
        Bench.row(
                "Those with every frame in their playlist",
                Long.toString(whole),
                "",
                "",
                Bench.verdict("all", whole == StreamsBenchmark.STREAMS));
    }

    /** Each connection sends a few frames, which begin an exchange. The caller is in this JVM too, so its leaks would count. */
    static void churn(Bench bench) throws Exception {
        Path clip = bench.folder.resolve("blink.ts");
        bench.exec(bench.ffmpeg, "-v error -i", bench.input(1), "-t 0.4 -s 160x90 -c:v libx264 -c:a copy", clip);
        Semaphore ended = new Semaphore(0);
        RouteBuilder.addRoutes(
                bench.context,
                builder -> builder.from("srt:127.0.0.1:" + IN + "?mode=listener&reconnectGrace=0s&latency=20")
                        .to("srt:127.0.0.1:" + OUT + "?mode=listener&latency=20&maxConnections=1")
                        .process(exchange -> ended.release()));
        byte[] bytes = Files.readAllBytes(clip);
        connect(bytes, ended);
        List<Long> before = SoakBenchmark.counts();
        double memory = SoakBenchmark.memory();
        connect(bytes, ended);
        SoakBenchmark.compare(before, memory, CONNECTIONS + " more SRT connections");
    }

    private static void connect(byte[] clip, Semaphore ended) throws Exception {
        SrtTarget target = new SrtTarget(
                SrtTarget.Mode.CALLER, new InetSocketAddress(InetAddress.getLoopbackAddress(), IN), 0, true, true);
        for (int batch = 0; batch < CONNECTIONS / 20; batch++) {
            try (Resources links = new Resources()) {
                for (int i = 0; i < 20; i++) {
                    links.own(target.dial(new SocketOptions(Map.of(), null, "cam" + batch + "-" + i), () -> false))
                            .send(clip, 0, clip.length);
                }

                Thread.sleep(300);
            }
            if (!ended.tryAcquire(20, 30, TimeUnit.SECONDS)) {
                throw new IllegalStateException("not every connection became an exchange");
            }
        }
        // libsrt frees a closed socket within seconds, and Camel its idle threads.
        Thread.sleep(15_000);
    }
}
