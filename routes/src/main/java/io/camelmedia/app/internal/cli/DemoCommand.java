package io.camelmedia.app.internal.cli;

import io.camelmedia.api.PackageResult;
import io.camelmedia.api.WriteResult;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code camel-media demo}. */
@Command(name = "demo", description = "Packages a clip through a YAML route, and serves a page that plays it.")
final class DemoCommand implements Callable<Integer> {
    @Parameters(
            paramLabel = "FILE",
            arity = "0..1",
            description = "Your own video or audio file, instead of a test pattern.")
    @Nullable
    Path file;

    @Option(
            names = "--port",
            description = "The port on loopback. By default it is 8080, or any free one if that is taken.")
    @Nullable
    Integer port;

    @Option(names = "--live", description = "Play the pattern or the file over and over, as a low-latency live stream.")
    boolean live;

    @Override
    public Integer call() throws IOException, InterruptedException {
        try (CamelRunner engine = new CamelRunner()) {
            Path work = engine.temporaryFolder();
            Path stream = work.resolve("stream");
            DemoSite site = new DemoSite(port, live ? null : stream);
            engine.prepareForRoutes();
            Map.of("demo.folder", work.toString(), "http.host", "127.0.0.1", "http.port", Integer.toString(site.port()))
                    .forEach(engine.main()::addOverrideProperty);
            engine.main().configure().addRoutesBuilder(site);
            if (live) {
                goLive(engine);
            } else {
                publish(engine, stream);
            }
            Console.lasting();
            System.out.println();
            System.out.println("Play it at " + site.origin() + "/" + (live ? "?live" : "")
                    + " and press Ctrl-C when you are done.");
            new CountDownLatch(1).await();
        }
        return 0;
    }

    private void publish(CamelRunner engine, Path stream) {
        try (ProgressDisplay progress = new ProgressDisplay()) {
            engine.bindFolder(stream);
            engine.main().configure().setRoutesIncludePattern("classpath:demo/routes.yaml");
            engine.main().configure().addRoutesBuilder(progress.route());
            engine.start();
            Path clip = file;
            if (clip == null) {
                System.err.println("Making a 12s test clip");
                clip = Path.of(((WriteResult) engine.call("direct:make-clip", null)).url());
            }
            PackageCommand.print((PackageResult) engine.call("direct:publish", clip), OutputArgument.of(stream));
        }
    }

    private void goLive(CamelRunner engine) {
        engine.main()
                .addOverrideProperty(
                        "demo.source", file == null ? "url=test" : "loop=true&url=RAW(" + file.toAbsolutePath() + ")");
        engine.main().configure().setRoutesIncludePattern("classpath:demo/live.yaml");
        engine.start();
        // A file that cannot be played fails the command here.
        if (file != null) {
            engine.call("ffmpeg:probe", file);
        }
    }
}
