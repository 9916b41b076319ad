package io.camelmedia.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import io.camelmedia.api.OutputException;
import io.camelmedia.internal.base.text.Causes;
import io.camelmedia.peers.FaultyProxy.Fault;
import io.camelmedia.peers.ServerProcess;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.FolderServer;
import io.camelmedia.testing.Peers;
import io.camelmedia.testing.Published;
import io.camelmedia.testing.Rig;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.camel.Exchange;
import org.apache.camel.support.PluginHelper;
import org.apache.camel.support.ResourceHelper;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("cloud")
class CloudSinksTest {
    private static final String PACKAGE = "ffmpeg:package?segmentDuration=1s&sink=";

    @RegisterExtension
    static final Clouds CLOUDS = new Clouds();

    @RegisterExtension
    final Rig rig = new Rig();

    private Path clip() {
        return Ffmpeg.clip(rig.file("été #1 a+b 100% ${date:now}.mp4"), 5);
    }

    @ParameterizedTest
    @ValueSource(strings = {"s3", "azure", "google", "http"})
    void withOneRequestInFiveFailingEveryObjectArrivesWholeAndInOrder(String kind) throws Exception {
        AtomicInteger requests = new AtomicInteger();
        List<Fault> faults =
                List.of(Fault.UNAVAILABLE, Fault.CUT_RESPONSE, Fault.THROTTLED, Fault.CUT_REQUEST, Fault.HANG);
        Path clip = clip();
        rig.run(clip, PACKAGE + "file:" + rig.out());
        try (Store store = Store.open(kind, CLOUDS, rig, () -> {
            int number = requests.getAndIncrement();
            return number % 5 == 0 ? faults.get(number / 5 % 5) : Fault.NONE;
        })) {
            Map<String, Object> inherited = Map.of(
                    "CamelAwsS3OverrideBucketName",
                    "wrong",
                    "CamelAwsS3Metadata",
                    Map.of("owner", "x"),
                    "CamelAzureStorageBlobMetadata",
                    Map.of("owner", "x"),
                    Exchange.HTTP_QUERY,
                    "x");

            rig.call(rig.route(PACKAGE + store.uri() + "&requestTimeout=4s"), clip, inherited);

            store.assertHolds(rig.out());
            assertThat(requests).hasValueGreaterThan(20);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"s3", "http"})
    void aFailedJobLeavesNoMasterAndRunningItAgainIsSafe(String kind) throws Exception {
        AtomicInteger allowed = new AtomicInteger(13);
        Path clip = clip();
        rig.run(clip, PACKAGE + "file:" + rig.out());
        try (Store store =
                Store.open(kind, CLOUDS, rig, () -> allowed.decrementAndGet() >= 0 ? Fault.NONE : Fault.UNAVAILABLE)) {
            String route = rig.route(PACKAGE + store.uri() + "&retryFor=500ms");

            assertThatThrownBy(() -> rig.call(route, clip, Map.of()))
                    .isInstanceOf(OutputException.class)
                    .hasMessageContainingAll("503", "raise retryFor");
            assertThat(store.events()).noneMatch(event -> event.endsWith("master.m3u8") || event.endsWith(".mpd"));

            allowed.set(1000);
            rig.call(route, clip, Map.of());
            store.assertHolds(rig.out());
        }
    }

    @Test
    void wrongCredentialsAndMissingBucketsFailAtOnceAndShowNoSecret() throws Exception {
        Path clip = clip();
        CLOUDS.s3Folder("present");
        String s3 = "?region=us-east-1&overrideEndpoint=true&uriEndpointOverride=http://127.0.0.1:" + CLOUDS.s3Port()
                + "&accessKey=" + ServerProcess.S3_ACCESS_KEY + "&secretKey=";
        rig.context().getRegistry().bind("azure", Clouds.azure(CLOUDS.azurePort(), Clouds.AZURE_KEY));
        try (FolderServer server = new FolderServer(rig.file("site"))) {
            server.handle("/up", request -> request.sendResponseHeaders(403, -1));
            Map<String, String> causes = Map.of(
                    "aws2-s3://present" + s3 + "hush-hush",
                    "403.*check the credentials",
                    "aws2-s3://absent" + s3 + ServerProcess.S3_SECRET_KEY,
                    "bucket does not exist",
                    "azure-storage-blob://dummy/absent",
                    "404.*check that the bucket, container",
                    server.url("up") + "?sig=hush-hush",
                    "403.*check the credentials");

            causes.forEach((sink, cause) -> {
                Throwable failure = catchThrowable(() -> rig.run(clip, PACKAGE + "RAW(" + sink + ")&retryFor=1h"));

                assertThat(failure)
                        .isInstanceOf(OutputException.class)
                        .message()
                        .containsPattern(cause);
                assertThat(Causes.chain(failure).toString() + rig.log())
                        .doesNotContain("hush-hush", ServerProcess.S3_SECRET_KEY);
            });
        }
    }

    @Test
    void storesOneAfterAnotherInARouteEachGetTheFile() throws Exception {
        try (Store http = Store.open("http", CLOUDS, rig, () -> Fault.NONE);
                Store google = Store.open("google", CLOUDS, rig, () -> Fault.NONE)) {
            rig.routes(builder -> builder.from("direct:all")
                    .to(http.uri(), google.uri() + "?autoCreateBucket=false", "file:" + rig.out()));

            rig.run(clip(), PACKAGE + "direct:all");

            http.assertHolds(rig.out());
            google.assertHolds(rig.out());
        }
    }

    @Test
    void theThreeCloudsExampleFillsAllThreeThoughEachFailsNowAndThen() throws Exception {
        Path inbox = Files.createDirectory(rig.file("inbox"));
        rig.publish(Ffmpeg.clip(inbox.resolve("clip.mp4"), 5));
        AtomicInteger requests = new AtomicInteger();
        Supplier<Fault> faults = () -> requests.incrementAndGet() % 7 == 0 ? Fault.UNAVAILABLE : Fault.NONE;
        try (Store s3 = Store.open("s3", "media", CLOUDS, rig, faults);
                Store google = Store.open("google", "media", CLOUDS, rig, faults);
                Store azure = Store.open("azure", "media", CLOUDS, rig, faults)) {
            String example = Published.read(Peers.root().resolve("examples").resolve("three-clouds.yaml"))
                    .replace("file:inbox", "file:" + inbox);
            rig.context().getPropertiesComponent().addInitialProperty("azure.account", Clouds.AZURE_ACCOUNT);
            rig.context().getPropertiesComponent().addInitialProperty("camelmedia.upload.quietTime", "200ms");

            PluginHelper.getRoutesLoader(rig.context()).loadRoutes(ResourceHelper.fromString("example.yaml", example));

            await().atMost(Duration.ofSeconds(60)).until(() -> Files.exists(inbox.resolve(".camel/clip.mp4")));
            Stream.of(s3, google, azure).forEach(store -> store.assertHolds(rig.out()));
        }
    }
}
