package io.camelmedia.app.internal.cli;

import io.camelmedia.app.internal.control.ControlServer;
import io.camelmedia.app.internal.control.Settings;
import io.camelmedia.internal.base.text.Values;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code camel-media serve}. */
@Command(
        name = "serve",
        description =
                "Runs the control API and the web console until Ctrl-C. The token is CAMEL_MEDIA_TOKEN, or is made and shown at the first start.")
final class ServeCommand implements Callable<Integer> {
    private static final int SHORTEST_TOKEN = 8;

    @Option(names = "--port", description = "The port. By default it is 8080.")
    int port = 8080;

    @Option(
            names = "--host",
            description = "The address that it and its pipelines listen on. By default it is 127.0.0.1.")
    String host = "127.0.0.1";

    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "The folder for its database, recordings and jobs. By default it is data.")
    Path data = Path.of("data");

    @Option(
            names = "--inputs",
            paramLabel = "DIR",
            description = "The folder whose files a job may name. By default it is inbox, in the data.")
    @Nullable
    Path inputs;

    @Option(
            names = "--scenarios",
            paramLabel = "DIR",
            description = "The folder of scenario files that the API can run. By default it is scenarios, in the data.")
    @Nullable
    Path scenarios;

    @Option(names = "--maxUpload", description = "The largest upload. By default it is 10GB.")
    String maxUpload = "10GB";

    @Option(names = "--maxAge", description = "How long recordings are kept, such as 7d.")
    @Nullable
    String maxAge;

    @Option(
            names = "--maxTotalSize",
            description = "The size, such as 500GB, above which the oldest recordings are deleted.")
    @Nullable
    String maxTotalSize;

    @Override
    public Integer call() throws Exception {
        String token = System.getenv("CAMEL_MEDIA_TOKEN");
        if (token != null && token.strip().length() < SHORTEST_TOKEN) {
            throw new UsageException(
                    "CAMEL_MEDIA_TOKEN needs at least " + SHORTEST_TOKEN + " characters; unset it to have one made");
        }
        Settings settings = settings();
        AtomicReference<ControlServer> made = new AtomicReference<>();
        try (CamelRunner engine = new CamelRunner()) {

            engine.configure(context -> {
                ControlServer control = new ControlServer(context, settings, token == null ? null : token.strip());
                made.set(control);
                control.configure();
            });
            engine.start();
            Console.lasting();
            try (ControlServer control = Objects.requireNonNull(made.get())) {
                control.open()
                        .ifPresent(shown -> System.out.println("The token, which is shown only this once: " + shown));
                System.out.println("The console is at http://" + (host.contains(":") ? "[" + host + "]" : host) + ":"
                        + settings.port() + "/ and Ctrl-C stops it.");
                control.run();
                engine.close();
            }
        }
        return 0;
    }

    private Settings settings() throws IOException {
        Map<String, Object> retention = new HashMap<>();
        Optional.ofNullable(maxAge).ifPresent(value -> retention.put("maxAge", value));
        Optional.ofNullable(maxTotalSize).ifPresent(value -> retention.put("maxTotalSize", value));
        try (ServerSocket probe =
                new ServerSocket(Values.inRange("--port", port, 0, 65_535), 1, InetAddress.getByName(host))) {
            return new Settings(
                    host,
                    probe.getLocalPort(),
                    data.toAbsolutePath(),
                    Objects.requireNonNullElse(inputs, data.resolve("inbox")).toAbsolutePath(),
                    Objects.requireNonNullElse(scenarios, data.resolve("scenarios")),
                    Values.bytes("--maxUpload", maxUpload),
                    retention);
        } catch (BindException | UnknownHostException e) {
            throw new UsageException("Port " + port + " of " + host + " cannot be used (" + e.getMessage()
                    + "); choose another with --port or --host");
        } catch (IllegalArgumentException e) {
            throw new UsageException(e);
        }
    }
}
