package io.camelmedia.ffmpeg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import io.camelmedia.api.MediaStream;
import io.camelmedia.api.OutputException;
import io.camelmedia.internal.base.job.HttpStatusException;
import io.camelmedia.internal.base.text.Causes;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.Rig;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.camel.Exchange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What every sink can rely on. The clouds themselves are in the system tests. */
class SinkTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private Path clip() {
        return Ffmpeg.clip(rig.file("clip.mp4"), 4);
    }

    @Test
    void eachFileIsANewExchangeWithNothingOfTheInputs() {
        List<Exchange> files = new CopyOnWriteArrayList<>();
        rig.routes(builder -> builder.from("direct:sink").process(files::add));
        Map<String, Object> inherited = Map.of(
                "CamelAwsS3OverrideBucketName",
                "x",
                "CamelAwsS3Metadata",
                "x",
                Exchange.OVERRULE_FILE_NAME,
                "x",
                Exchange.HTTP_URI,
                "x",
                "Authorization",
                "x");

        rig.call(rig.route("ffmpeg:package?sink=direct:sink"), clip(), inherited);

        assertThat(files).allSatisfy(file -> {
            assertThat(file.getMessage().getHeaders()).doesNotContainValue("x");
            assertThat(file.getMessage().getHeader(Exchange.CONTENT_LENGTH))
                    .isEqualTo((long) file.getMessage().getBody(byte[].class).length);
        });
        assertThat(files.get(files.size() - 1).getMessage().getHeader(Exchange.FILE_NAME))
                .isEqualTo("clip/master.m3u8");
    }

    @Test
    void uploadsRunTogetherUpToTheirBound() {
        AtomicInteger now = new AtomicInteger();
        AtomicInteger most = new AtomicInteger();
        rig.routes(builder -> builder.from("direct:sink").process(exchange -> {
            most.accumulateAndGet(now.incrementAndGet(), Math::max);
            await().pollDelay(Duration.ofMillis(5)).until(() -> most.get() >= 3);
            now.decrementAndGet();
        }));

        rig.run(clip(), "ffmpeg:package?sink=direct:sink&segmentDuration=1s&parallelUploads=3");

        assertThat(most).hasValue(3);
    }

    @Test
    void aSegmentTooLargeForTheHeapGoesThroughAFileThatIsThenRemoved() {
        Path large = Ffmpeg.make(
                rig.file("large.mp4"),
                "-f lavfi -i nullsrc=size=640x360,noise=alls=100:allf=t -t 3 -c:v libx264 -preset ultrafast -qp 1 -pix_fmt yuv420p");
        List<File> spilled = new CopyOnWriteArrayList<>();
        rig.routes(builder -> builder.from("direct:sink")
                .to("file:" + rig.out())
                .filter(builder.body().isInstanceOf(File.class))
                .process(exchange -> spilled.add(exchange.getMessage().getBody(File.class))));

        rig.run(large, "ffmpeg:package?sink=direct:sink");

        assertThat(spilled).singleElement().satisfies(file -> assertThat(file).doesNotExist());
        assertThat(Ffmpeg.frameDigests(rig.out().resolve("large/master.m3u8"), "v:0"))
                .isEqualTo(Ffmpeg.frameDigests(large, "v:0"));
    }

    @Test
    void aStreamedBodyLargerThanTheHeapReachesTheRoute() throws IOException {
        Path clip = clip();
        try (RandomAccessFile file = new RandomAccessFile(clip.toFile(), "rw")) {
            file.setLength(Runtime.getRuntime().maxMemory() + 1);
        }
        String route = rig.route("ffmpeg:probe");

        assertThat(rig.call(route, Files.newInputStream(clip), Map.of())
                        .getBody(MediaStream.class)
                        .info()
                        .sizeBytes())
                .isEqualTo(Files.size(clip));
    }

    @Test
    void passingFailuresAreRetriedForTheStatedTimeAndOthersAreNot() {
        AtomicInteger tries = new AtomicInteger();
        rig.routes(builder -> builder.from("direct:sink").process(exchange -> {
            tries.incrementAndGet();
            throw new HttpStatusException(
                    Integer.parseInt(exchange.getMessage().getHeader(FfmpegConstants.NAME, String.class)));
        }));
        Path clip = clip();
        String options = "ffmpeg:package?sink=direct:sink&parallelUploads=1&retryFor=700ms&name=";

        for (int status : List.of(408, 429, 500, 503)) {
            assertThatThrownBy(() -> rig.run(clip, options + status))
                    .isInstanceOf(OutputException.class)
                    .hasMessageContainingAll("answered " + status, "raise retryFor");
            assertThat(tries.getAndSet(0)).isBetween(2, 6);
        }
        for (int status : List.of(400, 403, 404)) {
            assertThatThrownBy(() -> rig.run(clip, options + status)).hasMessageContaining("answered " + status);
            assertThat(tries.getAndSet(0)).isOne();
        }
    }

    @Test
    void aFailureThatTheSinksRouteSwallowsStillFailsTheJob() {
        rig.routes(builder -> builder.from("direct:sink")
                .errorHandler(builder.deadLetterChannel("mock:dead"))
                .throwException(new IllegalStateException("no room")));

        Path clip = clip();

        assertThatThrownBy(() -> rig.run(clip, "ffmpeg:package?sink=direct:sink"))
                .isInstanceOf(OutputException.class)
                .hasMessageContaining("no room");
    }

    @ParameterizedTest
    @CsvSource({
        "seda:x, use direct:",
        "log:x, cannot store files through log:",
        "kafka:x, a direct: route",
        "ffmpeg:probe, cannot store files through ffmpeg:",
        "sftp://127.0.0.1/x, add camel-ftp",
        "s3://x, add camel-aws2-s3",
        "RAW(file:target/out?fileName=x), cannot have the option fileName"
    })
    void aSinkThatCannotKeepThePromisesIsRefused(String sink, String advice) {
        assertThat(Causes.describe(catchThrowable(() -> rig.route("ffmpeg:package?sink=" + sink))))
                .contains(advice);
    }
}
