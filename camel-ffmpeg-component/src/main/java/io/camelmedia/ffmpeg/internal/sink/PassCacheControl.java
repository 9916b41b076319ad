package io.camelmedia.ffmpeg.internal.sink;

import java.util.Objects;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.spi.HeaderFilterStrategy;
import org.apache.camel.spi.HeaderFilterStrategyAware;
import org.jspecify.annotations.Nullable;

/** Camel's HTTP components drop Cache-Control from what they send. This lets it through for our exchanges alone. */
public record PassCacheControl(HeaderFilterStrategy others) implements HeaderFilterStrategy {
    private static final String OURS = "CamelMediaCacheControl";
    private static final String PROBE = "X-Camel-Media-Filtered";

    /** Makes an endpoint pass the header of this exchange, if it filters headers at all. */
    public static void allow(@Nullable Endpoint endpoint, Exchange exchange) {
        exchange.setProperty(OURS, true);
        if (endpoint instanceof HeaderFilterStrategyAware filtering && lacks(filtering, exchange)) {
            install(filtering, exchange);
        }
    }

    /** An endpoint may wrap its filter anew each time that it is asked, so ours is known by what it does. */
    private static boolean lacks(HeaderFilterStrategyAware endpoint, Exchange exchange) {
        HeaderFilterStrategy present = endpoint.getHeaderFilterStrategy();
        return present != null && !present.applyFilterToCamelHeaders(PROBE, "", exchange);
    }

    private static synchronized void install(HeaderFilterStrategyAware endpoint, Exchange exchange) {
        if (lacks(endpoint, exchange)) {
            endpoint.setHeaderFilterStrategy(
                    new PassCacheControl(Objects.requireNonNull(endpoint.getHeaderFilterStrategy())));
        }
    }

    @Override
    public boolean applyFilterToCamelHeaders(String name, @Nullable Object value, Exchange exchange) {
        boolean ours = name.equalsIgnoreCase(StoreHeaders.CACHE_CONTROL) && exchange.getProperty(OURS) != null;
        return name.equals(PROBE) || (!ours && others.applyFilterToCamelHeaders(name, value, exchange));
    }

    @Override
    public boolean applyFilterToExternalHeaders(String name, @Nullable Object value, Exchange exchange) {
        return others.applyFilterToExternalHeaders(name, value, exchange);
    }
}
