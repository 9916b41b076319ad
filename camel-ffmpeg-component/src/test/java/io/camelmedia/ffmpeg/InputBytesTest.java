package io.camelmedia.ffmpeg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.camelmedia.api.MediaStream;
import io.camelmedia.api.PackageResult;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.Rig;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.camel.Exchange;
import org.apache.camel.model.OnCompletionDefinition;
import org.apache.camel.model.RouteDefinition;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever Camel does with an exchange after a media step, it still has the input's bytes. */
class InputBytesTest {
    private static byte[] clip;

    @RegisterExtension
    final Rig rig = new Rig();

    @BeforeEach
    void makeClip() throws IOException {
        if (clip == null) {
            clip = Files.readAllBytes(Ffmpeg.clip(rig.file("made.mp4"), 1));
        }
    }

    private Path drop() throws IOException {
        return Files.write(Files.createDirectories(rig.file("inbox")).resolve("clip.mp4"), clip);
    }

    private String inbox() {
        return "file:" + rig.file("inbox") + "?initialDelay=0&delay=50&delete=true";
    }

    private void assertKept(Path input, String folder) {
        await().until(() ->
                !Files.exists(input) && rig.context().getInflightRepository().size() == 0);
        await().untilAsserted(() -> assertThat(rig.file(folder + "/clip.mp4")).hasBinaryContent(clip));
    }

    /** The first ones fail in their step; after the others, the route's next step fails. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "ffmpeg:select?tracks=s:0",
                "ffmpeg:package?sink=direct:broken",
                "ffmpeg:probe",
                "ffmpeg:transcode?size=90p",
                "ffmpeg:package?sink=file:OUT",
                "ffmpeg:write?url=OUT/copy.mkv",
                "ffmpeg:snapshot?every=1s&sink=file:OUT",
                "ffmpeg:record?directory=OUT",
                "ffmpeg:frames"
            })
    void aDeadLetterChannelGetsTheInput(String step) throws IOException {
        Path input = drop();
        rig.routes(builder -> builder.from("direct:broken").throwException(new IllegalStateException("down")));
        rig.routes(builder -> {
            builder.errorHandler(builder.deadLetterChannel("file:" + rig.file("dead")));
            builder.from(inbox())
                    .to(step.replace("OUT", rig.out().toString()))
                    .throwException(new IllegalStateException("a later step"));
        });

        assertKept(input, "dead");
    }

    @Test
    void aResultIsNotTakenForTheInputWhileNothingHasFailed() throws IOException {
        assertThatThrownBy(() -> rig.run(drop(), "ffmpeg:package?" + rig.sink(), "file:" + rig.file("archive")))
                .hasStackTraceContaining(PackageResult.class.getName());
        assertThat(Rig.filesIn(rig.file("archive"))).isEmpty();
    }

    @Test
    void aProbedFileCanBeStored() throws IOException {
        Path input = drop();
        rig.routes(builder -> builder.from(inbox()).to("ffmpeg:probe").to("file:" + rig.file("sorted")));

        assertKept(input, "sorted");
        assertThat(rig.warnings()).isEmpty();
    }

    @Test
    void storingATranscodedStreamAsBytesSaysThatNothingWasEncoded() throws IOException {
        rig.run(drop(), "ffmpeg:transcode?size=90p", "file:" + rig.file("stored"));

        assertThat(rig.warnings()).singleElement().asString().contains("Nothing was done with clip.mp4");
    }

    @ParameterizedTest
    @ValueSource(classes = {File.class, byte[].class, InputStream.class})
    void aStreamConvertsToEveryFormOfItsInput(Class<?> given) throws IOException {
        Path input = drop();
        List<File> files = new CopyOnWriteArrayList<>();
        rig.routes(builder -> builder.from("direct:in")
                .convertBodyTo(given)
                .doTry()
                .to("ffmpeg:transcode?size=90p")
                .to("ffmpeg:select?tracks=s:0")
                .doCatch(Exception.class)
                .process(exchange -> {
                    assertThat(exchange.getMessage().getBody()).isInstanceOf(MediaStream.class);
                    assertThat(exchange.getMessage().getBody(byte[].class)).isEqualTo(clip);
                    assertThat(exchange.getMessage().getBody(InputStream.class)).hasBinaryContent(clip);
                    assertThat(exchange.getMessage().getBody(Path.class)).hasBinaryContent(clip);
                    files.add(exchange.getMessage().getBody(File.class));
                    assertThat(files.get(0)).hasBinaryContent(clip).hasExtension("mp4");
                    assertThat(exchange.getMessage().getBody(String.class)).isEqualTo("MediaStream[clip]");
                }));

        rig.call("direct:in", input.toFile(), Map.of(Exchange.FILE_NAME, "clip.mp4"));

        // A temporary copy goes with its exchange, and the input itself stays.
        assertThat(files.get(0).exists()).isEqualTo(given == File.class);
    }

    @Test
    void bytesInMemoryOutliveTheirExchange() {
        assertThat(rig.run(clip, "ffmpeg:probe").getBody(byte[].class)).isEqualTo(clip);

        Object stream = rig.run(new ByteArrayInputStream(clip), "ffmpeg:probe").getBody();

        assertThat(Ffmpeg.frameTimes(rig.publish(stream, null, "").master(), "v:0"))
                .hasSize(25);
    }

    @ParameterizedTest
    @CsvSource({"false,file", "true,file", "false,File", "true,File"})
    void onCompletionHasTheBytesAfterTheConsumerHasDeletedTheFile(boolean parallel, String form) throws IOException {
        Path input = drop();
        rig.routes(builder -> {
            OnCompletionDefinition ending = builder.onCompletion();
            (parallel ? ending.parallelProcessing() : ending)
                    .process(exchange -> await().until(() -> !Files.exists(input)
                            && (!parallel
                                    || rig.context().getInflightRepository().size() == 1)))
                    .convertBodyTo(form.equals("File") ? File.class : MediaStream.class)
                    .to("file:" + rig.file("archive"));
            builder.from(inbox()).to("ffmpeg:probe");
        });

        assertKept(input, "archive");
        await().until(() -> JobLifeTest.openFiles(rig.file("inbox").toString()) == 0);
    }

    @Test
    void soHasItAfterATerminal() throws IOException {
        Path input = drop();
        rig.routes(builder -> {
            builder.onCompletion().to("file:" + rig.file("archive"));
            builder.from(inbox()).to("ffmpeg:package?" + rig.sink());
        });

        assertKept(input, "archive");
    }

    @Test
    void andSoHasTheErrorHandlerOfAWireTapAfterATerminal() throws IOException {
        Path input = drop();
        rig.routes(builder -> {
            builder.errorHandler(builder.deadLetterChannel("file:" + rig.file("dead")));
            builder.from(inbox()).to("ffmpeg:package?" + rig.sink()).wireTap("direct:tell");
            builder.from("direct:tell")
                    .process(exchange -> await().until(() -> !Files.exists(input)
                            && rig.context().getInflightRepository().size() == 1))
                    .throwException(new IllegalStateException("nobody listens"));
        });

        assertKept(input, "dead");
        await().until(() -> JobLifeTest.openFiles(rig.file("inbox").toString()) == 0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"enrich", "recipientList", "seda"})
    void aStreamThatComesBackFromACopyOfItsExchangeIsStillOpen(String way) {
        long before = JobLifeTest.openFiles(".spool");
        rig.routes(builder -> {
            builder.from("direct:probe").streamCache("false").to("ffmpeg:probe");
            builder.from("seda:probe?pollTimeout=50").streamCache("false").to("ffmpeg:probe");
            RouteDefinition route = builder.from("direct:in").streamCache("false");
            switch (way) {
                case "enrich" -> route.enrich("direct:probe");
                case "seda" -> route.to("seda:probe?pollTimeout=50&waitForTaskToComplete=Always");
                default -> route.recipientList(builder.constant("ffmpeg:probe"));
            }
            route.to("file:" + rig.out() + "?fileName=clip.mp4").to("ffmpeg:write?url=" + rig.file("copy.mkv"));
        });

        rig.call("direct:in", new FilterInputStream(new ByteArrayInputStream(clip)) {}, Map.of());

        assertThat(rig.out().resolve("clip.mp4")).hasBinaryContent(clip);
        assertThat(Ffmpeg.frameTimes(rig.file("copy.mkv"), "v:0")).hasSize(25);
        await().until(() -> JobLifeTest.openFiles(".spool") <= before);
    }

    @ParameterizedTest
    @ValueSource(strings = {"ffmpeg:probe", "ffmpeg:probe?maxSpoolSize=100KB"})
    void aStreamThatCanBeReadOnceSurvivesItsRefusal(String step) {
        byte[] junk = new byte[300_000];
        new Random(1).nextBytes(junk);
        rig.routes(builder -> {
            builder.errorHandler(builder.deadLetterChannel("file:" + rig.file("dead") + "?fileName=junk"));
            builder.from("direct:in").streamCache("false").to(step);
        });

        rig.call("direct:in", new FilterInputStream(new ByteArrayInputStream(junk)) {}, Map.of());

        assertThat(rig.file("dead/junk")).hasBinaryContent(junk);
    }

    @Test
    void aManifestComesBackAsItself() throws IOException {
        Path master = rig.publish(drop(), null, "").master();

        rig.run(null, "ffmpeg:source?url=" + master, "file:" + rig.file("kept") + "?fileName=master");

        assertThat(rig.file("kept/master")).hasSameBinaryContentAs(master);
    }

    @ParameterizedTest
    @CsvSource({"'', is a live stream", "&duration=1s, did not come as a file"})
    void aStreamWithNoBytesSaysWhy(String options, String why) {
        assertThatThrownBy(() -> rig.run(null, "ffmpeg:source?url=test&size=64x36" + options, "file:" + rig.out()))
                .hasStackTraceContaining(why)
                .hasStackTraceContaining("ffmpeg:write");
        assertThat(Rig.filesIn(rig.out())).isEmpty();
    }

    @Test
    void aFileThatGrowsUnderItsJobFailsIt() throws IOException {
        byte[] whole = Files.readAllBytes(Ffmpeg.clip(rig.file("whole.ts"), 1));
        Path upload = Files.write(rig.file("upload.ts"), whole);
        rig.routes(builder -> builder.from("direct:in")
                .to("ffmpeg:probe")
                .process(exchange -> Files.write(upload, whole, StandardOpenOption.APPEND))
                .to("ffmpeg:package?" + rig.sink()));

        assertThatThrownBy(() -> rig.call("direct:in", upload, Map.of()))
                .hasMessageContaining("upload.ts")
                .hasMessageContaining("still being written");
        assertThat(rig.out().resolve("upload/master.m3u8")).doesNotExist();
    }
}
