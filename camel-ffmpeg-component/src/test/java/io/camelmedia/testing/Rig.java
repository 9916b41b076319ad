package io.camelmedia.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.camelmedia.api.PackageResult;
import io.camelmedia.internal.av.NativeObject;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.base.text.Causes;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.RuntimeCamelException;
import org.apache.camel.builder.LambdaRouteBuilder;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.model.RouteDefinition;
import org.apache.camel.util.FileUtil;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** A Camel context and a folder for one test. Afterwards it checks that no native object or job thread is left. */
public final class Rig implements BeforeEachCallback, AfterEachCallback {
    static {
        // A wait is there to end a test that hangs. The usual ten seconds would also end one on a busy machine.
        Awaitility.setDefaultTimeout(Live.PATIENCE);
    }

    private final List<String> log = new CopyOnWriteArrayList<>();
    private final Logger root = Logger.getLogger("");
    private final Handler recorder = new Handler() {
        @Override
        public void publish(LogRecord record) {
            log.add((record.getLevel().intValue() >= Level.WARNING.intValue() ? "WARN " : "INFO ")
                    + record.getMessage()
                    + (record.getThrown() == null ? "" : Causes.chain(record.getThrown())));
        }

        @Override
        public void flush() {}

        @Override
        public void close() {}
    };

    private CamelContext context;
    private ProducerTemplate template;
    private Path folder;
    private int routes;
    private final Resources owned = new Resources();

    @Override
    public void beforeEach(ExtensionContext test) throws IOException {
        Arrays.stream(root.getHandlers()).forEach(root::removeHandler);
        root.addHandler(recorder);
        folder = Files.createTempDirectory("camel-media-test").toRealPath();
        context = new DefaultCamelContext();
        context.getShutdownStrategy().setTimeout(20);
        context.start();
        template = context.createProducerTemplate();
    }

    @Override
    public void afterEach(ExtensionContext test) {
        try (owned) {
            context.stop();
        }
        FileUtil.removeDir(folder.toFile());
        if (test.getExecutionException()
                .filter(failure -> !(failure instanceof org.opentest4j.TestAbortedException))
                .isPresent()) {
            log.stream().limit(40).forEach(System.err::println);
        }
        awaitNothingLeft();
    }

    public static void awaitNothingLeft() {
        await().pollDelay(Duration.ZERO).pollInterval(Duration.ofMillis(20)).untilAsserted(() -> {
            assertThat(Thread.getAllStackTraces().keySet())
                    .extracting(Thread::getName)
                    .noneMatch(name -> name.contains("Media-"));
            assertThat(NativeObject.openCount()).as("open native objects").isZero();
        });
    }

    /** Closes something when the test is over, after the context has stopped. */
    public <T extends AutoCloseable> T own(T resource) {
        return owned.own(resource);
    }

    public List<String> warnings() {
        return log.stream().filter(line -> line.startsWith("WARN")).toList();
    }

    public CamelContext context() {
        return context;
    }

    public ProducerTemplate template() {
        return template;
    }

    public List<String> log() {
        return log;
    }

    public Path file(String name) {
        return folder.resolve(name);
    }

    /** Returns the folder of {@link #sink}. */
    public Path out() {
        return file("out");
    }

    public String sink() {
        return "sink=file:" + out();
    }

    public void routes(LambdaRouteBuilder builder) {
        try {
            RouteBuilder.addRoutes(context, builder);
        } catch (Exception e) {
            throw RuntimeCamelException.wrapRuntimeCamelException(e);
        }
    }

    /** Starts a route through these endpoints, and returns its own. */
    public String route(String... steps) {
        String uri = "direct:route" + ++routes;
        routes(builder -> {
            RouteDefinition route = builder.from(uri).routeId("route" + routes + "-of-rig");
            Arrays.stream(steps).forEach(route::to);
        });
        return uri;
    }

    /** Sends a body through a route, and throws what the exchange failed with. */
    public Message call(String route, Object body, Map<String, Object> headers) {
        Exchange exchange = template.request(route, request -> {
            request.getMessage().setBody(body);
            request.getMessage().getHeaders().putAll(headers);
        });
        if (exchange.getException() != null) {
            throw RuntimeCamelException.wrapRuntimeException(exchange.getException());
        }
        return exchange.getMessage();
    }

    public Message run(Object body, String... steps) {
        return call(route(steps), body, Map.of());
    }

    /** Packages into {@link #out}, with a transcode step unless its options are null. */
    public Published publish(Object body, String transcode, String packaging) {
        String last = "ffmpeg:package?" + sink() + (packaging.isEmpty() ? "" : "&" + packaging);
        Message message = transcode == null
                ? run(body, last)
                : run(body, "ffmpeg:transcode" + (transcode.isEmpty() ? "" : "?" + transcode), last);
        return new Published(out(), message.getBody(PackageResult.class));
    }

    /** Packages with no options but the automatic ladder. */
    public Published publish(Object body) {
        return publish(body, "ladder=auto", "");
    }

    /** Transcodes to a file in the test's folder. */
    public Path write(Object body, String transcode, String name) {
        run(body, "ffmpeg:transcode?" + transcode, "ffmpeg:write?url=" + file(name));
        return file(name);
    }

    /** Returns the paths of the files in a folder, relative to it. */
    public static List<String> filesIn(Path folder) {
        if (!Files.exists(folder)) {
            return List.of();
        }
        try (Stream<Path> files = Files.walk(folder)) {
            return files.filter(Files::isRegularFile)
                    .map(file -> folder.relativize(file).toString())
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
