package io.camelmedia.ffmpeg.internal.operation.serve;

import io.camelmedia.ffmpeg.internal.HttpGuard;
import io.camelmedia.ffmpeg.internal.Jobs;
import io.camelmedia.ffmpeg.internal.operation.Operation;
import io.camelmedia.ffmpeg.internal.operation.OperationContext;
import io.camelmedia.ffmpeg.internal.operation.OperationType;
import io.camelmedia.ffmpeg.internal.operation.OptionSet;
import io.camelmedia.ffmpeg.internal.operation.Options;
import io.camelmedia.ffmpeg.internal.operation.recording.RecordingOptions;
import io.camelmedia.ffmpeg.internal.recordings.RangeServer;
import io.camelmedia.ffmpeg.internal.sink.PassCacheControl;
import io.camelmedia.internal.base.files.LocalFolders;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.catalog.Catalog;
import io.camelmedia.internal.output.origin.FolderStore;
import io.camelmedia.internal.output.origin.Origin;
import io.camelmedia.internal.output.origin.OriginRequest;
import io.camelmedia.internal.output.origin.OriginServer;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Supplier;
import org.apache.camel.AsyncCallback;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.Producer;
import org.apache.camel.support.DefaultAsyncProducer;
import org.jspecify.annotations.Nullable;

/** {@code ffmpeg:serve}: answers an HTTP request from the origin or a folder. */
public final class ServeOperation implements Operation {
    private static final OptionSet OPTIONS = OptionSet.of("allowOrigin", "namePattern", "nameReplacement")
            .shared(
                    "directory",
                    "The folder to serve, which holds either packaged streams or recordings. By default ffmpeg:origin is served.")
            .shared(
                    "zone",
                    "The time zone, such as Europe/Paris, of a start or an end that has no offset in a request for a recording.");
    public static final OperationType TYPE = new OperationType("serve", OPTIONS, ServeOperation::new);

    /** The request header by which {@link VertxRequestQueue} says that the request has had its wait. */
    static final String WAITED = "X-Camel-Media-Waited";

    private static final String VERTX_ROUTER = "org.apache.camel.component.platform.http.vertx.VertxPlatformHttpRouter";

    private final Jobs jobs;
    private final Supplier<Origin> origin;
    private final @Nullable FolderStore folder;
    private final @Nullable RangeServer ranges;
    private final String allowOrigin;
    private final Set<String> queued = ConcurrentHashMap.newKeySet();
    private final Resources queues = new Resources();

    ServeOperation(OperationContext context) {
        Options options = context.options();
        jobs = context.jobs();
        origin = context.component().origin();
        folder = options.parse(
                "directory", (name, any) -> new FolderStore(LocalFolders.of(name, options.required(name, "streams"))));
        ranges = folder == null
                ? null
                : new RangeServer(
                        new Catalog(folder.root()),
                        RecordingOptions.names(options),
                        RecordingOptions.zone(options),
                        jobs.limits());
        allowOrigin = options.text("allowOrigin");
        if (!allowOrigin.matches("\\*|https?://[\\w.:\\[\\]-]+")) {
            throw Values.invalid("allowOrigin", allowOrigin, "write * or one origin, such as https://example.com");
        }
    }

    private OriginServer server() {
        return new OriginServer(folder != null ? folder : origin.get(), allowOrigin);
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
                queues.close();
                queued.clear();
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
        OriginServer.Response response =
                recordings != null && Set.of("GET", "HEAD").contains(request.method()) && recordings.serves(request)
                        ? jobs.run(exchange, "a recording", job -> recordings.answer(request, server().headers(), job))
                        : server().answer(request);
        Message message = exchange.getMessage();
        boolean waited = onVertx(message) && message.getHeader(WAITED) != null;
        // The request's headers would be sent back.
        message.getHeaders().clear();
        // Camel would split a text at its commas.
        response.headers()
                .forEach((name, value) -> message.setHeader(name, value.contains(",") ? List.of(value) : value));
        message.setHeader(Exchange.HTTP_RESPONSE_CODE, response.status());

        message.setBody(response.body());
        if (waited && response.body() instanceof ByteBuffer bytes) {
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
            if (onVertx(message) && queued.add(mount)) {
                VertxRequestQueue.install(exchange.getContext(), mount, this::server, queues);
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
