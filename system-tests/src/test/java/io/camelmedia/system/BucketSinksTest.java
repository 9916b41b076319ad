package io.camelmedia.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.camelmedia.api.PackageResult;
import io.camelmedia.internal.base.text.Causes;
import io.camelmedia.peers.FaultyProxy.Fault;
import io.camelmedia.testing.Command;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.Peers;
import io.camelmedia.testing.Rig;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Where in a bucket each file goes: below the prefix, under its name as text. */
@Tag("cloud")
class BucketSinksTest {
    private static final String NAME = "a ${exchangeId} $simple{date:now} {{b}}";

    @RegisterExtension
    static final Clouds CLOUDS = new Clouds();

    private static Path clip;

    @RegisterExtension
    final Rig rig = new Rig();

    @BeforeAll
    static void makeClip(@TempDir Path folder) {
        clip = Ffmpeg.clip(folder.resolve(NAME + ".mp4"), 1);
    }

    private Store open(String kind) throws Exception {
        return Store.open(kind, CLOUDS, rig, () -> Fault.NONE);
    }

    @ParameterizedTest
    @CsvSource({
        "s3, s3://BUCKET/one/two",
        "s3, aws2-s3://BUCKET/one?prefix=two/",
        "google, gs://BUCKET/one/two/",
        "google, google-storage:BUCKET?prefix=one/two",
        "azure, azure-storage-blob://dummy/BUCKET/one/two"
    })
    void everyRequestGoesBelowThePrefix(String kind, String form) throws Exception {
        try (Store store = open(kind)) {
            String uri = form.replace("BUCKET", store.uri().replaceFirst(".*/", ""));
            Sinks sink = new Sinks(rig, uri);

            PackageResult result =
                    rig.run(clip, "ffmpeg:package?sink=RAW(" + uri + ")").getBody(PackageResult.class);

            assertThat(result.hls()).isEqualTo(NAME + "/master.m3u8");
            assertThat(store.events()).allMatch(event -> event.split(" ", 2)[1].startsWith("one/two/" + NAME + "/"));
            assertThat(store.read().apply("one/two/" + result.hls()).contentType())
                    .contains("mpegurl");
            assertThat(sink.read(result.hls())).get().asString().startsWith("#EXTM3U");
            sink.delete(result.hls());
            assertThat(sink.read(result.hls())).isEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource({"s3, ''", "google, ?autoCreateBucket=false", "azure, ''"})
    void aPrefixAlsoHoldsInASinksRoute(String kind, String options) throws Exception {
        try (Store store = open(kind)) {
            new Sinks(rig, rig.route(store.uri() + "/one" + options)).put(NAME + "/file", "text");

            assertThat(store.events()).contains("stored one/" + NAME + "/file");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "s3://, names no bucket",
        "s3:///a, names no bucket",
        "s3://bucket/a/../b, cannot be the prefix",
        "s3://bucket/${header.a}, put that part in name",
        "s3://bucket?keyName=a/, cannot have the option keyName",
        "gs://bucket?object-name=a, cannot have the option objectName",
        "azure-storage-blob://dummy/a?blobName=a, cannot have the option blobName",
        "s3://bucket/a&encryption=aes-128&keyUrl=/keys&keySink=aws2-s3://bucket/a/keys, keySink is inside sink"
    })
    void whatWouldStoreInAnotherPlaceIsRefused(String sink, String advice) throws Exception {
        try (Store store = open("s3")) {
            assertThat(Causes.describe(catchThrowable(() -> rig.route("ffmpeg:package?sink=" + sink))))
                    .contains(advice);
            assertThat(store.events()).isEmpty();
        }
    }

    private void pointTheAppAtS3() throws IOException, InterruptedException {
        Files.writeString(rig.file("application.properties"), """
                camel.component.aws2-s3.overrideEndpoint=true
                camel.component.aws2-s3.forcePathStyle=true
                camel.component.aws2-s3.uriEndpointOverride=http://127.0.0.1:""" + CLOUDS.s3Port());
    }

    @Test
    void theCommandLinePackagesIntoABucketAndItsKeysBesideIt() throws Exception {
        Path bucket = CLOUDS.s3Folder("command");
        pointTheAppAtS3();

        Command done = App.run(
                        rig.file(""),
                        "package",
                        clip,
                        "s3://command/{{a}} b",
                        "--videoCodec=copy",
                        "--encryption=aes-128",
                        "--keyUrl=/keys",
                        "--keySink=s3://command/keys")
                .succeeded();

        assertThat(done.text()).contains("s3://command/{{a}} b/master.m3u8");
        assertThat(Rig.filesIn(bucket)).contains("{{a}} b/master.m3u8").anyMatch(path -> path.startsWith("keys/"));
        assertThat(rig.file("").toFile().list()).containsExactly("application.properties");
    }

    @Test
    void noUriOnTheCommandLineBecomesAFolder() {
        assertThat(List.of(
                        App.run(rig.file(""), "package", clip, "r2://bucket"),
                        App.run(rig.file(""), "package", clip, "out", "--checkpoint=s3://bucket"),
                        App.run(rig.file(""), "serve", "--data=s3://bucket")))
                .allSatisfy(refused -> {
                    assertThat(refused.status()).isEqualTo(2);
                    assertThat(refused.errors()).containsPattern("Nothing can be stored at r2:|no s3:// location");
                });
        assertThat(rig.file("")).isEmptyDirectory();
    }

    @ParameterizedTest
    @ValueSource(strings = {"4.14.0", "4.17.0"})
    void anOlderS3ComponentTakesANameAsText(String version) throws Exception {
        Path older = Peers.installed("system-tests/target/older/camel-aws2-s3-" + version + ".jar");
        String name = "camel-" + version.replace('.', '-');
        Path bucket = CLOUDS.s3Folder(name);
        pointTheAppAtS3();
        Files.copy(clip, Files.createDirectory(rig.file("inbox")).resolve(NAME + ".mp4"));
        Files.writeString(rig.file("routes.yaml"), """
                - from:
                    uri: file:inbox?initialDelay=0
                    steps:
                      - multicast:
                          stopOnException: true
                          steps:
                            - to: ffmpeg:package?sink=aws2-s3://BUCKET/own
                            - to: ffmpeg:package?sink=direct:store
                - from:
                    uri: direct:store
                    steps:
                      - to: aws2-s3://BUCKET?useDefaultCredentialsProvider=true
                """.replace("BUCKET", name));
        ProcessBuilder command = App.command(rig.file(""));
        command.command(
                System.getProperty("java.home") + "/bin/java",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                older + File.pathSeparator + Peers.installed("routes/target/camel-media.jar"),
                "io.camelmedia.app.internal.cli.CamelMedia",
                "run",
                "routes.yaml",
                "--once");

        Command.run(command).succeeded();

        assertThat(Rig.filesIn(bucket))
                .contains(NAME + "/master.m3u8", "own/" + NAME + "/master.m3u8")
                .allMatch(path -> path.contains(NAME + "/"));
    }
}
