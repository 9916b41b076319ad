package io.camelmedia.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.camelmedia.ffmpeg.internal.monitor.SourceMXBean;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.management.JMException;
import javax.management.JMX;
import javax.management.ObjectName;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.health.HealthCheck;
import org.apache.camel.model.RouteDefinition;
import org.awaitility.core.ThrowingRunnable;

/** A route that begins with a live source, as an operator sees it: its outcomes, its statistics and its health. */
public final class Live {
    static final Duration PATIENCE = Duration.ofSeconds(45);
    private static final AtomicInteger IDS = new AtomicInteger();
    private static final AtomicInteger PORTS = new AtomicInteger(new Random().nextInt(5_000));

    private final CamelContext context;
    private final String id = "live" + IDS.incrementAndGet();
    private final BlockingQueue<Object> outcomes = new LinkedBlockingQueue<>();

    /** Starts a route from the first endpoint through the others. */
    public Live(Rig rig, String from, String... steps) {
        this(rig, from, route -> Arrays.stream(steps).forEach(route::to));
    }

    public Live(Rig rig, String from, java.util.function.Consumer<RouteDefinition> steps) {
        context = rig.context();
        rig.routes(builder -> {
            builder.onException(Exception.class)
                    .handled(true)
                    .process(exchange -> outcomes.add(exchange.getProperty(Exchange.EXCEPTION_CAUGHT)));
            RouteDefinition route = builder.from(from).routeId(id);
            steps.accept(route);
            route.process(exchange -> outcomes.add(exchange.getMessage().getBody()));
        });
    }

    public static void until(ThrowingRunnable assertion) {
        await().atMost(PATIENCE)
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(40))
                .ignoreExceptionsInstanceOf(UncheckedIOException.class)
                .untilAsserted(assertion);
    }

    /** Returns an even port that is free, as is the next. It is below those that the system gives to outgoing connections. */
    public static int port() {
        while (true) {
            int port = 20_000 + 2 * (PORTS.incrementAndGet() % 5_000);
            if (!bound(port) && !bound(port + 1)) {
                return port;
            }
        }
    }

    /** Asks the system's tables, since a probe would be taken for a peer. */
    public static boolean bound(int port) {
        Pattern listening = Pattern.compile(":%04X 0+:0000 0[A7] ".formatted(port));
        return Stream.of("tcp", "tcp6", "udp", "udp6")
                .map(table -> Path.of("/proc/self/net", table))
                .filter(Files::exists)
                .anyMatch(table -> listening.matcher(Published.read(table)).find());
    }

    public static void awaitBound(int port) {
        assumeTrue(Files.exists(Path.of("/proc/self/net/tcp")), "this system does not list its sockets as Linux does");
        until(() -> assertThat(bound(port)).as("port %d is listened on", port).isTrue());
    }

    /** Waits for the next exchange to end, and returns its body or what it failed with. */
    public <T> T next(Class<T> type) {
        until(() -> assertThat(outcomes).as("an exchange has ended").isNotEmpty());
        Object outcome = outcomes.remove();
        assertThat(outcome).isInstanceOf(type);
        return type.cast(outcome);
    }

    public boolean hasOutcome() {
        return !outcomes.isEmpty();
    }

    public SourceMXBean statistics() {
        try {
            return JMX.newMXBeanProxy(
                    ManagementFactory.getPlatformMBeanServer(),
                    new ObjectName(
                            "io.camelmedia:type=Source,context=\"" + context.getName() + "\",route=\"" + id + '"'),
                    SourceMXBean.class);
        } catch (JMException e) {
            throw new IllegalStateException(e);
        }
    }

    public void awaitState(String state) {
        until(() -> assertThat(statistics().getState()).isEqualTo(state));
    }

    public HealthCheck.Result health() {
        return ((org.apache.camel.health.HealthCheckAware) context.getRoute(id).getConsumer())
                .getHealthCheck()
                .call();
    }

    public String id() {
        return id;
    }

    /** Stops the route, and returns how long that took. */
    public Duration stop() throws Exception {
        long began = System.nanoTime();
        context.getRouteController().stopRoute(id);
        return Duration.ofNanos(System.nanoTime() - began);
    }

    public void start() throws Exception {
        context.getRouteController().startRoute(id);
    }
}
