package io.camelmedia.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.camelmedia.internal.av.Natives;
import io.camelmedia.peers.MediaMtx;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.util.FileUtil;
import org.bytedeco.javacpp.Loader;
import org.jspecify.annotations.Nullable;

/** What the benchmarks share: a folder, inputs, a Camel context, the peers, and the table. */
final class Bench implements AutoCloseable {
    static final int ROUNDS = Integer.parseInt(System.getenv().getOrDefault("ROUNDS", "3"));
    /** Where a server listens, whether it is ours or MediaMTX. */
    static final MediaMtx.Ports PORTS = new MediaMtx.Ports(21_554, 21_800, 21_935, 21_890, 21_980);

    final Path folder = Files.createTempDirectory("camel-media-bench");
    /** Emptied before every timed run. */
    final Path out = folder.resolve("out");

    final CamelContext context = new DefaultCamelContext();
    /** The program in the same jar as our libraries. */
    final String ffmpeg;

    private final ProducerTemplate template;
    private int routes;

    Bench() throws IOException {
        Natives.load();
        ffmpeg = Loader.load(org.bytedeco.ffmpeg.ffmpeg.class);
        context.start();
        template = context.createProducerTemplate();
    }

    /** Returns the landscape clip looped to 30 s as 8-bit 6 Mbit/s H.264 with keyframes every 2 s, so many times over. */
    Path input(int copies) throws Exception {
        Path once = folder.resolve("input-1.mp4");
        if (!Files.exists(once)) {
            exec(
                    ffmpeg,
                    "-v error -stream_loop 2 -i",
                    Path.of(System.getenv("MEDIA_CORPUS"), "bench_landscape_1080p25.mp4"),
                    "-map 0:v -map 0:a -t 30 -vf setpts=N/25/TB -c:v libx264 -preset veryfast -pix_fmt yuv420p -b:v 6M -maxrate 7M -bufsize 12M -g 50 -sc_threshold 0",
                    "-c:a aac -ar 48000 -b:a 128k -write_tmcd 0",
                    once);
        }
        Path file = folder.resolve("input-" + copies + ".mp4");
        if (!Files.exists(file)) {
            exec(ffmpeg, "-v error -stream_loop " + (copies - 1), "-i", once, "-c copy", file);
        }
        return file;
    }

    /** Starts a route through these endpoints, and returns a function that runs it. */
    Function<Object, Object> route(String... steps) throws Exception {
        String uri = "direct:route" + ++routes;
        RouteBuilder.addRoutes(context, builder -> builder.from(uri).to(steps));
        return body -> template.requestBody(uri, body);
    }

    /** Text is split at spaces, and paths are not. */
    ProcessBuilder command(Object... arguments) {
        ProcessBuilder command = new ProcessBuilder(Arrays.stream(arguments)
                .flatMap(argument -> argument instanceof Path || argument.equals(ffmpeg)
                        ? Stream.of(argument.toString())
                        : Arrays.stream(argument.toString().strip().split(" +")))
                .toList());
        command.environment()
                .put(
                        "JAVA_OPTS",
                        "-Xmx128m -Xms32m -XX:+UseSerialGC -XX:TrimNativeHeapInterval=10000 -Djava.io.tmpdir="
                                + folder);
        return command.redirectErrorStream(true);
    }

    String exec(Object... arguments) throws Exception {
        Process process = command(arguments).start();
        process.getOutputStream().close();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        if (process.waitFor() != 0) {
            throw new IllegalStateException(Arrays.toString(arguments) + " failed: " + output);
        }
        return output;
    }

    /** Returns 30 s of 720p at a constant 2 Mbit/s with keyframes every 2 s, as an encoder would send it. */
    Path feed() throws Exception {
        Path file = folder.resolve("feed.mp4");
        if (!Files.exists(file)) {
            exec(
                    ffmpeg,
                    "-v error -i",
                    input(1),
                    "-s 1280x720 -c:v libx264 -preset veryfast -b:v 1872k -maxrate 1872k -bufsize 1872k -g 50 -sc_threshold 0 -c:a copy",
                    file);
        }
        return file;
    }

    /** Starts a program that runs until it is closed. */
    Child start(Object... arguments) throws IOException {
        return new Child(command(arguments), Files.createTempFile(folder, "child", ".log"));
    }

    /** Waits until something listens on a TCP or UDP port. */
    static void awaitPort(int port) throws IOException, InterruptedException {
        Pattern listening = Pattern.compile(":%04X 0+:0000 0[A7] ".formatted(port));
        for (int tries = 0; tries < 2_000; tries++) {
            for (String table : List.of("tcp", "tcp6", "udp", "udp6")) {
                Path file = Path.of("/proc/self/net", table);
                if (Files.exists(file)
                        && listening.matcher(Files.readString(file)).find()) {
                    return;
                }
            }
            Thread.sleep(50);
        }
        throw new IllegalStateException("nothing listens on port " + port);
    }

    /** Starts the app on these routes. */
    Child app(String routes, Object... options) throws IOException {
        Path file = Files.writeString(Files.createTempFile(folder, "routes", ".yaml"), routes);
        return start(Stream.concat(Stream.of("./camel-media run", file), Stream.of(options))
                .toArray());
    }

    /** Says so in the table if it is absent. */
    static boolean hasMediaMtx(String figures) {
        boolean installed = Files.isExecutable(Path.of(MediaMtx.PROGRAM));
        if (!installed) {
            row(figures, "not measured", "MediaMTX is absent; with micromamba, this installs it", "", "");
        }
        return installed;
    }

    /** Starts MediaMTX with low-latency HLS like ours: seven segments of 2 s, in parts of 200 ms. */
    Child mediaMtx() throws IOException {
        return start(Path.of(MediaMtx.PROGRAM), MediaMtx.settings(folder, PORTS, "hlsSegmentDuration: 2s"));
    }

    void emptyOut() throws IOException {
        FileUtil.removeDir(out.toFile());
        Files.createDirectories(out);
    }

    /** Runs the contenders in turn, round after round, so that a drifting machine affects all alike. Returns medians. */
    List<Cost> race(int warmUps, int rounds, Cost.Work... contenders) throws Exception {
        List<List<Cost>> costs = Stream.<List<Cost>>generate(ArrayList::new)
                .limit(contenders.length)
                .toList();
        for (int round = -warmUps; round < rounds; round++) {
            for (int i = 0; i < contenders.length; i++) {
                emptyOut();
                Cost cost = Cost.of(contenders[i]);
                if (round >= 0) {
                    costs.get(i).add(cost);
                }
            }
        }
        return costs.stream().map(Cost::median).toList();
    }

    /** Prints a ratio, against the most that it may be if there is a target. */
    static void ratio(String figure, double ours, double peers, String unit, @Nullable Double most) {
        String format = unit.equals("s") ? "%.2f %s" : "%.0f %s";
        row(
                figure,
                String.format(Locale.ROOT, format, ours, unit),
                String.format(Locale.ROOT, format, peers, unit),
                String.format(Locale.ROOT, "%.3f", ours / peers),
                most == null ? "" : verdict("at most " + most, ours / peers <= most));
    }

    static String verdict(String target, boolean met) {
        return target + (met ? ": met" : ": MISSED");
    }

    static void row(String... cells) {
        System.out.println("| " + String.join(" | ", cells) + " |");
    }

    @Override
    public void close() {
        context.stop();
        FileUtil.removeDir(folder.toFile());
    }
}
