package io.camelmedia.app.internal.check;

import java.util.Objects;
import java.util.Optional;
import org.apache.camel.CamelContext;
import org.apache.camel.health.HealthCheck;
import org.apache.camel.health.HealthCheckAware;

/** What the health check of a route with a live source says at one moment. */
record SourceHealthSnapshot(HealthCheck.Result result) {

    static SourceHealthSnapshot of(CamelContext camel, String route) {
        HealthCheckAware consumer =
                (HealthCheckAware) Objects.requireNonNull(camel.getRoute(route)).getConsumer();
        return new SourceHealthSnapshot(
                Objects.requireNonNull(consumer.getHealthCheck()).call());
    }

    long figure(String name) {
        return result.getDetails().get(name) instanceof Number number ? number.longValue() : 0;
    }

    Optional<String> outputProblem() {
        return Optional.ofNullable((String) result.getDetails().get("outputProblem"))
                .filter(problem -> !problem.isEmpty());
    }
}
