package io.camelmedia.app.internal.check;

import io.camelmedia.api.MediaStream;
import io.camelmedia.app.internal.web.Ids;
import io.camelmedia.internal.base.text.Causes;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.scenarios.Step;
import io.camelmedia.scenarios.StepType;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.model.RouteDefinition;

/** The steps that open a stream or a file, and end when they have had enough of it. */
final class ReadingSteps {
    static final List<StepType> ALL = List.of(
            new BuiltInStep(
                    "pull",
                    Expectations.OPTIONS,
                    List.of("url", "listen", "duration"),
                    step -> judge(step, "2s", true)),
            new BuiltInStep(
                    "read", Expectations.OPTIONS, List.of("url", "duration"), step -> judge(step, "24h", false)),
            new BuiltInStep("snapshot", List.of(), List.of("url", "listen", "at", "file"), ReadingSteps::snapshot),
            new BuiltInStep("record", BuiltInStep.SHAPING, List.of("url", "listen", "file"), step -> {
                step.required("duration");
                open(
                        step,
                        true,
                        route -> BuiltInStep.shaped(route, step)
                                .to(BuiltInStep.places(step).target(step.required("file"), false)));
            }));

    private static final long RETRY_MILLIS = 250;

    private ReadingSteps() {}

    private static void judge(Step step, String usualDuration, boolean waits) throws Exception {
        Expectations expected = new Expectations(step);
        long duration = Values.duration("duration", step.option("duration").orElse(usualDuration));
        DecodedMedia seen = (DecodedMedia) open(
                step,
                waits,
                route -> route.setBody(exchange -> {
                    MediaStream stream =
                            Objects.requireNonNull(exchange.getMessage().getBody(MediaStream.class));
                    return DecodedMedia.of(stream, duration);
                }));
        step.log(seen.toString());
        seen.snapshot().ifPresent(step::attach);
        expected.check(seen, waits || step.option("duration").isPresent() ? duration : 0);
    }

    private static void snapshot(Step step) throws Exception {
        Endpoint snapshot = BuiltInStep.places(step)
                .make(
                        "ffmpeg:snapshot",
                        Map.of(
                                "size",
                                "640x640",
                                "at",
                                "RAW(" + step.option("at").orElse("auto") + ")"));
        byte[] jpeg = (byte[]) open(step, true, route -> route.to(snapshot));
        step.attach(jpeg);
        if (step.option("file").isPresent()) {
            Files.write(step.folder().resolve(step.required("file")), jpeg);
        }
    }

    /** Returns the body that some steps make of the first stream. One that waits tries again while there is none. */
    private static Object open(Step step, boolean waits, Consumer<RouteDefinition> steps) throws Exception {
        for (String last = ""; ; Thread.sleep(RETRY_MILLIS)) {
            CompletableFuture<Object> result = new CompletableFuture<>();
            AtomicBoolean opened = new AtomicBoolean();
            String id = Ids.next();
            RouteBuilder.addRoutes(step.camel(), routes -> {
                routes.onException(Exception.class)
                        .handled(true)
                        .process(exchange -> result.completeExceptionally(
                                exchange.getProperty(Exchange.EXCEPTION_CAUGHT, Exception.class)));
                RouteDefinition route = routes.from(
                                BuiltInStep.places(step).source(step.required("url"), BuiltInStep.listens(step)))
                        .routeId(id)
                        .process(exchange -> exchange.setRouteStop(opened.getAndSet(true)));
                steps.accept(route);
                route.process(exchange -> result.complete(exchange.getMessage().getBody()));
            });
            try {
                return result.get();
            } catch (ExecutionException e) {
                if (opened.get() || !waits) {
                    throw e;
                }
                String why = Causes.describe(e);
                if (!why.equals(last)) {
                    step.log("waiting: " + why);
                }
                last = why;
            } finally {
                if (result.isDone()) {
                    step.camel().getRouteController().stopRoute(id);
                    step.camel().removeRoute(id);
                }
            }
        }
    }
}
