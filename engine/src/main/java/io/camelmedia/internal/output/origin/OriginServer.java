package io.camelmedia.internal.output.origin;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.camelmedia.internal.output.sink.LiveEdge;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Answers requests for the files in a store: CORS, ranges (RFC 9110, 14) and the blocking requests of low-latency HLS.
 *
 * @param allowOrigin which web pages may read the answers
 */
public record OriginServer(FileStore store, String allowOrigin) {
    private static final Pattern RANGE = Pattern.compile("bytes=(\\d{0,18})-(\\d{0,18})");
    private static final String METHODS = "GET, HEAD, OPTIONS";
    /** A blocking request is given up after this many target durations. */
    private static final long WAIT_TARGETS = 3;
    /** Larger content is streamed. */
    private static final int LARGEST_BUFFER = 4 << 20;

    /** A mapped file takes no heap however many viewers ask for it at once, but Windows could not delete it. */
    private static final boolean MAPS = File.separatorChar == '/';

    private static final int SMALLEST_MAPPED = 64 << 10;
    private static final Duration FIRST_SEGMENT = Duration.ofSeconds(8);

    /** The body is a {@link ByteBuffer}, or a stream that its reader closes. */
    public record Response(int status, Map<String, String> headers, Object body) {}

    /** Completes when the request should be answered. */
    public CompletableFuture<Boolean> ready(OriginRequest request) {
        String path = request.file().orElse(null);
        if (!(store instanceof Origin origin) || path == null) {
            return CompletableFuture.completedFuture(true);
        }
        FileStore.Item item = origin.find(path).orElse(null);
        if (item == null) {
            // Players give up on a 404, so a manifest that is about to exist is waited for too.
            Optional<Duration> wait = origin.promise(path)
                    .map(OriginServer::longestWait)
                    .or(() -> Optional.of(FIRST_SEGMENT)
                            .filter(time -> path.matches(".*\\.(m3u8|mpd)") && origin.expects(path)));
            return wait.map(time -> origin.await(path, any -> true, time))
                    .orElse(CompletableFuture.completedFuture(true));
        }
        LiveEdge edge = item.edge();
        long sequence = request.sequence();
        long part = request.part();
        if (edge == null || sequence < 0 || badDirectives(request, edge)) {
            return CompletableFuture.completedFuture(true);
        }
        return origin.await(path, now -> now.edge() == null || now.edge().has(sequence, part), longestWait(edge));
    }

    private static Duration longestWait(LiveEdge edge) {
        return Duration.ofSeconds(WAIT_TARGETS * edge.targetDuration());
    }

    private static boolean badDirectives(OriginRequest request, LiveEdge edge) {
        return request.sequence() == OriginRequest.MALFORMED
                || request.part() == OriginRequest.MALFORMED
                || (request.part() >= 0 && request.sequence() < 0)
                || (!edge.ended() && request.sequence() > edge.sequence() + 1);
    }

    /** Returns the headers that every answer has. */
    public Map<String, String> headers() {
        Map<String, String> headers = new LinkedHashMap<>();
        headers.put("Access-Control-Allow-Origin", allowOrigin);
        headers.put("Access-Control-Expose-Headers", "Content-Length, Content-Range, Date");
        return headers;
    }

    /** Answers with what there is now. */
    public Response answer(OriginRequest request) {
        Map<String, String> headers = headers();
        if (!Set.of("GET", "HEAD").contains(request.method())) {
            headers.putAll(Map.of(
                    "Allow",
                    METHODS,
                    "Access-Control-Allow-Methods",
                    METHODS,
                    "Access-Control-Allow-Headers",
                    "Range, Authorization, *",
                    "Access-Control-Max-Age",
                    "86400"));
            return request.method().equals("OPTIONS")
                    ? new Response(204, headers, ByteBuffer.allocate(0))
                    : refusal(405, "Only " + METHODS + " are answered", headers);
        }
        FileStore.Item item = request.file().flatMap(store::find).orElse(null);
        if (item == null) {
            return refusal(404, "There is no such stream or file", headers);
        }
        LiveEdge edge = item.edge();
        if (edge != null && badDirectives(request, edge)) {
            return refusal(400, "_HLS_msn and _HLS_part must name a segment that is at most two ahead", headers);
        }
        if (edge != null && request.sequence() >= 0 && !edge.has(request.sequence(), request.part())) {
            return refusal(503, "The stream has not come that far", headers);
        }
        headers.put("Content-Type", item.contentType());
        // The answer to a blocking reload has a URL of its own.
        headers.put(
                "Cache-Control",
                edge != null && request.sequence() >= 0
                        ? "public, max-age=" + 2 * WAIT_TARGETS * edge.targetDuration()
                        : item.cacheControl());
        headers.put("Accept-Ranges", "bytes");
        try {
            return content(item, request, headers);
        } catch (IOException e) {
            // It has expired meanwhile.
            return refusal(404, "There is no such stream or file", headers);
        }
    }

    private static Response content(FileStore.Item item, OriginRequest request, Map<String, String> headers)
            throws IOException {
        ByteBuffer bytes = item.bytes();
        if (bytes == null && MAPS && item.size() > SMALLEST_MAPPED && item.size() <= LARGEST_BUFFER) {
            try (FileChannel file = FileChannel.open(Objects.requireNonNull(item.file()))) {
                bytes = file.map(FileChannel.MapMode.READ_ONLY, 0, file.size());
            }
        } else if (bytes == null && item.size() <= LARGEST_BUFFER) {
            // Read in one go, since a manifest may be replaced at any moment.
            bytes = ByteBuffer.wrap(Files.readAllBytes(Objects.requireNonNull(item.file())));
        }
        long size = bytes == null ? item.size() : bytes.remaining();
        long from = 0;
        long to = size;
        Matcher range = RANGE.matcher(Objects.toString(request.range(), ""));
        boolean partial = range.matches() && !(range.group(1) + range.group(2)).isEmpty();
        if (partial) {
            from = range.group(1).isEmpty()
                    ? Math.max(0, size - Long.parseLong(range.group(2)))
                    : Long.parseLong(range.group(1));
            to = range.group(1).isEmpty() || range.group(2).isEmpty()
                    ? size
                    : Math.min(size, Long.parseLong(range.group(2)) + 1);
            if (from >= to) {
                headers.put("Content-Range", "bytes */" + size);
                return refusal(416, "The file has " + size + " bytes", headers);
            }
            headers.put("Content-Range", "bytes " + from + "-" + (to - 1) + "/" + size);
        }
        return new Response(
                partial ? 206 : 200,
                headers,
                bytes != null
                        ? bytes.slice((int) from, (int) (to - from))
                        : FileSlice.open(Objects.requireNonNull(item.file()), from, to));
    }

    public static Response refusal(int status, String why, Map<String, String> headers) {
        headers.putAll(Map.of("Content-Type", "text/plain; charset=utf-8", "Cache-Control", "no-store"));
        return new Response(status, headers, ByteBuffer.wrap((why + "\n").getBytes(UTF_8)));
    }
}
