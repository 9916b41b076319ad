package io.camelmedia.app.internal.control;

import io.netty.buffer.Unpooled;
import io.vertx.core.buffer.Buffer;
import io.vertx.ext.web.Router;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The console's files, which hold no data and need no token. */
final class ConsoleFiles {
    private static final String POLICY =
            "default-src 'self'; img-src 'self' blob: data:; media-src 'self' blob:; worker-src blob:; frame-ancestors 'none'; form-action 'none'";
    private static final Map<String, String> TYPES =
            Map.of("html", "text/html", "css", "text/css", "js", "text/javascript");

    /** Clients share these, so that those who never read their answers do not hold a copy each. */
    private static final Map<String, ByteBuffer> LOADED = new ConcurrentHashMap<>();

    private ConsoleFiles() {}

    @SuppressWarnings("deprecation") // Vert.x 4 has no other way to send a buffer without copying it
    static void install(Router router) {
        router.getWithRegex("/(?:console/([a-z]+\\.(?:js|css)))?").order(-10).handler(request -> {
            String file = Objects.requireNonNullElse(request.pathParam("param0"), "index.html");
            Optional<ByteBuffer> content = Optional.ofNullable(LOADED.computeIfAbsent(file, ConsoleFiles::load));
            content.ifPresentOrElse(
                    bytes -> request.response()
                            .putHeader(
                                    "Content-Type",
                                    TYPES.get(file.substring(file.indexOf('.') + 1)) + "; charset=utf-8")
                            .putHeader("Content-Security-Policy", POLICY)
                            .putHeader("Cache-Control", "no-cache")
                            .end(Buffer.buffer(Unpooled.wrappedBuffer(bytes))),
                    request::next);
        });
    }

    private static @Nullable ByteBuffer load(String file) {
        return read(file.equals("hls.js")
                        ? "/META-INF/resources/webjars/hls.js/1.4.12/dist/hls.min.js"
                        : "/console/" + file)
                .map(bytes -> ByteBuffer.allocateDirect(bytes.length).put(bytes).flip())
                .orElse(null);
    }

    static Optional<byte[]> read(String resource) {
        try (InputStream bytes = ConsoleFiles.class.getResourceAsStream(resource)) {
            return bytes == null ? Optional.empty() : Optional.of(bytes.readAllBytes());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
