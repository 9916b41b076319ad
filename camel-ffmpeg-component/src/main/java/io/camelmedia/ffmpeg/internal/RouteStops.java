package io.camelmedia.ffmpeg.internal;

import io.camelmedia.internal.base.text.Causes;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.Route;
import org.apache.camel.spi.ShutdownPrepared;
import org.apache.camel.spi.UnitOfWork;
import org.apache.camel.support.LifecycleStrategySupport;
import org.apache.camel.support.service.ServiceSupport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Notices that a route is being stopped, and that the time for that has run out. Camel tells a producer only after the route's
 * exchanges have drained, which a live stream never does; a service of the route itself is told at once.
 */
public final class RouteStops extends LifecycleStrategySupport {
    private static final Logger LOG = LoggerFactory.getLogger(RouteStops.class);
    private static final long UNWIND_NANOS = TimeUnit.SECONDS.toNanos(2);

    private final Map<String, Notice> notices = new ConcurrentHashMap<>();

    private static final class Notice extends ServiceSupport implements ShutdownPrepared {
        volatile long stoppedAt = Long.MIN_VALUE;
        volatile long timedOutAt = Long.MIN_VALUE;
        private final Object unwinding = new Object();
        private int exchanges;

        @Override
        public void prepareShutdown(boolean suspendOnly, boolean forced) {
            if (!suspendOnly) {
                stoppedAt = System.currentTimeMillis();
                if (forced) {
                    timedOutAt = stoppedAt;
                    awaitExchanges();
                }
            }
        }

        @Override
        protected void doStop() {
            timedOutAt = System.currentTimeMillis();
        }

        void count(int change) {
            synchronized (unwinding) {
                exchanges += change;
                unwinding.notifyAll();
            }
        }

        /** The process may exit next, so cancelled jobs get a moment to give their inputs back. */
        private void awaitExchanges() {
            long deadline = System.nanoTime() + UNWIND_NANOS;
            synchronized (unwinding) {
                try {
                    while (exchanges > 0 && deadline - System.nanoTime() > 0) {
                        TimeUnit.NANOSECONDS.timedWait(unwinding, deadline - System.nanoTime());
                    }
                } catch (InterruptedException e) {
                    Thread.currentThread().interrupt();
                }
            }
        }
    }

    public void watch(CamelContext context) {
        if (!context.getLifecycleStrategies().contains(this)) {
            context.addLifecycleStrategy(this);
        }
        onRoutesAdd(context.getRoutes());
        ExchangeWatcher.install(context, this);
    }

    /** Camel calls this each time that routes start. */
    @Override
    public synchronized void onRoutesAdd(Collection<Route> routes) {
        for (Route route : routes) {
            Notice notice = notices.computeIfAbsent(route.getRouteId(), id -> new Notice());
            notice.stoppedAt = Long.MIN_VALUE;
            notice.timedOutAt = Long.MIN_VALUE;
            route.addService(notice);
        }
    }

    @Override
    public void onRoutesRemove(Collection<Route> routes) {
        routes.forEach(route -> notices.remove(route.getRouteId()));
    }

    /** Returns a test for whether the exchange's present route, or the one that it came from, is stopping. */
    public BooleanSupplier signalFor(Exchange exchange) {
        CamelContext context = exchange.getContext();
        List<Route> routes = routesOf(exchange);
        List<Notice> watched = noticesOf(routes);
        long created = exchange.getClock().getCreated();
        // An exchange made after the notice belongs to a route whose stop was called off. Some consumers wait for their
        // exchanges while they stop, before any notice is given.
        return () -> context.isStopping()
                || watched.stream().anyMatch(notice -> notice.stoppedAt >= created)
                || routes.stream().anyMatch(route -> ((ServiceSupport) route.getConsumer()).isStopping());
    }

    /** Returns a test for whether Camel has stopped waiting for the exchange. It does not wait for one that is in no route. */
    BooleanSupplier timeOutFor(Exchange exchange) {
        CamelContext context = exchange.getContext();
        List<Notice> watched = noticesOf(routesOf(exchange));
        long created = exchange.getClock().getCreated();
        return watched.isEmpty()
                ? signalFor(exchange)
                : () -> context.isStopped()
                        || context.getShutdownStrategy().isForceShutdown()
                        || watched.stream().anyMatch(notice -> notice.timedOutAt >= created);
    }

    /** Has a stop that times out wait a moment for the exchange to end. */
    void awaitAtTimeOut(Exchange exchange) {
        List<Notice> watched = noticesOf(routesOf(exchange));
        watched.forEach(notice -> notice.count(1));
        Completions.lastOfItsOwn(exchange, done -> watched.forEach(notice -> notice.count(-1)));
    }

    /**
     * Takes an exchange whose job a stop has cancelled past every error handler, as Camel does with others at the time-out. A
     * handler would mark its input as bad, or as done.
     */
    static void cut(Exchange exchange, String label) {
        if (!FileRestorer.giveBack(exchange)) {
            LOG.warn("{} was not finished when its route stopped, and its job was cancelled", label);
        }
        exchange.setRouteStop(true);
        exchange.getExchangeExtension().setRedeliveryExhausted(true);
    }

    /** Returns whether an exchange has failed because of a stop, and so says nothing of its input. */
    boolean cutOff(Exchange exchange) {
        Exception failure = exchange.getException();
        if (timeOutFor(exchange).getAsBoolean()) {
            return true;
        }
        return failure != null
                && signalFor(exchange).getAsBoolean()
                && Causes.chain(failure).stream()
                        .anyMatch(cause ->
                                cause instanceof RejectedExecutionException || cause instanceof InterruptedException);
    }

    private static List<Route> routesOf(Exchange exchange) {
        UnitOfWork work = exchange.getUnitOfWork();
        String from = exchange.getFromRouteId();
        return Stream.of(
                        work == null ? null : work.getRoute(),
                        from == null ? null : exchange.getContext().getRoute(from))
                .filter(Objects::nonNull)
                .filter(route -> route.getConsumer() instanceof ServiceSupport)
                .toList();
    }

    private List<Notice> noticesOf(List<Route> routes) {
        return routes.stream()
                .map(route -> notices.get(route.getRouteId()))
                .filter(Objects::nonNull)
                .toList();
    }
}
