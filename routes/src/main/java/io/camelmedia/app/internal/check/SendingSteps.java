package io.camelmedia.app.internal.check;

import io.camelmedia.app.internal.web.Ids;
import io.camelmedia.scenarios.Step;
import io.camelmedia.scenarios.StepType;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.model.RouteDefinition;

/** The steps that start a stream and leave it running until the case ends. */
final class SendingSteps {
    static final List<StepType> ALL = List.of(
            new BuiltInStep("push", BuiltInStep.SHAPING, List.of("url", "listen", "file", "size"), SendingSteps::push),
            new BuiltInStep(
                    "relay",
                    BuiltInStep.SHAPING,
                    List.of("from", "to"),
                    step -> start(
                            step,
                            BuiltInStep.places(step).source(step.required("from"), true),
                            BuiltInStep.places(step).target(step.required("to"), false))));

    private static final long POLL_MILLIS = 50;

    private SendingSteps() {}

    private static void push(Step step) throws Exception {
        StepEndpoints places = BuiltInStep.places(step);
        String url = step.required("url");
        boolean listens = BuiltInStep.listens(step) || url.matches("(?is).*[?&]mode=listener.*");
        String route = start(
                step,
                places.endless(
                        step.option("file").orElse(null), step.option("size").orElse("320x180")),
                places.target(url, BuiltInStep.listens(step)));
        // Its server may be a later step, so only the end of the case can ask for it.
        if (StepEndpoints.remote(url) && !url.startsWith("udp:") && !listens) {
            step.atEnd(() -> awaitTaken(step, route));
        }
    }

    private static boolean awaitTaken(Step step, String route) throws InterruptedException {
        for (String said = ""; ; Thread.sleep(POLL_MILLIS)) {
            SourceHealthSnapshot health = SourceHealthSnapshot.of(step.camel(), route);
            if (health.figure("outputConnections") > 0) {
                return true;
            }
            String problem = health.outputProblem().orElse("");
            if (!problem.equals(said)) {
                step.log("no server has taken the stream: " + problem);
            }
            said = problem;
        }
    }

    /** Returns the id of the route. */
    private static String start(Step step, Endpoint from, Endpoint to) throws Exception {
        String id = Ids.next();
        AtomicBoolean begun = new AtomicBoolean();
        RouteBuilder.addRoutes(step.camel(), routes -> {
            routes.onException(Exception.class)
                    .handled(true)
                    .process(exchange -> step.fail(
                            Objects.requireNonNull(exchange.getProperty(Exchange.EXCEPTION_CAUGHT, Exception.class))));
            // A stream that has a duration is sent once.
            RouteDefinition route =
                    routes.from(from).routeId(id).process(exchange -> exchange.setRouteStop(begun.getAndSet(true)));
            BuiltInStep.shaped(route, step).to(to);
        });
        return id;
    }
}
