package io.camelmedia.ndi.internal;

import io.camelmedia.ndi.internal.runtime.Search;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.support.DefaultProducer;
import org.jspecify.annotations.Nullable;

/** {@code to: ndi:discover}: makes the sources that have been seen since it started the body. */
public final class DiscoveryProducer extends DefaultProducer {
    private final Search search;
    private final Duration settling;
    private volatile @Nullable Discovery discovery;
    private volatile long settled;

    /** Takes how long after its start sources have to show themselves before it answers. */
    public DiscoveryProducer(Endpoint endpoint, Search search, Duration settling) {
        super(endpoint);
        this.search = search;
        this.settling = settling;
    }

    @Override
    protected void doStart() throws Exception {
        super.doStart();
        discovery = new Discovery(getEndpoint().getCamelContext(), search, (event, inventory) -> {});
        settled = System.nanoTime() + settling.toNanos();
    }

    @Override
    public void process(Exchange exchange) throws InterruptedException {
        TimeUnit.NANOSECONDS.sleep(settled - System.nanoTime());
        exchange.getMessage().setBody(Objects.requireNonNull(discovery).sources());
    }

    @Override
    protected void doStop() throws Exception {
        Optional.ofNullable(discovery).ifPresent(Discovery::close);
        super.doStop();
    }
}
