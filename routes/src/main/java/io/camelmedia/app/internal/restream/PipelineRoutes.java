package io.camelmedia.app.internal.restream;

import io.camelmedia.api.Frame;
import io.camelmedia.api.TrackType;
import io.camelmedia.app.internal.web.Problem;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.support.ProcessorEndpoint;
import org.jspecify.annotations.Nullable;

/**
 * The routes of one version of a pipeline. Making it checks the options, and starts nothing. It shares with the version before
 * it the routes that a change does not touch, so that their peers stay connected.
 */
final class PipelineRoutes {
    private final PipelineSpec spec;
    private final PipelineRoute input;
    private final PipelineRoute preview;
    private final Map<PipelineSpec.Link, PipelineRoute> outputs = new LinkedHashMap<>();
    private final AtomicReference<@Nullable Frame> frame;

    PipelineRoutes(CamelContext context, PipelineSpec spec, @Nullable PipelineRoutes before) {
        this.spec = spec;
        PipelineRoutes kept = before != null && before.hasInputOf(spec) ? before : null;
        frame = kept != null ? kept.frame : new AtomicReference<>();
        input = kept != null ? kept.input : input(context, spec);
        preview = kept != null ? kept.preview : preview(context, spec, frame);
        for (PipelineSpec.Link link : spec.outputs()) {
            int place = outputs.size();
            PipelineRoute same = kept == null ? null : kept.outputFor(link, spec);
            outputs.put(
                    link,
                    same != null
                            ? same
                            : new PipelineRoute(context, spec.id(), "output", "outputs" + place)
                                    .with("output", "outputs[" + place + "]", maker -> maker.output(link)));
        }
    }

    private boolean hasInputOf(PipelineSpec next) {
        return input.running()
                && spec.input().equals(next.input())
                && Objects.equals(spec.transcode(), next.transcode());
    }

    /** A recording is kept under its pipeline's name, so a new name begins another. */
    private @Nullable PipelineRoute outputFor(PipelineSpec.Link link, PipelineSpec next) {
        PipelineRoute route = outputs.get(link);
        boolean renamed = link.type().equals("recording") && !spec.name().equals(next.name());
        return route != null && route.running() && !renamed ? route : null;
    }

    private static PipelineRoute input(CamelContext context, PipelineSpec spec) {
        PipelineRoute route = new PipelineRoute(context, spec.id(), "input", "input")
                .with("input", "input", maker -> maker.input(spec.input()));
        // Uncompressed frames are encoded once, for all outputs.
        PipelineSpec.Transcode transcode =
                spec.transcode() == null && spec.input().type().equals("ndi")
                        ? new PipelineSpec.Transcode(null, null, null, null, null)
                        : spec.transcode();
        return transcode == null ? route : route.with("transcode", "transcode", maker -> maker.transcode(transcode));
    }

    private static PipelineRoute preview(
            CamelContext context, PipelineSpec spec, AtomicReference<@Nullable Frame> frame) {
        return new PipelineRoute(context, spec.id(), "preview", "preview")
                .with(
                        "output",
                        "",
                        maker -> new ProcessorEndpoint(
                                "media-preview:" + maker.unique(),
                                context,
                                exchange -> frame.set(exchange.getMessage().getBody(Frame.class))));
    }

    /** The input is first. */
    private List<PipelineRoute> routes() {
        return Stream.concat(Stream.of(input, preview), outputs.values().stream())
                .toList();
    }

    /** Starts the routes that are not running, and the input last. After a failure, the caller stops it. */
    void start() {
        try {
            outputs.values().forEach(PipelineRoute::start);
            preview.start();
            input.start();
        } catch (RuntimeException e) {
            throw Problem.of(e, "");
        }
    }

    /** Stops the routes that another version does not share. The input goes first, which ends the outputs' streams. */
    void stopAllBut(@Nullable PipelineRoutes other) {
        List<PipelineRoute> own = new ArrayList<>(routes());
        if (other != null) {
            own.removeAll(other.routes());
        }
        own.forEach(PipelineRoute::stop);
    }

    /** Notes the failure of an exchange, if its route is one of these. */
    void failed(String route, Throwable cause) {
        routes().forEach(own -> own.failed(route, cause));
    }

    PipelineStatus status() {
        return input.health()
                .map(health -> PipelineStatus.of(
                        health.getDetails(),
                        health.getMessage()
                                .or(() -> Optional.ofNullable(input.problem(false)))
                                .or(() -> outputProblems().values().stream().findFirst())
                                .orElseGet(() -> preview.problem(false))))
                .orElseGet(() -> PipelineStatus.still("connecting", null));
    }

    /** Returns why outputs are failing, by their ids. */
    Map<String, String> outputProblems() {
        boolean fed = input.health()
                .filter(health -> "RECEIVING".equals(health.getDetails().get("state")))
                .isPresent();
        Map<String, String> problems = new LinkedHashMap<>();
        outputs.forEach((link, route) -> Optional.ofNullable(route.problem(fed))
                .ifPresent(why -> problems.put(
                        Objects.requireNonNull(link.id()),
                        "Output " + (spec.outputs().indexOf(link) + 1) + " ("
                                + Objects.requireNonNullElse(link.shownUrl(), link.type()) + ") is failing: " + why)));
        return problems;
    }

    Optional<Frame> preview() {
        return Optional.ofNullable(frame.get()).filter(last -> last.type() == TrackType.VIDEO);
    }
}
