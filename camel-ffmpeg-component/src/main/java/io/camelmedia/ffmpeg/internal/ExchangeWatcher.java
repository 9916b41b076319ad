package io.camelmedia.ffmpeg.internal;

import io.camelmedia.ffmpeg.internal.sink.EndpointSink;
import java.util.List;
import java.util.Objects;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.NonManagedService;
import org.apache.camel.component.file.GenericFileOnCompletion;
import org.apache.camel.spi.CamelEvent;
import org.apache.camel.spi.EventNotifier;
import org.apache.camel.spi.Synchronization;
import org.apache.camel.support.EventNotifierSupport;
import org.apache.camel.support.service.ServiceHelper;

/** Prepares the end of each exchange at its beginning, since a stop may end it before it reaches a media step. */
public final class ExchangeWatcher extends EventNotifierSupport implements NonManagedService {
    /** The property of an exchange that a job sends for its own ends: a report, an event or a task. */
    public static final String OF_A_JOB = "CamelMediaOfAJob";

    private final RouteStops stops;
    private final ParentLeases leases = new ParentLeases();
    private final Warnings warnings = new Warnings("A stop may move good files to moveFailed");

    private ExchangeWatcher(RouteStops stops) {
        this.stops = stops;
        // Camel makes an event for every step of every route unless all notifiers ignore it.
        setIgnoreExchangeSendingEvents(true);
        setIgnoreExchangeSentEvents(true);
        setIgnoreStepEvents(true);
    }

    public static void install(CamelContext context, RouteStops stops) {
        List<EventNotifier> present = context.getManagementStrategy().getEventNotifiers();
        if (present.stream().noneMatch(ExchangeWatcher.class::isInstance)) {
            ExchangeWatcher watcher = new ExchangeWatcher(stops);
            context.getCamelContextExtension().addContextPlugin(ParentLeases.class, watcher.leases);
            ServiceHelper.startService(watcher);
            context.getManagementStrategy().addEventNotifier(watcher);
        }
    }

    @Override
    public boolean isEnabled(CamelEvent event) {
        return event instanceof CamelEvent.ExchangeCreatedEvent
                || event instanceof CamelEvent.ExchangeCompletedEvent
                || event instanceof CamelEvent.ExchangeFailedEvent;
    }

    @Override
    public void notify(CamelEvent event) {
        Exchange exchange = ((CamelEvent.ExchangeEvent) event).getExchange();
        if (event instanceof CamelEvent.ExchangeCreatedEvent) {
            prepare(exchange);
        } else {
            leases.ended(exchange);
        }
    }

    private void prepare(Exchange exchange) {
        if (exchange.getProperty(Exchange.FILE_EXCHANGE_FILE) != null && exchange.getUnitOfWork() == null) {
            Objects.requireNonNullElse(
                            exchange.getExchangeExtension().handoverCompletions(), List.<Synchronization>of())
                    .forEach(ending -> exchange.getExchangeExtension().addOnCompletion(returning(ending, exchange)));
        }
        CopyLease.adopt(exchange);
        if ((exchange.getProperty(OF_A_JOB) != null || exchange.getProperty(EndpointSink.FILE) != null)
                && countsMessages(exchange.getContext())) {
            // An exchange that is marked so sends no event when it is done.
            Completions.lastOfItsOwn(
                    exchange, done -> done.getExchangeExtension().setNotifyEvent(true));
        } else {
            leases.begun(exchange);
        }
    }

    private Synchronization returning(Synchronization ending, Exchange exchange) {
        try {
            return ending instanceof GenericFileOnCompletion<?> file
                    ? new FileRestorer<>(file, exchange, stops::cutOff)
                    : ending;
        } catch (ReflectiveOperationException | RuntimeException e) {
            warnings.accept("this version of Camel ends a file's exchange in another way (" + e + ")");
            return ending;
        }
    }

    /** {@code durationMaxMessages} counts every exchange that ends, and would take a job's segments for the route's messages. */
    private static boolean countsMessages(CamelContext context) {
        return context.getManagementStrategy().getEventNotifiers().stream()
                .anyMatch(notifier -> notifier.getClass().getSimpleName().equals("MainDurationEventNotifier"));
    }
}
