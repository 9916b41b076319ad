package io.camelmedia.ndi.internal;

import io.camelmedia.ffmpeg.internal.transport.ClientConsumer;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.ndi.internal.runtime.Search;
import java.util.Map;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;
import org.apache.camel.support.DefaultConsumer;

/** {@code from: ndi:discover}: one exchange for each source that appears, moves or goes. */
public final class DiscoveryConsumer extends DefaultConsumer {
    private final Search search;
    private final Resources running = new Resources();

    public DiscoveryConsumer(Endpoint endpoint, Processor processor, Search search) {
        super(endpoint, processor);
        this.search = search;
    }

    @Override
    protected void doStart() throws Exception {
        super.doStart();
        running.own(new Discovery(getEndpoint().getCamelContext(), search, (event, inventory) -> {
            Exchange exchange = createExchange(false);
            exchange.getMessage().setBody(event);
            exchange.getMessage()
                    .getHeaders()
                    .putAll(Map.of(
                            Headers.SOURCE,
                            event.source().name(),
                            Headers.ADDRESS,
                            event.source().address(),
                            Headers.INVENTORY,
                            inventory));
            ClientConsumer.process(this, exchange);
        }));
    }

    @Override
    protected void doStop() throws Exception {
        running.close();
        super.doStop();
    }
}
