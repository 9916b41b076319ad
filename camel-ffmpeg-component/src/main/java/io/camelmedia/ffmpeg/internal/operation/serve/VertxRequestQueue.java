package io.camelmedia.ffmpeg.internal.operation.serve;

import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.output.origin.OriginRequest;
import io.camelmedia.internal.output.origin.OriginServer;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.apache.camel.CamelContext;
import org.apache.camel.Message;

/**
 * Makes requests wait in front of {@code platform-http:} on Vert.x, which runs each exchange to its end on one of twenty
 * worker threads, whatever the route does. Nothing may load this class unless Vert.x is there.
 */
final class VertxRequestQueue {
    private static final String LENGTH = "X-Camel-Media-Length";

    private VertxRequestQueue() {}

    /** Holds the requests below a path until the server is ready for them, for as long as the resources are open. */
    static void install(CamelContext context, String mount, Supplier<OriginServer> server, Resources until) {
        for (io.vertx.ext.web.Router router : context.getRegistry().findByType(io.vertx.ext.web.Router.class)) {
            io.vertx.ext.web.Route route =
                    router.route().order(-1).handler(request -> hold(request, mount, server.get()));
            until.own(route::remove);
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // it never fails
    private static void hold(io.vertx.ext.web.RoutingContext request, String mount, OriginServer server) {
        String path = request.normalizedPath();
        if (!path.startsWith(mount) || !request.request().method().name().equals("GET")) {
            request.next();
            return;
        }
        request.request().headers().set(ServeOperation.WAITED, "true");
        request.addHeadersEndHandler(nothing -> stateLength(request.response()));
        CompletableFuture<Boolean> ready = server.ready(new OriginRequest(
                "GET", path.substring(mount.length()), request.request().query(), null));
        if (ready.isDone()) {
            request.next();
            return;
        }
        // Camel reads the request to its end, and would wait for ever if that had passed.
        request.request().pause();
        io.vertx.core.Context loop = request.vertx().getOrCreateContext();
        ready.thenRun(() -> loop.runOnContext(nothing -> {
            if (!request.response().closed()) {
                request.request().resume();
                request.next();
            }
        }));
    }

    /** Makes the bytes a body that Camel does not copy. It would send that in chunks, so the queue is told the length. */
    @SuppressWarnings("deprecation") // Vert.x 4 has no other way
    static void reply(Message message, ByteBuffer bytes) {
        message.setHeader(LENGTH, bytes.remaining());
        message.setBody(io.vertx.core.buffer.Buffer.buffer(io.netty.buffer.Unpooled.wrappedBuffer(bytes)));
    }

    private static void stateLength(io.vertx.core.http.HttpServerResponse response) {
        String length = response.headers().get(LENGTH);
        response.headers().remove(LENGTH);
        if (length != null && !response.headers().contains("Content-Encoding")) {
            response.headers().remove("Transfer-Encoding").set("Content-Length", length);
        }
    }
}
