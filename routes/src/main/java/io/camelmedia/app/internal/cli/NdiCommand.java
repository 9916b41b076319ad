package io.camelmedia.app.internal.cli;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.ndi.api.NdiSource;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code camel-media ndi}. */
@Command(name = "ndi", description = "Works with NDI sources.", subcommands = NdiCommand.Listing.class)
final class NdiCommand {
    private NdiCommand() {}

    /** {@code camel-media ndi list}. */
    @Command(name = "list", description = "Lists the NDI sources that are visible, with their addresses.")
    static final class Listing implements Callable<Integer> {
        @Option(names = "--groups", description = "The NDI groups to look in, separated by commas.")
        @Nullable
        String groups;

        @Option(names = "--extraIps", description = "Machines to ask directly, separated by commas.")
        @Nullable
        String extraIps;

        @Option(names = "--wait", description = "How long to look. By default it is 3s.")
        @Nullable
        String wait;

        @Option(names = "--json", description = "Print JSON.")
        boolean json;

        @Override
        public Integer call() throws IOException {
            Map<String, Object> options = new HashMap<>();
            Optional.ofNullable(groups).ifPresent(value -> options.put("groups", value));
            Optional.ofNullable(extraIps).ifPresent(value -> options.put("extraIps", value));
            Optional.ofNullable(wait).ifPresent(value -> options.put("wait", value));
            List<NdiSource> sources;
            try (CamelRunner engine = new CamelRunner()) {
                engine.main()
                        .configure()
                        .addLambdaRouteBuilder(routes -> routes.from(InputArgument.ENDPOINT)
                                .to(routes.getContext().getEndpoint("ndi:discover", options)));
                engine.start();
                sources = ((List<?>) engine.call(InputArgument.ENDPOINT, null))
                        .stream()
                                .map(NdiSource.class::cast)
                                .filter(NdiSource::visible)
                                .toList();
            }
            if (json) {
                System.out.println(
                        new ObjectMapper().writerWithDefaultPrettyPrinter().writeValueAsString(sources));
            } else if (sources.isEmpty()) {
                System.err.println(
                        "No NDI source is visible. For one on another network, name its machine in --extraIps.");
            } else {
                sources.forEach(source -> System.out.printf(
                        "%-24s %s%n", Values.printable(source.address()), Values.printable(source.name())));
            }
            return 0;
        }
    }
}
