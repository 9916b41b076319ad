package io.camelmedia.testing;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.camelmedia.internal.base.text.Names;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Serves a folder on loopback, with ranges, and stores what is PUT. It remembers the headers of each request. */
public final class FolderServer implements AutoCloseable {
    private final AtomicLong bytesSent = new AtomicLong();
    private volatile java.util.function.Consumer<String> before = request -> {};
    private final Path folder;
    private final HttpServer server;
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final Map<String, com.sun.net.httpserver.Headers> requests = new ConcurrentHashMap<>();

    public FolderServer(Path folder) throws IOException {
        this.folder = folder;
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.setExecutor(threads);
        handle("/", this::answer);
        server.start();
    }

    /** Answers the paths that begin so in another way. */
    public void handle(String path, com.sun.net.httpserver.HttpHandler handler) {
        server.createContext(path, request -> {
            try (request) {
                requests.put(
                        request.getRequestMethod() + " "
                                + request.getRequestURI().getPath(),
                        request.getRequestHeaders());
                handler.handle(request);
            }
        });
    }

    /** Runs before each usual answer, with the method and the path. It may wait. */
    public void beforeAnswer(java.util.function.Consumer<String> action) {
        before = action;
    }

    private void answer(HttpExchange request) throws IOException {
        before.accept(request.getRequestMethod() + " " + request.getRequestURI().getPath());
        Path file = folder.resolve(request.getRequestURI().getPath().substring(1));
        if (request.getRequestMethod().equals("PUT")) {
            store(file, request.getRequestBody().readAllBytes());
            request.sendResponseHeaders(201, -1);
        } else if (request.getRequestMethod().equals("DELETE")) {
            request.sendResponseHeaders(Files.deleteIfExists(file) ? 204 : 404, -1);
        } else if (Files.isRegularFile(file)) {
            send(request, file);
        } else {
            request.sendResponseHeaders(404, -1);
        }
    }

    /** Replaces a file whole, as an object store does: a killed worker's upload can land together with its successor's. */
    private static void store(Path file, byte[] body) throws IOException {
        Path partial = Files.createTempFile(Files.createDirectories(file.getParent()), ".", ".part");
        Files.move(Files.write(partial, body), file, StandardCopyOption.ATOMIC_MOVE);
    }

    public long bytesSent() {
        return bytesSent.get();
    }

    private void send(HttpExchange request, Path file) throws IOException {
        Matcher range = Pattern.compile("bytes=(\\d+)-(\\d*)")
                .matcher(String.valueOf(request.getRequestHeaders().getFirst("Range")));
        long size = Files.size(file);
        long from = range.matches() ? Long.parseLong(range.group(1)) : 0;
        long to = range.matches() && !range.group(2).isEmpty()
                ? Math.min(size, Long.parseLong(range.group(2)) + 1)
                : size;
        if (range.matches()) {
            request.getResponseHeaders().set("Content-Range", "bytes " + from + "-" + (to - 1) + "/" + size);
        }
        bytesSent.addAndGet(to - from);
        request.sendResponseHeaders(range.matches() ? 206 : 200, to - from);
        try (FileChannel channel = FileChannel.open(file)) {
            for (long position = from; position < to; ) {
                position += channel.transferTo(position, to - position, Channels.newChannel(request.getResponseBody()));
            }
        }
    }

    /** Returns the headers of the last request for each method and path, such as {@code GET /a.mp4}. */
    public Map<String, com.sun.net.httpserver.Headers> requests() {
        return requests;
    }

    public int port() {
        return server.getAddress().getPort();
    }

    public String url(String path) {
        return "http://127.0.0.1:" + port() + "/" + Names.encode(path);
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }
}
