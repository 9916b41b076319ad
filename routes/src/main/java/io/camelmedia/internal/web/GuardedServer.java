package io.camelmedia.internal.web;

import io.camelmedia.ffmpeg.internal.HttpGuard;
import io.vertx.ext.web.Router;
import java.util.function.Consumer;
import org.apache.camel.component.platform.http.vertx.VertxPlatformHttpRouter;
import org.apache.camel.component.platform.http.vertx.VertxPlatformHttpServer;
import org.apache.camel.component.platform.http.vertx.VertxPlatformHttpServerConfiguration;

/** Camel's HTTP server, with bounds on what its clients may hold. Every command that listens for HTTP uses it. */
public final class GuardedServer extends VertxPlatformHttpServer {
    private final Consumer<Router> first;

    /** Takes what adds the handlers that must be there for the very first request. */
    public GuardedServer(VertxPlatformHttpServerConfiguration configuration, Consumer<Router> first) {
        super(configuration);
        this.first = first;
    }

    @Override
    protected void startServer() throws Exception {
        VertxPlatformHttpRouter router = VertxPlatformHttpRouter.lookup(
                getCamelContext(), VertxPlatformHttpRouter.getRouterNameFromPort(getConfigurationPort()));
        HttpGuard guard = HttpGuard.own(getCamelContext(), router);
        first.accept(router);
        super.startServer();
        guard.listening();
    }
}
