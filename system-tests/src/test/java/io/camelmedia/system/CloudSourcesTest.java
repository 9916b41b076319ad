package io.camelmedia.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.azure.storage.blob.BlobContainerClient;
import com.azure.storage.blob.BlobServiceClient;
import com.azure.storage.blob.models.BlobItem;
import com.google.cloud.storage.BlobInfo;
import com.google.cloud.storage.Storage;
import io.camelmedia.ffmpeg.FfmpegComponent;
import io.camelmedia.peers.ServerProcess;
import io.camelmedia.testing.Command;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.Peers;
import io.camelmedia.testing.Published;
import io.camelmedia.testing.Rig;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.camel.support.PluginHelper;
import org.apache.camel.support.ResourceHelper;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("cloud")
class CloudSourcesTest {
    private static final long TWO_GIGABYTES = (2L << 30) + 1;

    @RegisterExtension
    static final Clouds CLOUDS = new Clouds();

    @RegisterExtension
    final Rig rig = new Rig();

    private Path clip() {
        return Ffmpeg.clip(rig.file("clip.mp4"), 2);
    }

    private void assertPackagedFrom(String consumer, Path clip) {
        rig.routes(builder ->
                builder.from(consumer + "&initialDelay=0&repeatCount=1").to("ffmpeg:package?" + rig.sink()));

        Path master = rig.out().resolve("my clip/master.m3u8");
        await().atMost(Duration.ofSeconds(30)).until(() -> Files.exists(master));
        assertThat(Ffmpeg.frameDigests(master, "v:0")).isEqualTo(Ffmpeg.frameDigests(clip, "v:0"));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anS3ObjectIsAnInput(boolean includeBody) throws Exception {
        Path clip = clip();
        Files.copy(clip, CLOUDS.s3Folder("source-" + includeBody).resolve("my clip.mp4"));
        rig.context().getRegistry().bind("s3", Clouds.s3(CLOUDS.s3Port(), ServerProcess.S3_SECRET_KEY));

        assertPackagedFrom("aws2-s3://source-" + includeBody + "?includeBody=" + includeBody, clip);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aGoogleObjectIsAnInput(boolean includeBody) throws IOException {
        Path clip = clip();
        Storage storage = Clouds.google();
        storage.create(BlobInfo.newBuilder("source", "in/my clip.mp4").build(), Files.readAllBytes(clip));
        rig.context().getRegistry().bind("google", storage);

        assertPackagedFrom(
                "google-storage://source?autoCreateBucket=false&objectName=in/my clip.mp4&includeBody=" + includeBody,
                clip);
    }

    @Test
    void anAzureBlobIsAnInput() throws Exception {
        Path clip = clip();
        BlobServiceClient azure = Clouds.azure(CLOUDS.azurePort(), Clouds.AZURE_KEY);
        azure.createBlobContainer("source").getBlobClient("in/my clip.mp4").uploadFromFile(clip.toString());
        rig.context().getRegistry().bind("azure", azure);

        assertPackagedFrom("azure-storage-blob://dummy/source?prefix=in", clip);
    }

    @Test
    void theAzureExampleTakesEachBlobOnce() throws Exception {
        Path clip = clip();
        BlobServiceClient azure = Clouds.azure(CLOUDS.azurePort(), Clouds.AZURE_KEY);
        BlobContainerClient uploads = azure.createBlobContainer("uploads");
        BlobContainerClient media = azure.createBlobContainer("media");
        List.of("x", "y")
                .forEach(folder -> uploads.getBlobClient(folder + "/clip.mp4").uploadFromFile(clip.toString()));
        rig.context().getRegistry().bind("azure", azure);
        rig.context().getPropertiesComponent().addInitialProperty("azure.account", Clouds.AZURE_ACCOUNT);
        String example = Published.read(Peers.root().resolve("examples").resolve("azure-to-azure.yaml"));

        PluginHelper.getRoutesLoader(rig.context()).loadRoutes(ResourceHelper.fromString("example.yaml", example));

        await().atMost(Duration.ofSeconds(60))
                .until(() -> uploads.listBlobs().stream().findAny().isEmpty());
        assertThat(media.listBlobs().stream().map(BlobItem::getName))
                .contains("x/clip/master.m3u8", "y/clip/master.m3u8");
    }

    @Test
    void aBucketRemembersWhichFolderAStreamIsNamedAfter() throws Exception {
        Path bucket = CLOUDS.s3Folder("named");
        rig.context().getRegistry().bind("s3", Clouds.s3(CLOUDS.s3Port(), ServerProcess.S3_SECRET_KEY));
        byte[] clip = Files.readAllBytes(clip());
        for (String step : List.of("ffmpeg:snapshot?sink=aws2-s3://named", "ffmpeg:package?sink=aws2-s3://named")) {
            rig.call(rig.route(step), clip, Map.of("CamelAwsS3Key", "x/clip.mp4"));
            List<String> before = Rig.filesIn(bucket);
            // Another component has no memory of the first one's jobs.
            String scheme = "other" + before.size();
            rig.context().addComponent(scheme, new FfmpegComponent());
            String later = rig.route(step.replace("ffmpeg:", scheme + ":"));

            assertThatThrownBy(() -> rig.call(later, clip, Map.of("CamelAwsS3Key", "y/clip.mp4")))
                    .hasMessageContaining("from another folder");
            assertThat(Rig.filesIn(bucket)).isEqualTo(before);
        }
    }

    private void runExample(String example) throws Exception {
        ProcessBuilder command = App.command(
                rig.file(""), "run", Peers.root().resolve("examples").resolve(example), "--once");
        command.environment().put("AWS_ENDPOINT_URL_S3", "http://127.0.0.1:" + CLOUDS.s3Port());
        assertThat(Command.run(command).succeeded().errors()).doesNotContain("Warning");
    }

    @Test
    void theFolderToS3ExampleNeedsOnlyTheBucketsName() throws Exception {
        Files.move(clip(), Files.createDirectory(rig.file("inbox")).resolve("dropped.mp4"));
        Path bucket = CLOUDS.s3Folder("media");

        runExample("folder-to-s3.yaml");

        Ffmpeg.assertDecodesCleanly(bucket.resolve("dropped/master.m3u8"));
    }

    /** The object is a short clip, and a box of padding that makes it large without taking long to encode. */
    @Test
    void theS3ToS3ExampleTakesTwoGigabytesWithASmallHeap() throws Exception {
        Path object = Files.move(clip(), CLOUDS.s3Folder("uploads").resolve("large.mp4"));
        try (RandomAccessFile file = new RandomAccessFile(object.toFile(), "rw")) {
            long media = file.length();
            file.seek(media);
            file.writeInt((int) (TWO_GIGABYTES - media));
            file.writeBytes("free");
            file.setLength(TWO_GIGABYTES);
        }
        Path bucket = CLOUDS.s3Folder("media");

        runExample("s3-to-s3.yaml");

        assertThat(Ffmpeg.frameTimes(bucket.resolve("large/master.m3u8"), "v:0"))
                .hasSize(50);
        assertThat(Published.read(bucket.resolve("large/metadata.json"))).contains(Long.toString(TWO_GIGABYTES));
        assertThat(object).doesNotExist();
    }
}
