package io.camelmedia.ffmpeg.internal;

import io.camelmedia.ffmpeg.internal.monitor.Beans;
import io.camelmedia.ffmpeg.internal.monitor.SourceBean;
import io.camelmedia.ffmpeg.internal.monitor.SourceMeters;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.stream.fanout.Statistics;
import java.util.Collection;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.camel.CamelContext;
import org.apache.camel.health.HealthCheckResultBuilder;
import org.apache.camel.support.DefaultConsumer;

/** A consumer is ready unless it has lost its source, or cannot reach it or listen for it. Waiting for a publisher is no fault. */
public final class SourceHealth extends NamedCheck {

    private final Statistics statistics;

    private SourceHealth(String id, Statistics statistics) {
        super(id);
        this.statistics = statistics;
    }

    /** Gives a consumer its health check, and shows its statistics in JMX and Micrometer until the resources are closed. */
    public static void monitor(DefaultConsumer consumer, Statistics statistics, Resources until) {
        CamelContext context = consumer.getEndpoint().getCamelContext();
        String route = Objects.toString(consumer.getRouteId(), "consumer");
        consumer.setHealthCheck(new SourceHealth("consumer:" + route, statistics));
        Beans.register(
                new SourceBean(statistics), "Source", Map.of("context", context.getName(), "route", route), until);
        meterRegistries(context)
                .ifPresent(found -> SourceMeters.register(found, statistics, context.getName(), route, until));
    }

    /** Returns the context's Micrometer registries, or nothing if Micrometer is not on the class path. */
    public static Optional<Collection<?>> meterRegistries(CamelContext context) {
        try {
            return Optional.of(context.getRegistry().findByType(Class.forName(SourceMeters.REGISTRY_CLASS)));
        } catch (ClassNotFoundException e) {
            return Optional.empty();
        }
    }

    @Override
    public Result call(Map<String, Object> options) {
        Statistics.State state = statistics.state();
        String problem = statistics.problem();
        boolean up = switch (state) {
            case IDLE, RECEIVING -> true;
            case LISTENING -> problem == null;
            case CONNECTING, RECONNECTING -> false;
        };
        HealthCheckResultBuilder result = HealthCheckResultBuilder.on(this)
                .state(up ? State.UP : State.DOWN)
                .details(Map.of(
                        "state",
                        state.name(),
                        "bitRate",
                        statistics.bitRate(),
                        "frameRate",
                        statistics.frameRate(),
                        "droppedGops",
                        statistics.droppedGops(),
                        "lostSegments",
                        statistics.lostSegments(),
                        "reconnects",
                        statistics.reconnects()));
        statistics.details().forEach(result::detail);
        return (problem == null ? result : result.message(problem)).build();
    }
}
