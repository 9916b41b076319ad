package io.camelmedia.app.internal.cli;

import io.camelmedia.internal.source.manifest.InputDownloader;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.model.RouteDefinition;

/** Begins a command's route with its INPUT argument, which is a path or a URL and never an expression. */
final class InputArgument {
    static final String ENDPOINT = "direct:input";

    private InputArgument() {}

    /** The options are those of {@code ffmpeg:source}, which only a URL or a manifest goes through. */
    static RouteDefinition route(RouteBuilder routes, String input, Map<String, Object> options) {
        boolean url = input.matches("(?s)[A-Za-z][A-Za-z0-9+.-]+://.*");
        if (!url && !InputDownloader.namedAsManifest(input)) {
            return routes.from(ENDPOINT)
                    .process(exchange -> exchange.getMessage().setBody(Path.of(input)));
        }
        Map<String, Object> parameters = new HashMap<>(options);
        parameters.put(
                "url", url ? input.replace("{", "%7B") : Path.of(input).toUri().toString());
        return routes.from(ENDPOINT).to(routes.getContext().getEndpoint("ffmpeg:source", parameters));
    }
}
