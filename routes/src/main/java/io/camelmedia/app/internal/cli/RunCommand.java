package io.camelmedia.app.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.camelmedia.app.internal.text.TextFiles;
import io.camelmedia.routes.KafkaTemplates;
import io.camelmedia.routes.PipelineTemplates;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.apache.camel.CamelContext;
import org.apache.camel.support.PluginHelper;
import org.apache.camel.support.ResourceHelper;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code camel-media run}. */
@Command(
        name = "run",
        description = "Runs route files until Ctrl-C. It reads application.properties from the current folder.")
final class RunCommand implements Callable<Integer> {
    @Parameters(paramLabel = "ROUTES.yaml", arity = "1..*", description = "Camel routes in YAML.")
    List<Path> files = new ArrayList<>();

    @Option(
            names = {"-p", "--property"},
            paramLabel = "key=value",
            description = "A property: a {{placeholder}}, or a setting such as camel.component.ffmpeg.preset=fast.")
    Map<String, String> properties = new HashMap<>();

    @Option(names = "--once", description = "Exit with the outcome of the first route's first exchange.")
    boolean once;

    @Override
    public Integer call() throws InterruptedException {
        Map<String, String> routes = new LinkedHashMap<>();
        try {
            files.forEach(file -> routes.put(file.toString(), TextFiles.read(file)));
        } catch (IllegalArgumentException e) {
            throw new UsageException(e);
        }
        try (CamelRunner engine = new CamelRunner()) {
            engine.prepareForRoutes();
            properties.forEach(engine.main()::addOverrideProperty);
            FirstExchange first = new FirstExchange();
            engine.configure(context -> {
                first.watch(context, once);
                load(context, routes);
            });
            int count = engine.start().getRoutesSize();
            if (count == 0) {
                throw new UsageException(
                        "There is no route in " + String.join(" or ", routes.keySet()) + "; begin one with '- from:'");
            }
            if (!once) {
                Console.lasting();
                System.err.println(
                        "Running " + count + (count == 1 ? " route" : " routes") + ". Press Ctrl-C to stop.");
            }
            return first.await() ? 0 : CamelMedia.FAILED;
        }
    }

    /** Loads the files by content, since Camel would read commas and stars in their names as a pattern. */
    private static void load(CamelContext context, Map<String, String> routes) {
        try {
            context.addRoutes(new KafkaTemplates());
            context.addRoutes(new PipelineTemplates());
            PluginHelper.getRoutesLoader(context)
                    .loadRoutes(routes.entrySet().stream()
                            .map(file -> ResourceHelper.fromBytes(
                                    file.getKey()
                                                    .replaceAll("(?i)\\.ya?ml$", "")
                                                    .replace('.', '_') + ".yaml",
                                    file.getValue().getBytes(UTF_8)))
                            .toList());
        } catch (Exception e) {
            throw new UsageException(e);
        }
    }
}
