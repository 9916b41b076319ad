package io.camelmedia.app.internal.check;

import io.camelmedia.internal.base.text.Values;
import io.camelmedia.scenarios.Step;
import io.camelmedia.scenarios.StepType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.camel.model.RouteDefinition;

/** A type of step that needs no plug-in. */
record BuiltInStep(String name, Set<String> options, Work work) implements StepType {
    /** What chooses the tracks and the codecs of what a step sends. */
    static final List<String> SHAPING =
            List.of("only", "videoCodec", "audioCodec", "videoBitrate", "videoFilter", "audioFilter", "duration");

    interface Work {
        void run(Step step) throws Exception;
    }

    BuiltInStep(String name, List<String> shared, List<String> own, Work work) {
        this(name, Stream.concat(shared.stream(), own.stream()).collect(Collectors.toSet()), work);
    }

    @Override
    public void run(Step step) throws Exception {
        work.run(step);
    }

    static StepEndpoints places(Step step) {
        return new StepEndpoints(step.camel(), step.folder());
    }

    static boolean listens(Step step) {
        return step.option("listen")
                .filter(text ->
                        Values.oneOf("listen", text, List.of("true", "false")).equals("true"))
                .isPresent();
    }

    /** Adds the stages for the options in {@link #SHAPING}. What none of them changes is copied. */
    static RouteDefinition shaped(RouteDefinition route, Step step) {
        step.option("only")
                .ifPresent(only -> route.to(
                        "ffmpeg:select?tracks=" + Values.oneOf("only", only, List.of("video", "audio")) + ":0"));
        Map<String, Object> options = new HashMap<>();
        SHAPING.stream()
                .skip(1)
                .forEach(name -> step.option(name)
                        .ifPresent(value -> options.put(name.replace("duration", "end"), "RAW(" + value + ")")));
        if (options.isEmpty()) {
            return route;
        }
        for (String type : List.of("video", "audio")) {
            if (options.keySet().stream().noneMatch(name -> name.startsWith(type))) {
                options.put(type + "Codec", "copy");
            }
        }
        return route.to(places(step).make("ffmpeg:transcode", options));
    }
}
