package io.camelmedia.app.internal.restream;

import io.camelmedia.api.JobCancelledException;
import io.camelmedia.api.MediaException;
import io.camelmedia.app.internal.web.Problem;
import io.camelmedia.internal.base.text.Causes;
import io.camelmedia.internal.base.text.Secrets;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.camel.CamelContext;
import org.apache.camel.Endpoint;
import org.apache.camel.Route;
import org.apache.camel.RuntimeCamelException;
import org.apache.camel.builder.TemplatedRouteBuilder;
import org.apache.camel.health.HealthCheck;
import org.apache.camel.health.HealthCheckAware;
import org.jspecify.annotations.Nullable;

/** One route of a pipeline, which is its input, its preview or an output, and what has lately gone wrong with it. It starts once. */
final class PipelineRoute {
    private static final AtomicLong IDS = new AtomicLong();
    private static final int STOP_SECONDS = 5;

    /** An exchange that fails is followed by another within seconds, so a failure that is older has passed. */
    private static final long FAILURE_NANOS = TimeUnit.SECONDS.toNanos(15);

    /** A server that takes each connection and then drops it has not recovered. */
    private static final long RECOVERY_NANOS = TimeUnit.SECONDS.toNanos(3);

    private final CamelContext context;
    private final String channel;
    private final String template;
    private final String id;
    private final Map<String, Endpoint> endpoints = new LinkedHashMap<>();
    private volatile @Nullable Route route;
    private boolean begun;
    private @Nullable String problem;
    private long problemUntil;

    /** Makes one endpoint. */
    interface EndpointFactory {
        Endpoint make(PipelineEndpoints endpoints) throws Exception;
    }

    PipelineRoute(CamelContext context, String pipeline, String template, String role) {
        this.context = context;
        this.template = template;
        channel = pipeline;
        id = "pipeline-" + pipeline + "-" + IDS.incrementAndGet() + "-" + role;
    }

    /** Gives a parameter of its template an endpoint. A failure is blamed on the field of the request. */
    PipelineRoute with(String parameter, String field, EndpointFactory maker) {
        try {
            endpoints.put(parameter, maker.make(new PipelineEndpoints(context, id)));
            return this;
        } catch (Exception e) {
            throw Problem.of(e, field);
        }
    }

    boolean running() {
        return route != null;
    }

    void start() {
        if (begun) {
            return;
        }
        begun = true;
        TemplatedRouteBuilder builder = TemplatedRouteBuilder.builder(context, "media-pipeline-" + template)
                .routeId(id)
                .parameter("channel", channel);
        endpoints.forEach((parameter, endpoint) -> {
            context.getRegistry().bind(id + "-" + parameter, endpoint);
            builder.parameter(parameter, id + "-" + parameter);
        });
        builder.add();
        route = context.getRoute(id);
    }

    /** Notes the failure of an exchange, if it came from this route. */
    void failed(String from, Throwable cause) {
        if (from.equals(id) && !(cause instanceof JobCancelledException)) {
            note(
                    cause instanceof MediaException ? String.valueOf(cause.getMessage()) : Causes.describe(cause),
                    FAILURE_NANOS);
        }
    }

    private synchronized void note(String what, long nanos) {
        problem = Secrets.redact(what);
        problemUntil = System.nanoTime() + nanos;
    }

    Optional<HealthCheck.Result> health() {
        return Optional.ofNullable(route)
                .map(Route::getConsumer)
                .map(consumer -> consumer instanceof HealthCheckAware aware ? aware.getHealthCheck() : null)
                .map(HealthCheck::call);
    }

    /**
     * Returns why it is failing, or null if it is not.
     *
     * @param fed whether its pipeline has a stream that it should be sending
     */
    synchronized @Nullable String problem(boolean fed) {
        boolean sending = fed && context.getInflightRepository().size(id) > 0;
        if (sending) {
            health().map(result -> (String) result.getDetails().get("outputProblem"))
                    .filter(why -> !why.isEmpty())
                    .ifPresent(why -> note(why, RECOVERY_NANOS));
        }
        if (System.nanoTime() - problemUntil > 0 && sending == fed) {
            problem = null;
        }
        return problem;
    }

    void stop() {
        if (!begun) {
            return;
        }
        route = null;
        try {
            context.getRouteController().stopRoute(id, STOP_SECONDS, TimeUnit.SECONDS);
            context.removeRoute(id);
            for (String parameter : endpoints.keySet()) {
                context.getRegistry().unbind(id + "-" + parameter);
            }
            context.removeEndpoints(id + "-*");
        } catch (Exception e) {
            throw RuntimeCamelException.wrapRuntimeCamelException(e);
        }
    }
}
