package io.camelmedia.ffmpeg.internal.operation.serve;

import io.camelmedia.ffmpeg.FfmpegEndpoint;
import io.camelmedia.ffmpeg.internal.HttpGuard;
import io.camelmedia.ffmpeg.internal.operation.Operation;
import io.camelmedia.ffmpeg.internal.recordings.RangeServer;
import io.camelmedia.ffmpeg.internal.sink.PassCacheControl;
import io.camelmedia.internal.base.files.LocalFolders;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.catalog.Catalog;
import io.camelmedia.internal.output.origin.FolderStore;
import io.camelmedia.internal.output.origin.OriginRequest;
import io.camelmedia.internal.output.origin.OriginServer;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ForkJoinPool;
import org.apache.camel.AsyncCallback;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.Producer;
import org.apache.camel.support.DefaultAsyncProducer;
import org.jspecify.annotations.Nullable;

/** {@code ffmpeg:serve}: answers an HTTP request from the origin or a folder. */
public final class ServeOperation implements Operation {
    /** The request header by which {@link VertxRequestQueue} says that the request has had its wait. */
    static final String WAITED = "X-Camel-Media-Waited";

    private static final String VERTX_ROUTER = "org.apache.camel.component.platform.http.vertx.VertxPlatformHttpRouter";

    private final FfmpegEndpoint endpoint;
    private final @Nullable FolderStore folder;
    private final @Nullable RangeServer ranges;
    private final String allowOrigin;
    private final Set<String> gated = ConcurrentHashMap.newKeySet();
    private final Resources gates = new Resources();

    public ServeOperation(FfmpegEndpoint endpoint) {
        this.endpoint = endpoint;
        String directory = endpoint.getLiveOptions().getDirectory();
        folder = directory == null
                ? null
                : new FolderStore(LocalFolders.of("directory", endpoint.required(directory, "directory", "streams")));
        ranges = folder == null
                ? null
                : new RangeServer(
                        new Catalog(folder.root()),
                        endpoint.getRecording().toNames(),
                        endpoint.getRecording().toZone(),
                        endpoint.jobs().limits());
        allowOrigin = endpoint.getLiveOptions().getAllowOrigin();
        if (!allowOrigin.matches("\\*|https?://[\\w.:\\[\\]-]+")) {
            throw Values.invalid("allowOrigin", allowOrigin, "write * or one origin, such as https://example.com");
        }
    }

    private OriginServer server() {
        return new OriginServer(
                folder != null ? folder : endpoint.getComponent().origin(), allowOrigin);
    }

    @Override
    public Producer toProducer(Endpoint of) {
        return new DefaultAsyncProducer(of) {
            @Override
            @SuppressWarnings("FutureReturnValueIgnored") // a failure goes into the exchange
            public boolean process(Exchange exchange, AsyncCallback callback) {
                CompletableFuture<Boolean> ready = exchange.getMessage().getHeader(WAITED) == null
                        ? server().ready(request(exchange))
                        : CompletableFuture.completedFuture(true);
                if (ready.isDone()) {
                    answer(exchange, callback, true);
                    return true;
                }
                // Not on the thread that publishes. Given the pool itself, a small machine starts a thread each time.
                ready.whenCompleteAsync(
                        (met, failure) -> answer(exchange, callback, false),
                        task -> ForkJoinPool.commonPool().execute(task));
                return false;
            }

            @Override
            protected void doStart() throws Exception {
                if (of.getCamelContext().getClassResolver().resolveClass(VERTX_ROUTER) != null) {
                    HttpGuard.mount(of);
                }
            }

            @Override
            protected void doStop() {
                gates.close();
                gated.clear();
            }
        };
    }

    private void answer(Exchange exchange, AsyncCallback callback, boolean atOnce) {
        try {
            process(exchange);
        } catch (RuntimeException e) {
            exchange.setException(e);
        }
        callback.done(atOnce);
    }

    @Override
    public void process(Exchange exchange) {
        OriginRequest request = request(exchange);
        RangeServer recordings = ranges;
        OriginServer.Response response = recordings != null
                        && Set.of("GET", "HEAD").contains(request.method())
                        && recordings.serves(request)
                ? endpoint.jobs()
                        .run(exchange, "a recording", job -> recordings.answer(request, server().headers(), job))
                : server().answer(request);
        Message message = exchange.getMessage();
        boolean pastGate = onVertx(message) && message.getHeader(WAITED) != null;
        // The request's headers would be sent back.
        message.getHeaders().clear();
        // Camel would split a text at its commas.
        response.headers()
                .forEach((name, value) -> message.setHeader(name, value.contains(",") ? List.of(value) : value));
        message.setHeader(Exchange.HTTP_RESPONSE_CODE, response.status());

        message.setBody(response.body());
        if (pastGate && response.body() instanceof ByteBuffer bytes) {
            VertxRequestQueue.reply(message, bytes);
        }
        PassCacheControl.allow(exchange.getFromEndpoint(), exchange);
    }

    private OriginRequest request(Exchange exchange) {
        Message message = exchange.getMessage();
        String path = Objects.toString(message.getHeader(Exchange.HTTP_PATH), "");
        Endpoint from = exchange.getFromEndpoint();
        if (from != null && from.getEndpointUri().startsWith("platform-http:")) {
            // Its path header is the whole path.
            String mount = from.getEndpointBaseUri()
                    .replaceFirst("^platform-http:/*", "/")
                    .replaceFirst("[/*]*$", "/");
            path = path.startsWith(mount) ? path.substring(mount.length()) : path;
            if (onVertx(message) && gated.add(mount)) {
                VertxRequestQueue.install(exchange.getContext(), mount, this::server, gates);
            }
        }
        return new OriginRequest(
                Objects.toString(message.getHeader(Exchange.HTTP_METHOD), "GET"),
                path,
                message.getHeader(Exchange.HTTP_QUERY, String.class),
                message.getHeader("Range", String.class));
    }

    private static boolean onVertx(Message message) {
        return message.getClass().getName().contains(".vertx.");
    }
}
