package io.camelmedia.app.internal.cli;

import io.camelmedia.api.MediaException;
import io.camelmedia.app.internal.endpoints.FolderSinks;
import io.camelmedia.app.internal.text.TextFiles;
import io.camelmedia.ffmpeg.FfmpegConstants;
import io.camelmedia.internal.base.text.Causes;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import org.apache.camel.CamelContext;
import org.apache.camel.ExchangePattern;
import org.apache.camel.RuntimeCamelException;
import org.apache.camel.main.BaseMainSupport;
import org.apache.camel.main.Main;
import org.apache.camel.main.MainListenerSupport;
import org.apache.camel.main.SimpleMainShutdownStrategy;
import org.apache.camel.util.FileUtil;
import org.apache.camel.util.OrderedProperties;
import org.jspecify.annotations.Nullable;

/** A camel-main for one command. Closing it, or Ctrl-C, stops its routes. */
final class CamelRunner implements AutoCloseable {
    /** The name of the endpoint that {@link #bindFolder} makes. */
    static final String FOLDER = "folder";

    private static final int EXIT_SECONDS = 3;
    private static final Path PROPERTIES = Path.of("application.properties");

    private final Main main = new Main();
    private final List<Path> temporary = new CopyOnWriteArrayList<>();

    CamelRunner() {
        // Camel's default adds an exit hook of its own, which can make ours wait for the very stop that it is to carry
        // out.
        main.setShutdownStrategy(new SimpleMainShutdownStrategy());
        Runtime.getRuntime().addShutdownHook(new Thread(this::exit, "camel-media-exit"));
        main.configure().setName("camel-media");
        main.configure().setShutdownTimeout(10);
        main.configure().setRoutesIncludePattern("false");
        // The summary shows the value of every property whose name Camel does not know as a secret, such as a stream
        // key.
        main.configure().setAutoConfigurationLogSummary(false);
        // Camel would warn about the short "- to: uri" form, which is the one that people write.
        main.addInitialProperty("camel.main.yamlDslCompactNotationWarn", "false");
        main.setDefaultPropertyPlaceholderLocation("false");
    }

    /** Sets what suits routes that move large files. Properties of the user's own overrule it. */
    void prepareForRoutes() {
        // Left alone, the S3 consumer reads whole objects into the heap.
        main.addInitialProperty("camel.component.aws2-s3.includeBody", "false");
        configure(context -> context.addLifecycleStrategy(new HttpServerOnDemand(context)));
    }

    /** What is done to the context before it starts. */
    interface Step {
        void apply(CamelContext context) throws Exception;
    }

    void configure(Step step) {
        main.addMainListener(new MainListenerSupport() {
            @Override
            public void afterConfigure(BaseMainSupport configured) {
                try {
                    step.apply(configured.getCamelContext());
                } catch (Exception e) {
                    throw RuntimeCamelException.wrapRuntimeException(e);
                }
            }
        });
    }

    Main main() {
        return main;
    }

    /** Makes {@code sink=folder} mean this folder, whatever characters its path has that a URI would read otherwise. */
    void bindFolder(Path folder) {
        configure(context -> FolderSinks.bind(context, FOLDER, folder));
    }

    /** Makes a folder that is removed once the routes have stopped. */
    Path temporaryFolder() throws IOException {
        Path folder = Files.createTempDirectory("camel-media-");
        temporary.add(folder);
        return folder;
    }

    /** Starts the routes. A route that cannot start is wrong usage. */
    CamelContext start() {
        try {
            readProperties();
            main.start();
        } catch (RuntimeException e) {
            throw Causes.chain(e).stream().anyMatch(MediaException.class::isInstance) ? e : new UsageException(e);
        }
        return main.getCamelContext();
    }

    /** Camel would read them as Latin-1, and so change a passphrase or a path without a word. */
    private void readProperties() {
        if (Files.exists(PROPERTIES)) {
            Properties own = new OrderedProperties();
            try {
                own.load(new StringReader(TextFiles.read(PROPERTIES)));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            own.stringPropertyNames().forEach(key -> main.addInitialProperty(key, own.getProperty(key)));
        }
    }

    /** Sends a body to an endpoint, and returns the body that comes back. */
    Object call(String uri, @Nullable Object body) {
        CamelContext context = main.getCamelContext();
        // Whoever presses Ctrl-C on one job does not want it finished first.
        BooleanSupplier interrupted = context::isStopping;
        return Objects.requireNonNull(context.createProducerTemplate()
                .sendBodyAndProperty(uri, ExchangePattern.InOut, body, FfmpegConstants.CANCEL, interrupted));
    }

    /** The exit handlers of libsrt and the NDI runtime run after Java has stopped, so only a signal can bound them. */
    private void exit() {
        close();
        if (Boolean.getBoolean("jna.loaded") && !com.sun.jna.Platform.isWindows()) {
            com.sun.jna.NativeLibrary.getInstance("c").getFunction("alarm").invokeVoid(new Object[] {EXIT_SECONDS});
        }
    }

    @Override
    public void close() {
        try {
            main.stop();
        } finally {
            temporary.forEach(folder -> FileUtil.removeDir(folder.toFile()));
        }
    }
}
