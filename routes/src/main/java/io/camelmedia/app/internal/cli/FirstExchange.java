package io.camelmedia.app.internal.cli;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.camel.BatchConsumer;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.Route;
import org.apache.camel.spi.CamelEvent;
import org.apache.camel.support.EventNotifierSupport;
import org.apache.camel.support.RoutePolicySupport;
import org.apache.camel.support.service.ServiceHelper;

/** Waits for the outcome of the first route's first exchange, or for Camel to stop by itself. */
final class FirstExchange extends EventNotifierSupport {
    private final AtomicReference<String> exchangeId = new AtomicReference<>();
    private final CountDownLatch over = new CountDownLatch(1);
    private volatile boolean succeeded;

    /** Watches the context, and if asked its first exchange. */
    void watch(CamelContext context, boolean once) {
        succeeded = !once;
        AtomicBoolean chosen = new AtomicBoolean(!once);
        context.addRoutePolicyFactory((owner, routeId, definition) -> chosen.getAndSet(true) ? null : new OnlyOne());
        context.getManagementStrategy().addEventNotifier(this);
    }

    /** Keeps a polling consumer from taking a second file, whose job the exit would cancel. */
    private final class OnlyOne extends RoutePolicySupport {
        @Override
        public void onStart(Route route) {
            if (route.getConsumer() instanceof BatchConsumer batches) {
                batches.setMaxMessagesPerPoll(1);
            }
            if (route.getConsumer() instanceof org.apache.camel.component.file.GenericFileConsumer<?> files) {
                // Sort first, so that the one file is the one that the route would take first.
                files.setEagerLimitMaxMessagesPerPoll(false);
            }
        }

        @Override
        public void onExchangeBegin(Route route, Exchange exchange) {
            if (exchangeId.compareAndSet(null, exchange.getExchangeId())
                    && route.getConsumer() instanceof BatchConsumer batches) {
                ServiceHelper.suspendService(batches);
            }
        }
    }

    @Override
    public void notify(CamelEvent event) {
        if (event instanceof CamelEvent.CamelContextStoppedEvent) {
            over.countDown();
        }
        boolean ended =
                event instanceof CamelEvent.ExchangeCompletedEvent || event instanceof CamelEvent.ExchangeFailedEvent;
        if (ended
                && ((CamelEvent.ExchangeEvent) event)
                        .getExchange()
                        .getExchangeId()
                        .equals(exchangeId.get())) {
            Exception failure = ((CamelEvent.ExchangeEvent) event).getExchange().getException();
            if (failure != null) {
                Console.report(failure);
            }
            succeeded = event instanceof CamelEvent.ExchangeCompletedEvent;
            over.countDown();
        }
    }

    /** Returns whether it succeeded. */
    boolean await() throws InterruptedException {
        over.await();
        return succeeded;
    }
}
