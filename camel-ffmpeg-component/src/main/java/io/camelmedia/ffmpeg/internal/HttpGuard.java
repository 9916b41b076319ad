package io.camelmedia.ffmpeg.internal;

import io.camelmedia.ffmpeg.internal.http.BodyPolicy;
import io.camelmedia.ffmpeg.internal.http.Connections;
import io.camelmedia.ffmpeg.internal.http.HttpLimits;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.camel.CamelContext;
import org.apache.camel.Endpoint;
import org.apache.camel.ExtendedStartupListener;
import org.apache.camel.Ordered;
import org.apache.camel.component.platform.http.vertx.VertxPlatformHttpRouter;
import org.apache.camel.component.platform.http.vertx.VertxPlatformHttpServer;
import org.apache.camel.spi.StreamCachingStrategy;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Puts {@link Connections} in front of {@code platform-http:} on Vert.x, which by itself bounds nothing and reads every
 * body into memory before a route can refuse it. Nothing may load this class unless Vert.x is there.
 */
public final class HttpGuard {
    private static final Logger LOG = LoggerFactory.getLogger(HttpGuard.class);
    private static final String KEY = HttpGuard.class.getName();

    /** Vert.x makes room for this much of a body before any of it has come. */
    private static final int PREALLOCATED = 64 << 10;

    private final CamelContext context;
    private final VertxPlatformHttpRouter router;
    private final Connections connections;
    private final Set<Endpoint> serving = ConcurrentHashMap.newKeySet();

    private final boolean own;
    private final boolean screened;

    /** Whose server it is. */
    public enum Owner {
        /** Another application's, where the bodies of other routes are left alone. */
        HOST,
        /** The app's. */
        APP,
        /** The app's, with a handler that asks for a token and refuses bodies by itself. */
        APP_WITH_TOKEN
    }

    private HttpGuard(CamelContext context, VertxPlatformHttpRouter router, Owner owner) {
        this.context = context;
        this.router = router;
        own = owner != Owner.HOST;
        screened = owner == Owner.APP_WITH_TOKEN;
        connections = new Connections(HttpLimits.of(context.getPropertiesComponent()::resolveProperty));
        connections.watch(router, this::policy);
        router.putMetadata(KEY, this);
    }

    /** Guards a server of the app's own. It is called before the server listens, and {@link #listening} after. */
    public static HttpGuard own(CamelContext context, VertxPlatformHttpRouter router, Owner owner) {
        return new HttpGuard(context, router, owner);
    }

    /** Guards the servers that can lead to an endpoint of {@code ffmpeg:serve}, for as long as they run. */
    public static void mount(Endpoint serve) throws Exception {
        guardAll(serve);
        serve.getCamelContext().addStartupListener(new LateServers(serve));
    }

    /** Camel may put off a server's start until the producers have started. It then uses a listener of the lowest order. */
    private record LateServers(Endpoint serve) implements ExtendedStartupListener, Ordered {
        @Override
        public void onCamelContextStarted(CamelContext context, boolean alreadyStarted) {
            guardAll(serve);
        }

        @Override
        public void onCamelContextFullyStarted(CamelContext context, boolean alreadyStarted) {
            guardAll(serve);
        }

        @Override
        public int getOrder() {
            return LOWEST;
        }
    }

    private static synchronized void guardAll(Endpoint serve) {
        CamelContext context = serve.getCamelContext();
        for (VertxPlatformHttpRouter router : context.getRegistry().findByType(VertxPlatformHttpRouter.class)) {
            HttpGuard guard = router.getMetadata(KEY);
            if (guard == null) {
                guard = new HttpGuard(context, router, Owner.HOST);
                guard.listening();
            }
            guard.serving.add(serve);
        }
    }

    /** Bounds the server's connections. One that Camel has not started, as in Quarkus, has settings of its own for that. */
    public void listening() {
        VertxPlatformHttpServer server = router.getServer();
        if (server != null && !connections.guard(router.vertx(), server.getPort())) {
            LOG.warn("The connections to port {} cannot be bounded; put a proxy in front of it", server.getPort());
        }
    }

    private BodyPolicy policy(RoutingContext request) {
        String path = request.normalizedPath();
        List<HttpRoute> routes = context.getRoutes().stream()
                .filter(HttpRoute::listens)
                .map(route -> new HttpRoute(route, serving))
                .filter(route -> route.matches(request.request().method().name(), path))
                .toList();
        if (routes.isEmpty() || !(own || routes.stream().anyMatch(HttpRoute::serves))) {
            return BodyPolicy.UNCOUNTED;
        }
        // Of routes that overlap, the one with the longest path is meant.
        int longest = routes.stream().mapToInt(HttpRoute::depth).max().orElseThrow();
        List<HttpRoute> takers = routes.stream()
                .filter(route -> route.depth() == longest && route.takesBodies())
                .toList();
        if (screened || hasCloserHandler(path, longest)) {
            return own ? buffered(request.request()) : BodyPolicy.UNCOUNTED;
        }
        if (takers.isEmpty()) {
            return BodyPolicy.FORBIDDEN;
        }
        if (!own && takers.stream().noneMatch(HttpRoute::serves)) {
            return BodyPolicy.UNCOUNTED;
        }
        return takers.stream().allMatch(HttpRoute::streams) && !isForm(request.request())
                ? streamed()
                : buffered(request.request());
    }

    /** Returns whether something that is no Camel route has a longer part of the path. */
    private boolean hasCloserHandler(String path, int depth) {
        return router.getRoutes().stream()
                .map(io.vertx.ext.web.Route::getPath)
                .anyMatch(other -> other != null && HttpRoute.depth(other) > depth && HttpRoute.begins(path, other));
    }

    private static boolean isForm(HttpServerRequest request) {
        return Objects.toString(request.getHeader("Content-Type"), "")
                .toLowerCase(Locale.ROOT)
                .contains("application/x-www-form-urlencoded");
    }

    private BodyPolicy streamed() {
        StreamCachingStrategy caching = context.getStreamCachingStrategy();
        return received -> caching.isSpoolEnabled() && caching.shouldSpoolCache(received) ? 0 : received;
    }

    private static BodyPolicy buffered(HttpServerRequest request) {
        String length = Objects.toString(request.getHeader("Content-Length"), "");
        long first = length.matches("\\d{1,18}") ? Math.min(Long.parseLong(length), PREALLOCATED) : 0;
        return received -> Math.max(first, received);
    }
}
