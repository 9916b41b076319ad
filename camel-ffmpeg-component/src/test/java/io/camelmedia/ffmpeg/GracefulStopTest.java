package io.camelmedia.ffmpeg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.Rig;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.apache.camel.Exchange;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.main.Main;
import org.apache.camel.model.RouteDefinition;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A stop lets jobs finish within Camel's time-out, and marks no input as bad or as done after it. */
@Tag("slow")
class GracefulStopTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private final CountDownLatch begun = new CountDownLatch(1);
    private final CountDownLatch free = new CountDownLatch(1);

    private void drop(String... names) throws IOException {
        Path clip = Ffmpeg.clip(rig.file("clip.mp4"), 0.4);
        for (String name : names) {
            Files.copy(clip, Files.createDirectories(rig.file("inbox")).resolve(name));
        }
    }

    private String inbox() {
        return "file:" + rig.file("inbox") + "?initialDelay=0&delay=50&moveFailed=.failed";
    }

    private List<String> inInbox() {
        return Rig.filesIn(rig.file("inbox"));
    }

    /** Adds a sink that keeps its job waiting until the test frees it. */
    private void store(RouteBuilder builder) {
        builder.from("direct:store")
                .errorHandler(builder.noErrorHandler())
                .process(exchange -> {
                    begun.countDown();
                    free.await();
                })
                .to("file:" + rig.out());
    }

    @Test
    void jobsBehindAQueueFinish() throws Exception {
        drop("a.mp4", "b.mp4", "c.mp4");
        AtomicInteger queued = new AtomicInteger();
        rig.routes(builder -> {
            store(builder);
            builder.from(inbox()).to("seda:jobs").process(exchange -> queued.incrementAndGet());
            builder.from("seda:jobs?pollTimeout=50").to("ffmpeg:package?sink=direct:store");
        });
        begun.await();
        await().until(() -> queued.get() == 3);

        CompletableFuture<Void> stop = CompletableFuture.runAsync(rig.context()::stop);
        await().until(() -> rig.log().stream().anyMatch(line -> line.contains("Waiting as there are still")));
        free.countDown();
        stop.get();

        assertThat(inInbox()).containsExactly(".camel/a.mp4", ".camel/b.mp4", ".camel/c.mp4");
        assertThat(Ffmpeg.frameTimes(rig.out().resolve("c/master.m3u8"), "v:0")).hasSize(10);
    }

    private void routes(String consumer, String handling) {
        rig.routes(builder -> {
            if (handling.equals("deadLetter")) {
                builder.errorHandler(builder.deadLetterChannel("file:" + rig.file("dead")));
            }
            store(builder);
            RouteDefinition route = builder.from(inbox() + consumer).routeId("inbox");
            switch (handling) {
                case "seda" -> {
                    route.to("seda:jobs");
                    builder.from("seda:jobs?pollTimeout=50").to("ffmpeg:package?sink=direct:store");
                }
                case "doCatch" ->
                    route.doTry()
                            .to("ffmpeg:package?sink=direct:store")
                            .doCatch(Exception.class)
                            .to("file:" + rig.file("dead"));
                case "split" ->
                    route.setBody(exchange -> List.of(exchange.getMessage().getBody(File.class)))
                            .split(builder.body())
                            .stopOnException()
                            .to("ffmpeg:package?sink=direct:store");
                case "wireTap" -> {
                    route.to("ffmpeg:probe").wireTap("direct:tapped");
                    builder.from("direct:tapped").to("ffmpeg:package?sink=direct:store");
                }
                case "multicast" ->
                    route.multicast().parallelProcessing().to("ffmpeg:package?sink=direct:store", "ffmpeg:probe");
                default -> route.to("ffmpeg:package?sink=direct:store");
            }
        });
    }

    @ParameterizedTest
    @CsvSource({
        "'', deadLetter",
        "&preMove=.busy&readLock=markerFile&idempotent=true, doCatch",
        "'', multicast",
        "'', split"
    })
    void whatARoutesTimeOutCancelsIsTakenAgainAtItsNextStart(String consumer, String handling) throws Exception {
        drop("a.mp4");
        routes(consumer, handling);
        begun.await();

        rig.context().getRouteController().stopRoute("inbox", 300, TimeUnit.MILLISECONDS);

        Rig.awaitNothingLeft();
        await().until(() -> rig.context().getInflightRepository().size() == 0);
        assertThat(inInbox()).containsExactly("a.mp4");
        assertThat(rig.file("dead")).doesNotExist();
        free.countDown();
        rig.context().getRouteController().startRoute("inbox");
        await().ignoreExceptions()
                .untilAsserted(
                        () -> assertThat(inInbox()).singleElement().asString().endsWith(".camel/a.mp4"));
        assertThat(rig.out().resolve("a/master.m3u8")).exists();
    }

    @ParameterizedTest
    @CsvSource({"seda", "deadLetter"})
    void whatTheContextsTimeOutCancelsStaysInTheInbox(String handling) throws Exception {
        drop("a.mp4", "b.mp4", "c.mp4");
        routes("", handling);
        begun.await();
        rig.context().getShutdownStrategy().setTimeout(1);

        rig.context().stop();

        Rig.awaitNothingLeft();
        assertThat(inInbox()).containsExactly("a.mp4", "b.mp4", "c.mp4");
        assertThat(rig.file("dead")).doesNotExist();
    }

    @Test
    void aFileThatWasDeletedAsSoonAsItWasTappedIsPutBack() throws Exception {
        drop("a.mp4");
        routes("&delete=true", "wireTap");
        begun.await();
        await().until(() -> inInbox().isEmpty());
        rig.context().getShutdownStrategy().setTimeout(1);

        rig.context().stop();

        Rig.awaitNothingLeft();
        await().untilAsserted(() -> assertThat(rig.file("inbox/a.mp4")).hasSameBinaryContentAs(rig.file("clip.mp4")));
    }

    @Test
    void aFileWhoseFramesAreBeingSplitStaysInTheInbox() throws Exception {
        drop("a.mp4");
        rig.routes(builder -> {
            builder.errorHandler(builder.deadLetterChannel("file:" + rig.file("dead")));
            builder.from(inbox())
                    .routeId("frames")
                    .to("ffmpeg:frames")
                    .split(builder.body())
                    .streaming()
                    .process(exchange -> {
                        begun.countDown();
                        await().pollInSameThread().until(() -> free.getCount() == 0);
                    });
        });
        begun.await();

        rig.context().getRouteController().stopRoute("frames", 300, TimeUnit.MILLISECONDS);
        free.countDown();

        await().until(() -> rig.context().getInflightRepository().size() == 0);
        assertThat(inInbox()).containsExactly("a.mp4");
        assertThat(rig.file("dead")).doesNotExist();
    }

    @Test
    void aJobThatItsRouteCancelsIsStillAFailure() throws Exception {
        drop("a.mp4");
        BooleanSupplier cancelled = () -> begun.getCount() == 0;
        rig.routes(builder -> {
            store(builder);
            builder.from(inbox())
                    .process(exchange -> exchange.setProperty(FfmpegConstants.CANCEL, cancelled))
                    .to("ffmpeg:package?sink=direct:store");
        });

        await().ignoreExceptions().until(() -> inInbox().equals(List.of(".failed/a.mp4")));
    }

    @Test
    void durationMaxMessagesCountsTheRoutesMessagesAndNotAJobsFiles() throws Exception {
        drop("a.mp4", "b.mp4");
        AtomicInteger stoppingAt = new AtomicInteger();
        Main main = new Main();
        main.configure().setDurationMaxMessages(2);
        main.configure().addLambdaRouteBuilder(builder -> {
            builder.from("direct:progress").process(Exchange::getExchangeId);
            builder.from(inbox())
                    .to("ffmpeg:package?progress=direct:progress&" + rig.sink())
                    .process(exchange ->
                            stoppingAt.addAndGet(exchange.getContext().isStopping() ? 1 : 0));
        });

        main.run();

        assertThat(inInbox()).containsExactly(".camel/a.mp4", ".camel/b.mp4");
        assertThat(stoppingAt).hasValue(0);
    }
}
