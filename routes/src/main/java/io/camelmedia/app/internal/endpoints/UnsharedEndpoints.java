package io.camelmedia.app.internal.endpoints;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.apache.camel.CamelContext;
import org.apache.camel.Component;
import org.apache.camel.Endpoint;
import org.apache.camel.RuntimeCamelException;

/** Makes endpoints that nobody else has. The context would give back whichever it has with that URI, whatever its options. */
public final class UnsharedEndpoints {
    private UnsharedEndpoints() {}

    public static Endpoint endpoint(CamelContext context, String uri, Map<String, Object> options) {
        try {
            Component component = Objects.requireNonNull(context.getComponent(uri.substring(0, uri.indexOf(':'))));
            return Objects.requireNonNull(component.createEndpoint(uri, new HashMap<>(options)));
        } catch (Exception e) {
            throw RuntimeCamelException.wrapRuntimeCamelException(e);
        }
    }
}
