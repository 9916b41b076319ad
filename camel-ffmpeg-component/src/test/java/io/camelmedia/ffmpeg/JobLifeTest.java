package io.camelmedia.ffmpeg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.awaitility.Awaitility.await;

import io.camelmedia.api.JobCancelledException;
import io.camelmedia.api.MediaException;
import io.camelmedia.api.OutputException;
import io.camelmedia.api.PackageResult;
import io.camelmedia.api.Progress;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.Rig;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.camel.Message;
import org.apache.camel.ServiceStatus;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How jobs begin, share, report, stop and clean up. */
@Tag("slow")
class JobLifeTest {
    /** Turns a small clip into work that outlasts any test. */
    private static final String ENDLESS = "ffmpeg:transcode?videoFilter=loop=-1:25&preset=slow";

    @RegisterExtension
    final Rig rig = new Rig();

    private Path inInbox(String name) throws IOException {
        return Files.move(
                Ffmpeg.clip(rig.file(name), 1),
                Files.createDirectories(rig.file("inbox")).resolve(name));
    }

    private String inbox() {
        return "file:" + rig.file("inbox") + "?initialDelay=0&delay=50";
    }

    @Test
    void aDroppedFileIsMovedOnlyOnceItsOutputIsComplete() throws IOException {
        inInbox("clip.mp4");
        Files.createFile(rig.file("inbox/empty.mp4"));

        rig.routes(builder -> builder.from(inbox() + "&moveFailed=.failed")
                .to("ffmpeg:transcode?ladder=auto")
                .to("ffmpeg:package?" + rig.sink()));

        await().ignoreExceptions()
                .until(() -> Rig.filesIn(rig.file("inbox")).equals(List.of(".camel/clip.mp4", ".failed/empty.mp4")));
        Ffmpeg.assertDecodesCleanly(rig.out().resolve("clip/master.m3u8"));
    }

    @Test
    void aStopThatTimesOutCancelsTheJobAndLeavesTheInput() throws Exception {
        Path input = inInbox("clip.mp4");
        Semaphore running = new Semaphore(0);
        rig.routes(builder -> {
            builder.from("direct:progress")
                    .filter(builder.simple("${header.CamelMediaName} == 'clip'"))
                    .process(exchange -> running.release());
            builder.from(inbox() + "&moveFailed=.failed")
                    .routeId("inbox")
                    .to(ENDLESS)
                    .to("ffmpeg:package?progress=direct:progress&" + rig.sink());
        });

        // The second round shows that a route that was started again is watched too.
        for (int round = 1; round <= 2; round++) {
            rig.context().getRouteController().startRoute("inbox");
            running.acquire(2);
            rig.context().getRouteController().stopRoute("inbox", 200, TimeUnit.MILLISECONDS);

            Rig.awaitNothingLeft();
            assertThat(input).exists();
            assertThat(rig.out().resolve("clip/master.m3u8")).doesNotExist();
            running.drainPermits();
        }
    }

    @Test
    void stoppingARouteFreesAJobThatItsSinkIsBlocking() throws Exception {
        CountDownLatch blocked = new CountDownLatch(1);
        rig.routes(builder -> {
            builder.from("direct:stuck").process(exchange -> {
                blocked.countDown();
                new CountDownLatch(1).await();
            });
            builder.from("direct:job").routeId("job").to("ffmpeg:package?sink=direct:stuck");
        });
        Future<Object> job = rig.template().asyncRequestBody("direct:job", Ffmpeg.clip(rig.file("clip.mp4"), 1));
        blocked.await();

        rig.context().getRouteController().stopRoute("job", 200, TimeUnit.MILLISECONDS);

        assertThat(rig.context().getRouteController().getRouteStatus("job")).isEqualTo(ServiceStatus.Stopped);
        assertThatThrownBy(job::get).hasRootCauseInstanceOf(JobCancelledException.class);
    }

    @Test
    void aJobThatMakesNoProgressTimesOut() {
        rig.routes(builder -> builder.from("direct:stuck").process(exchange -> new CountDownLatch(1).await()));
        Path clip = Ffmpeg.clip(rig.file("clip.mp4"), 1);

        assertThatThrownBy(() -> rig.run(clip, "ffmpeg:probe", "ffmpeg:package?sink=direct:stuck&stallTimeout=500ms"))
                .hasMessageContaining("clip.mp4 made no progress for 0.5s");
    }

    @Test
    void twoJobsAtOnceUnderOneNameAreRefused() throws Exception {
        Path clip = Ffmpeg.clip(rig.file("clip.mp4"), 1);
        rig.routes(builder ->
                builder.from("direct:long").routeId("long").to(ENDLESS).to("ffmpeg:package?" + rig.sink()));
        rig.template().asyncRequestBody("direct:long", clip);
        await().until(() -> Files.exists(rig.out().resolve("clip")));

        assertThatThrownBy(() -> rig.publish(clip))
                .isInstanceOf(OutputException.class)
                .hasMessageContaining("Another job is already writing 'clip'");
        assertThat(rig.publish(clip, null, "name=other").master()).exists();

        rig.context().getRouteController().stopRoute("long", 200, TimeUnit.MILLISECONDS);
        Rig.awaitNothingLeft();
        assertThat(rig.publish(clip).master()).exists();
    }

    @Test
    void progressRisesToAHundredOnceTheOutputIsComplete() {
        List<Progress> reports = new CopyOnWriteArrayList<>();
        CountDownLatch partWay = new CountDownLatch(1);
        rig.routes(builder -> {
            builder.from("direct:progress").process(exchange -> {
                Progress progress = exchange.getMessage().getBody(Progress.class);
                reports.add(progress);
                if (progress.processedSeconds() > 0) {
                    partWay.countDown();
                }
                throw new IllegalStateException("a broken listener does not fail the job");
            });
            builder.from("direct:held").process(exchange -> partWay.await());
        });

        rig.run(
                Ffmpeg.clip(rig.file("clip.mp4"), 10),
                "ffmpeg:package?sink=direct:held&parallelUploads=1&segmentDuration=1s&progress=direct:progress");

        assertThat(reports)
                .filteredOn(report -> report.percent() != null)
                .extracting(Progress::percent)
                .isSorted()
                .endsWith(100.0);
        assertThat(reports).filteredOn(Progress::done).hasSize(1);
        assertThat(reports).anySatisfy(report -> {
            assertThat(report.percent()).isBetween(1.0, 90.0);
            assertThat(report.secondsLeft())
                    .isCloseTo((10 - report.processedSeconds()) / report.speed(), withinPercentage(5));
        });
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aStreamSurvivesSedaWireTapAndMulticast(boolean spooled) throws Exception {
        inInbox("clip.mp4");
        CountDownLatch done = new CountDownLatch(4);
        long spools = openFiles("camel-media-");
        rig.routes(builder -> {
            builder.from(inbox())
                    .convertBodyTo(spooled ? byte[].class : File.class)
                    .to("ffmpeg:transcode?size=90p")
                    .wireTap("direct:late")
                    .to("seda:fan");
            builder.from("seda:fan")
                    .multicast()
                    .parallelProcessing()
                    .to("direct:write?block=true", "direct:again", "seda:last");
            // These two start only after the original exchange has completed and its file has moved.
            builder.from("direct:late")
                    .process(exchange -> await().until(() -> Files.exists(rig.file("inbox/.camel/clip.mp4"))))
                    .to("direct:write");
            builder.from("seda:last")
                    .process(exchange -> await().until(() -> done.getCount() == 1))
                    .to("direct:write");
            builder.from("direct:again").to("direct:write");
            builder.from("direct:write")
                    .to("ffmpeg:write?url=" + rig.out() + "/${exchangeId}.mp4")
                    .process(exchange -> done.countDown());
        });

        assertThat(done.await(30, TimeUnit.SECONDS)).isTrue();
        assertThat(Rig.filesIn(rig.out()))
                .hasSize(4)
                .allSatisfy(file -> assertThat(Ffmpeg.frameTimes(rig.out().resolve(file), "v:0"))
                        .hasSize(25));
        await().until(() -> openFiles("camel-media-") == spools);
    }

    @Test
    void manyJobsAtOnceAllSucceed() throws Exception {
        Path clip = Ffmpeg.clip(rig.file("clip.mp4"), 2);
        String route =
                rig.route("ffmpeg:transcode?ladder=180p,90p", "ffmpeg:package?name=job${header.n}&" + rig.sink());
        ExecutorService callers = Executors.newFixedThreadPool(32);

        List<Future<Message>> jobs = callers.invokeAll(IntStream.range(0, 32)
                .<Callable<Message>>mapToObj(n -> () -> rig.call(route, clip, Map.of("n", n)))
                .toList());
        callers.shutdown();

        for (Future<Message> job : jobs) {
            assertThat(job.get().getBody(PackageResult.class).durationSeconds()).isCloseTo(2, within(0.03));
        }
    }

    @Test
    void manyJobsWithFailuresAmongThemLeaveNothing() throws IOException {
        byte[] good = Files.readAllBytes(Ffmpeg.clip(rig.file("clip.mkv"), 0.4));
        rig.routes(builder -> builder.from("direct:flaky")
                .filter(builder.header(FfmpegConstants.NAME).isEqualTo("job2"))
                .throwException(new IllegalStateException("sink down")));
        String route =
                rig.route("ffmpeg:transcode?ladder=54p,36p&preset=ultrafast", "ffmpeg:package?sink=direct:flaky");
        long before = openFiles("camel-media-");
        Random random = new Random(3);
        int[] failures = new int[4];

        for (int job = 0; job < 120; job++) {
            int kind = job % 4;
            byte[] input = kind == 1 ? Arrays.copyOf(good, random.nextInt(good.length - 1)) : good.clone();
            for (int flips = 0; kind == 3 && flips < 30; flips++) {
                input[random.nextInt(1500)] = (byte) random.nextInt();
            }
            Throwable failure =
                    catchThrowable(() -> rig.call(route, input, Map.of(FfmpegConstants.NAME, "job" + kind)));
            if (failure != null) {
                assertThat(failure).isInstanceOf(MediaException.class);
                failures[kind]++;
            }
        }

        assertThat(failures).startsWith(0, 30, 30);
        assertThat(openFiles("camel-media-")).isEqualTo(before);
    }

    static long openFiles(String marker) {
        File[] descriptors = new File("/proc/self/fd").listFiles();
        org.junit.jupiter.api.Assumptions.assumeTrue(descriptors != null, "this system has no /proc");
        return Arrays.stream(descriptors)
                .filter(descriptor -> target(descriptor).contains(marker))
                .count();
    }

    private static String target(File descriptor) {
        try {
            return Files.readSymbolicLink(descriptor.toPath()).toString();
        } catch (IOException e) {
            return "closed meanwhile";
        }
    }
}
