package io.camelmedia.app.internal.cli;

import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.builder.RouteBuilder;
import org.jspecify.annotations.Nullable;

/** The routes that serve the demo's page, its player and its stream, on loopback only. */
final class DemoSite extends RouteBuilder {
    private static final int USUAL_PORT = 8080;
    private static final Map<String, String> PAGES = Map.of(
            "/", "/demo/index.html",
            "/player.js", "/demo/player.js",
            "/hls.js", "/META-INF/resources/webjars/hls.js/1.4.12/dist/hls.min.js");

    private final int port;
    private final @Nullable Path folder;

    /** Takes the folder of the stream, or null if that is in the origin. */
    DemoSite(@Nullable Integer port, @Nullable Path folder) throws IOException {
        if (port != null && (port < 0 || port > 65_535)) {
            throw new UsageException("--port must be 0 to 65535");
        }
        this.port = choose(port);
        this.folder = folder;
    }

    private static int choose(@Nullable Integer wanted) throws IOException {
        try (ServerSocket probe =
                new ServerSocket(wanted == null ? USUAL_PORT : wanted, 1, InetAddress.getLoopbackAddress())) {
            return probe.getLocalPort();
        } catch (BindException e) {
            if (wanted != null) {
                throw new UsageException(
                        "Port " + wanted + " cannot be used (" + e.getMessage() + "); choose another with --port");
            }
            return choose(0);
        }
    }

    int port() {
        return port;
    }

    String origin() {
        return "http://127.0.0.1:" + port;
    }

    @Override
    public void configure() {
        from("platform-http:/stream?matchOnUriPrefix=true")
                .process(DemoSite::requireLocal)
                .to("ffmpeg:serve?allowOrigin=" + origin() + (folder == null ? "" : "&directory=RAW(" + folder + ")"));
        PAGES.forEach((path, resource) -> from("platform-http:" + path + "?httpMethodRestrict=GET")
                .removeHeaders("*")
                .setHeader(
                        Exchange.CONTENT_TYPE,
                        constant((path.equals("/") ? "text/html" : "text/javascript") + "; charset=utf-8"))
                .setBody(exchange -> DemoSite.class.getResourceAsStream(resource)));
    }

    /** A page elsewhere can point its own host name at loopback, and would then read the user's video. */
    private static void requireLocal(Exchange exchange) {
        Message message = exchange.getMessage();
        if (!String.valueOf(message.getHeader("Host")).matches("(127\\.0\\.0\\.1|localhost)(:\\d+)?")) {
            message.setHeaders(new HashMap<>(Map.of(Exchange.HTTP_RESPONSE_CODE, 403)));
            exchange.setRouteStop(true);
        }
    }
}
