package io.camelmedia.app.internal.web;

import io.camelmedia.ffmpeg.internal.HttpGuard;
import io.vertx.ext.web.Router;
import org.apache.camel.component.platform.http.vertx.VertxPlatformHttpRouter;
import org.apache.camel.component.platform.http.vertx.VertxPlatformHttpServer;
import org.apache.camel.component.platform.http.vertx.VertxPlatformHttpServerConfiguration;
import org.jspecify.annotations.Nullable;

/** Camel's HTTP server, with bounds on what its clients may hold. Every command that listens for HTTP uses it. */
public final class GuardedServer extends VertxPlatformHttpServer {
    private final @Nullable RequestFilter token;

    /** Takes what asks for the token, if there is one. */
    public GuardedServer(VertxPlatformHttpServerConfiguration configuration, @Nullable RequestFilter token) {
        super(configuration);
        this.token = token;
    }

    @Override
    protected void startServer() throws Exception {
        VertxPlatformHttpRouter router = VertxPlatformHttpRouter.lookup(
                getCamelContext(), VertxPlatformHttpRouter.getRouterNameFromPort(getConfigurationPort()));
        HttpGuard guard = HttpGuard.own(
                getCamelContext(), router, token == null ? HttpGuard.Owner.APP : HttpGuard.Owner.APP_WITH_TOKEN);
        if (token != null) {
            token.install(router);
        }
        super.startServer();
        guard.listening();
        // A path with a bad escape fails in Camel's outer router, which can be reached only through the running server.
        if (getServer().requestHandler() instanceof Router outer) {
            outer.errorHandler(400, RequestFilter::unreadable);
        }
    }
}
