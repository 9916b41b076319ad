package io.camelmedia.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;

/** Viewers of one 2 Mbit/s stream at the origin, who wait for each segment or part of both tracks and then fetch it. */
final class ViewersBenchmark {
    private static final int PORT = Bench.PORTS.hls();
    private static final Duration MEASURED = Duration.ofSeconds(40);
    private static final String FOLDER = "/live/feed/";

    private final boolean parts;
    private final AtomicLong errors = new AtomicLong();
    private final AtomicLong requests = new AtomicLong();
    private final AtomicLong behind = new AtomicLong();

    private ViewersBenchmark(boolean parts) {
        this.parts = parts;
    }

    static void run(Bench bench) throws Exception {
        try (Child app = bench.app("""
                - from:
                    uri: ffmpeg:source?url=%s&loop=true
                    steps:
                      - to: ffmpeg:package?lowLatency=true&sink=ffmpeg:origin&stateFolder=%s
                - from:
                    uri: platform-http:/live?matchOnUriPrefix=true
                    steps:
                      - to: ffmpeg:serve
                """.formatted(bench.feed(), bench.out), "-p http.port=" + PORT)) {
            app.await("is live", 1);
            Thread.sleep(5_000);
            new ViewersBenchmark(false).watch(500);
            new ViewersBenchmark(true).watch(500);
        }
    }

    private void watch(int viewers) throws Exception {
        List<String> tracks;
        try (Connection connection = new Connection()) {
            tracks = Pattern.compile("(\\w+/[\\w-]+/)playlist.m3u8")
                    .matcher(connection.text(FOLDER + "master.m3u8"))
                    .results()
                    .map(match -> FOLDER + match.group(1))
                    .toList();
        }
        long end = System.nanoTime() + MEASURED.toNanos();
        List<Thread> threads = new ArrayList<>();
        for (int i = 0; i < viewers * tracks.size(); i++) {
            String track = tracks.get(i % tracks.size());
            threads.add(new Thread(null, () -> follow(track, end), "viewer", 256 << 10));
            threads.get(i).start();
        }
        for (Thread thread : threads) {
            thread.join();
        }
        Bench.row(
                String.format(
                        Locale.ROOT,
                        "Errors of %d viewers of %s, in %d requests; the furthest fell %d of them behind",
                        viewers,
                        parts ? "parts" : "whole segments",
                        requests.get(),
                        behind.get()),
                errors.toString(),
                "",
                "",
                Bench.verdict("none", errors.get() == 0));
    }

    private void follow(String track, long end) {
        try (Connection connection = new Connection()) {
            // A segment's name ends in its media sequence number plus one.
            long next = number(newest(connection.text(track + "playlist.m3u8")));
            while (System.nanoTime() < end) {
                String newest =
                        newest(connection.text(track + "playlist.m3u8" + (parts ? "" : "?_HLS_msn=" + (next - 1))));
                behind.accumulateAndGet(number(newest) - next, Math::max);
                // All that is new, as hls.js does. The newest part is the hinted one, which waits.
                for (; next <= number(newest); next++) {
                    connection.skip(track + newest.substring(0, newest.indexOf('-') + 1)
                            + (parts
                                    ? "p" + next
                                    : Long.toString(100_000 + next).substring(1)) + ".m4s");
                }
            }
        } catch (IOException | RuntimeException e) {
            if (errors.getAndIncrement() == 0) {
                System.err.println("The first error of a viewer: " + e);
            }
        }
    }

    private String newest(String playlist) {
        int end = playlist.lastIndexOf(parts ? ".m4s\"" : ".m4s\n") + ".m4s".length();
        return playlist.substring(playlist.lastIndexOf(parts ? '"' : '\n', end - 1) + 1, end);
    }

    private static long number(String name) {
        return Long.parseLong(
                name.substring(name.lastIndexOf('-') + 1, name.lastIndexOf('.')).replace("p", ""));
    }

    /** HTTP by hand, since the viewers share the cores with the server and a full client would take most of them. */
    private final class Connection implements AutoCloseable {
        private static final int TIMEOUT_MILLIS = 10_000;
        private final Socket socket = new Socket(InetAddress.getLoopbackAddress(), PORT);
        private final InputStream in = new BufferedInputStream(socket.getInputStream());
        private final byte[] scratch = new byte[32 << 10];

        Connection() throws IOException {
            socket.setSoTimeout(TIMEOUT_MILLIS);
        }

        String text(String path) throws IOException {
            return new String(in.readNBytes(ask(path)), UTF_8);
        }

        void skip(String path) throws IOException {
            for (int left = ask(path); left > 0; left -= scratch.length) {
                if (in.readNBytes(scratch, 0, Math.min(left, scratch.length)) == 0) {
                    throw new EOFException(path);
                }
            }
        }

        /** Returns the length of the body that follows. */
        private int ask(String path) throws IOException {
            requests.incrementAndGet();
            socket.getOutputStream().write(("GET " + path + " HTTP/1.1\r\nHost: 127.0.0.1\r\n\r\n").getBytes(UTF_8));
            String status = line();
            if (!status.startsWith("http/1.1 200")) {
                throw new IOException(path + ": " + status);
            }
            int length = -1;
            for (String header = line(); !header.isEmpty(); header = line()) {
                length = header.startsWith("content-length:")
                        ? Integer.parseInt(header.substring(header.indexOf(' ') + 1))
                        : length;
            }
            return length;
        }

        private String line() throws IOException {
            StringBuilder line = new StringBuilder();
            for (int next = in.read(); next >= 0 && next != '\n'; next = in.read()) {
                line.append((char) next);
            }
            return line.toString().strip().toLowerCase(Locale.ROOT);
        }

        @Override
        public void close() throws IOException {
            socket.close();
        }
    }
}
