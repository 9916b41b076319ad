package io.camelmedia.ffmpeg.internal.sink;

import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.spi.CamelEvent;
import org.apache.camel.support.EventNotifierSupport;
import org.apache.camel.support.service.ServiceHelper;

/** Makes each store in a {@code direct:} sink's route behave as it would as the sink itself. */
final class StoreWatcher extends EventNotifierSupport {
    private static final String UNDER_WAY = "CamelMediaDelivery";

    static synchronized void install(CamelContext context) {
        if (context.getManagementStrategy().getEventNotifiers().stream().noneMatch(StoreWatcher.class::isInstance)) {
            StoreWatcher watcher = new StoreWatcher();
            ServiceHelper.startService(watcher);
            context.getManagementStrategy().addEventNotifier(watcher);
        }
    }

    @Override
    public void notify(CamelEvent event) {
        if (event instanceof CamelEvent.ExchangeSendingEvent sending) {
            Exchange exchange = sending.getExchange();
            if (Boolean.TRUE.equals(exchange.getProperty(Delivery.MARK)) && Delivery.isStore(sending.getEndpoint())) {
                exchange.setProperty(UNDER_WAY, new Delivery(sending.getEndpoint(), exchange));
            }
        } else if (event instanceof CamelEvent.ExchangeSentEvent sent
                && sent.getExchange().removeProperty(UNDER_WAY) instanceof Delivery delivery) {
            delivery.finish(sent.getExchange());
        }
    }
}
