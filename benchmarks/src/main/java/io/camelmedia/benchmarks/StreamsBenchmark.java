package io.camelmedia.benchmarks;

import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.recordings.Recordings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Fifty UDP feeds of 2 Mbit/s to live HLS in a folder, or to recordings: one JVM against fifty FFmpeg processes. */
final class StreamsBenchmark {
    static final int STREAMS = 50;
    static final Duration WARM_UP = Duration.ofSeconds(60);
    static final Duration MEASURED = Duration.ofSeconds(30);
    private static final int FIRST_PORT = 22_000;

    private StreamsBenchmark() {}

    private record Load(double cpu, double megabytes) {}

    static void run(Bench bench) throws Exception {
        Path feed = bench.feed();
        Load ours = ours(bench, feed, "ffmpeg:package?formats=hls&window=event&sink=file:OUT");
        long whole = wholeStreams(bench);
        Load peers = peers(
                bench,
                feed,
                "-f hls -hls_segment_type fmp4 -hls_time 2 -hls_playlist_type event -hls_flags program_date_time+temp_file",
                "index.m3u8");
        Bench.row(
                "Streams of 2 Mbit/s with every frame in their playlist, of " + STREAMS,
                Long.toString(whole),
                "",
                "",
                Bench.verdict("all", whole == STREAMS));
        Bench.ratio(
                "Their memory, against " + STREAMS + " FFmpeg processes", ours.megabytes, peers.megabytes, "MB", 1.0);
        Bench.ratio("Their CPU in " + MEASURED.toSeconds() + " s, against the same", ours.cpu, peers.cpu, "s", 1.0);
    }

    static void record(Bench bench) throws Exception {
        Path feed = bench.feed();
        Load ours = ours(bench, feed, "ffmpeg:record?directory=OUT");
        long whole = Recordings.in(bench.out).streams().stream()
                .filter(stream ->
                        stream.durationSeconds() > WARM_UP.plus(MEASURED).toSeconds() - 3)
                .count();
        Load peers = peers(
                bench,
                feed,
                "-f segment -segment_time 60 -segment_format_options movflags=empty_moov+default_base_moof:frag_duration=500000:flush_packets=1",
                "%d.mp4");
        Bench.row(
                "Streams that are recorded to within 3 s of all, of " + STREAMS,
                Long.toString(whole),
                "",
                "",
                Bench.verdict("all", whole == STREAMS));
        Bench.ratio(
                "Their CPU in " + MEASURED.toSeconds() + " s, against " + STREAMS + " FFmpeg processes",
                ours.cpu,
                peers.cpu,
                "s",
                1.0);
    }

    private static Load peers(Bench bench, Path feed, String output, String file) throws Exception {
        bench.emptyOut();
        try (Resources running = new Resources()) {
            List<Child> programs = new ArrayList<>();
            for (int port = FIRST_PORT; port < FIRST_PORT + STREAMS; port++) {
                programs.add(running.own(bench.start(
                        bench.ffmpeg,
                        "-v error -i udp://127.0.0.1:" + port,
                        "-c copy -bsf:a aac_adtstoasc " + output,
                        Files.createDirectory(bench.out.resolve("" + port)).resolve(file))));
                Bench.awaitPort(port);
            }
            return measure(bench, feed, programs);
        }
    }

    private static String each(String template, String separator) {
        return IntStream.range(FIRST_PORT, FIRST_PORT + STREAMS)
                .mapToObj(template::formatted)
                .collect(Collectors.joining(separator));
    }

    private static Load measure(Bench bench, Path feed, List<Child> receivers) throws Exception {
        try (Child sender = bench.start(
                bench.ffmpeg,
                "-v error -re -stream_loop -1 -i",
                feed,
                "-map 0 -c copy -f tee",
                each("[f=mpegts]udp://127.0.0.1:%d?pkt_size=1316", "|"))) {
            Child.cpuDuring(WARM_UP, List.of(sender));
            return new Load(
                    Child.cpuDuring(MEASURED, receivers),
                    receivers.stream().mapToDouble(Child::megabytes).sum());
        }
    }

    /** Counts the streams whose playlists have no break, nearly reach the end of the run, and hold each frame of their time. */
    static long wholeStreams(Bench bench) throws Exception {
        long whole = 0;
        try (Stream<Path> files = Files.walk(bench.out)) {
            for (Path playlist :
                    files.filter(file -> file.endsWith("video-1/playlist.m3u8")).toList()) {
                // The sender was stopped somewhere in the last two segments.
                String text = Files.readString(playlist).replaceFirst("(?s)#EXTINF(?:(?!#EXTINF).)*#EXTINF[^#]*$", "");
                double seconds = Pattern.compile("#EXTINF:([\\d.]+)")
                        .matcher(text)
                        .results()
                        .mapToDouble(match -> Double.parseDouble(match.group(1)))
                        .sum();
                Path ended = Files.writeString(playlist.resolveSibling("ended.m3u8"), text + "#EXT-X-ENDLIST\n");
                long frames = bench.exec(bench.ffmpeg, "-v error -i", ended, "-c copy -f framecrc -")
                        .lines()
                        .filter(line -> line.startsWith("0,"))
                        .count();
                // Each segment is one GOP of fifty frames.
                whole += !text.contains("DISCONTINUITY\n")
                                && seconds > WARM_UP.plus(MEASURED).toSeconds() - 10
                                && frames == 50L * (text.split("#EXTINF", -1).length - 1)
                        ? 1
                        : 0;
            }
        }
        return whole;
    }

    private static Load ours(Bench bench, Path feed, String terminal) throws Exception {
        bench.emptyOut();
        String routes = each(
                "- from: { uri: 'ffmpeg:source?url=udp://127.0.0.1:%d&name=%<d', steps: [ to: 'TERMINAL' ] }\n", "");
        try (Child app = bench.app(routes.replace("TERMINAL", terminal).replace("OUT", bench.out.toString()))) {
            Bench.awaitPort(FIRST_PORT + STREAMS - 1);
            return measure(bench, feed, List.of(app));
        }
    }
}
