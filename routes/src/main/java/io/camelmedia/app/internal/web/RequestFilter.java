package io.camelmedia.app.internal.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.camelmedia.ffmpeg.internal.http.Transfer;
import io.camelmedia.internal.base.text.Digests;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.security.MessageDigest;
import java.util.List;
import java.util.Objects;
import java.util.UUID;

/** Sees every request before Camel does. It drops Camel's headers, and without the token lets none into the API or have a body. */
public final class RequestFilter {
    public static final int LARGEST_BODY = 256 << 10;

    /** On any path around this class, a request lacks the mark and is refused. */
    private static final String MARK = "X-Camel-Media-Admitted";

    private static final int FIRST = -100;

    private final String mark = UUID.randomUUID().toString();
    private final byte[] tokenDigest;
    private volatile boolean open;

    /** Takes the token's {@link Digests digest}. */
    public RequestFilter(String tokenDigest) {
        this.tokenDigest = tokenDigest.getBytes(UTF_8);
    }

    public void install(Router router) {
        router.route().order(FIRST).handler(this::admit);
        router.errorHandler(400, RequestFilter::unreadable);
        router.errorHandler(404, request -> Problem.missing("path").send(request));
        router.errorHandler(405, request -> new Problem(405, null, "That path has no such method").send(request));
        router.errorHandler(413, request -> tooLarge().send(request));
        router.errorHandler(
                500,
                request -> Problem.of(
                                Objects.requireNonNullElse(request.failure(), new IllegalStateException("no cause")),
                                "")
                        .send(request));
    }

    /** Lets requests in. Until then, each is told that the server is starting. */
    public void open() {
        open = true;
    }

    static void unreadable(RoutingContext request) {
        new Problem(400, null, "The request cannot be read").send(request);
    }

    private static Problem tooLarge() {
        return new Problem(
                413,
                null,
                "A body may have " + (LARGEST_BODY >> 10) + " KB; send files to " + Api.ROOT + "/jobs/upload");
    }

    private void admit(RoutingContext context) {
        HttpServerRequest request = context.request();
        List.copyOf(request.headers().names()).stream()
                .filter(name -> name.matches("(?i)(x-|org\\.apache\\.)?camel.*"))
                .forEach(request.headers()::remove);
        context.response().putHeader("X-Content-Type-Options", "nosniff").putHeader("Referrer-Policy", "no-referrer");
        String path = context.normalizedPath();
        if (!open) {
            refuse(context, starting());
            return;
        }
        if (path.startsWith("/api") || path.startsWith("/metrics")) {
            if (!hasToken(request)) {
                context.response().putHeader("WWW-Authenticate", "Bearer");
                refuse(context, new Problem(401, null, "Send the token, as Authorization: Bearer TOKEN"));
                return;
            }
            Transfer.of(context).trust();
            context.response().putHeader("Cache-Control", "no-store");
            // Whatever a client calls its body, it is not to be taken for a form.
            request.headers().set("Content-Type", "application/json; charset=utf-8");
            mark(request);
        } else if (Transfer.of(context).forbidBody()) {
            boolean reads =
                    List.of("GET", "HEAD", "OPTIONS").contains(request.method().name());
            context.response().putHeader("Allow", "GET, HEAD, OPTIONS");
            refuse(context, new Problem(reads ? 413 : 405, null, "Only a request to " + Api.ROOT + " may have a body"));
            return;
        } else if (context.get(MARK) != null) {
            mark(request);
        }
        context.next();
    }

    private boolean hasToken(HttpServerRequest request) {
        String given = Objects.toString(request.getHeader("Authorization"), "");
        return given.regionMatches(true, 0, "Bearer ", 0, 7)
                && MessageDigest.isEqual(
                        tokenDigest, Digests.of(given.substring(7).strip()).getBytes(UTF_8));
    }

    private static void refuse(RoutingContext context, Problem problem) {
        Transfer.of(context).dropBody();
        problem.send(context);
    }

    private static Problem starting() {
        return new Problem(503, null, "The server is still starting");
    }

    private void mark(HttpServerRequest request) {
        request.headers().set(MARK, mark);
    }

    /** Sends a request that has proved itself in another way on to another path. */
    public void forward(RoutingContext context, String path) {
        context.put(MARK, true).reroute(path);
    }

    public boolean admitted(HttpServerRequest request) {
        return mark.equals(request.getHeader(MARK));
    }

    void requireAdmitted(HttpServerRequest request) {
        if (!admitted(request)) {
            throw starting();
        }
    }
}
