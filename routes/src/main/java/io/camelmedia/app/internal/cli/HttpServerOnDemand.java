package io.camelmedia.app.internal.cli;

import io.camelmedia.app.internal.web.GuardedServer;
import io.camelmedia.internal.base.text.Values;
import org.apache.camel.CamelContext;
import org.apache.camel.Component;
import org.apache.camel.component.platform.http.vertx.VertxPlatformHttpServerConfiguration;
import org.apache.camel.support.LifecycleStrategySupport;

/** Starts an HTTP server once a route uses {@code platform-http:}. It is on loopback unless {@code http.host} says otherwise. */
final class HttpServerOnDemand extends LifecycleStrategySupport {
    private final CamelContext context;

    HttpServerOnDemand(CamelContext context) {
        this.context = context;
    }

    @Override
    public void onComponentAdd(String name, Component component) {
        if (!name.equals("platform-http")) {
            return;
        }
        VertxPlatformHttpServerConfiguration configuration = new VertxPlatformHttpServerConfiguration();
        configuration.setBindHost(
                context.getPropertiesComponent().resolveProperty("http.host").orElse("127.0.0.1"));
        String port = context.getPropertiesComponent()
                .resolveProperty("http.port")
                .orElse("8080")
                .strip();
        if (!port.matches("\\d{1,5}")) {
            throw Values.invalid("http.port", port, "write a port's number");
        }
        configuration.setBindPort(Values.inRange("http.port", Integer.parseInt(port), 0, 65_535));
        try {
            context.addService(new GuardedServer(configuration, null));
        } catch (Exception e) {
            throw new UsageException(e);
        }
    }
}
