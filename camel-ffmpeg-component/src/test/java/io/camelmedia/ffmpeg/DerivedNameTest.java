package io.camelmedia.ffmpeg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpServer;
import io.camelmedia.api.MediaException;
import io.camelmedia.api.PackageResult;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.Published;
import io.camelmedia.testing.Rig;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.apache.camel.Exchange;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Inputs from different folders never silently share a name that was derived from theirs. */
@Tag("slow")
class DerivedNameTest {
    private static byte[] first;
    private static byte[] second;

    @RegisterExtension
    final Rig rig = new Rig();

    @BeforeEach
    void makeClips() throws IOException {
        if (first == null) {
            first = Files.readAllBytes(Ffmpeg.clip(rig.file("first.mp4"), 0.4));
            second = Files.readAllBytes(Ffmpeg.clip(rig.file("second.mp4"), 0.8));
        }
    }

    private Path put(String path, byte[] content) throws IOException {
        Path file = rig.file("inbox/" + path);
        Files.createDirectories(file.getParent());
        return Files.write(file, content);
    }

    private void poll(String consumer, String packaging) {
        rig.routes(builder -> builder.from("file:" + rig.file("inbox")
                        + "?recursive=true&delete=true&initialDelay=0&sortBy=file:name&" + consumer)
                .to("ffmpeg:package?" + rig.sink() + packaging));
    }

    private int frames(String name) {
        return Ffmpeg.frameTimes(rig.out().resolve(name + "/master.m3u8"), "v:0")
                .size();
    }

    private Map<String, Long> stored() {
        return Rig.filesIn(rig.out()).stream()
                .collect(Collectors.toMap(
                        name -> name, name -> rig.out().resolve(name).toFile().length()));
    }

    @Test
    void theSecondOfTwoFoldersFailsAndKeepsItsFile() throws IOException {
        put("x/video.mp4", first);
        put("y/video.mp4", second);

        poll("moveFailed=.failed", "");

        await().ignoreExceptions().until(() -> Rig.filesIn(rig.file("inbox")).equals(List.of("y/.failed/video.mp4")));
        assertThat(frames("video")).isEqualTo(10);
        assertThat(rig.warnings())
                .anyMatch(line -> line.contains("y/video.mp4 would get the same name") && line.contains("keepFolders"));
        assertThat(Published.read(rig.out().resolve("video/metadata.json"))).doesNotContain("inbox");
    }

    @ParameterizedTest
    @ValueSource(strings = {"delay=50", "preMove=.busy"})
    void keepFoldersGivesEachItsOwn(String consumer) throws IOException {
        put("x/video.mp4", first);
        put("y/deep/video.v2.mp4", second);
        put("video.mp4", second);

        poll(consumer, "&keepFolders=true");

        await().ignoreExceptions().until(() -> Rig.filesIn(rig.file("inbox")).isEmpty());
        assertThat(List.of(frames("x/video"), frames("y/deep/video.v2"), frames("video")))
                .containsExactly(10, 20, 20);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ffmpeg:package?sink=file:OUT",
                "ffmpeg:package?name=films/${header.CamelMediaName}&sink=file:OUT",
                "ffmpeg:write?url=OUT/${header.CamelMediaName}.mkv",
                "ffmpeg:snapshot?sink=file:OUT",
                "ffmpeg:snapshot?file=${header.CamelMediaName}.jpg&sink=file:OUT",
                "ffmpeg:record?directory=OUT"
            })
    void everyTerminalRefusesBeforeItWritesEvenAfterARestart(String step) throws IOException {
        String uri = step.replace("OUT", rig.out().toString());
        rig.run(put("x/video.mp4", first), uri);
        Map<String, Long> before = stored();
        rig.context().stop();
        rig.context().start();
        Path other = put("y/video.mp4", second);
        String route = rig.route(uri);

        assertThatThrownBy(() -> rig.context().createProducerTemplate().requestBody(route, other))
                .hasRootCauseInstanceOf(MediaException.class)
                .hasStackTraceContaining("from another folder");
        assertThat(stored()).isEqualTo(before);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "CamelAwsS3Key",
                "CamelGoogleCloudStorageObjectName",
                "CamelAzureStorageBlobBlobName",
                Exchange.FILE_NAME
            })
    void soDoKeys(String header) {
        String plain = rig.route("ffmpeg:package?" + rig.sink());
        rig.call(plain, first, Map.of(header, "x/video.mp4"));

        assertThatThrownBy(() -> rig.call(plain, second, Map.of(header, "y/video.mp4")))
                .hasMessageContaining("y/video.mp4 would get the same name");

        rig.call(rig.route("ffmpeg:package?keepFolders=true&" + rig.sink()), second, Map.of(header, "y/video.mp4"));
        assertThat(List.of(frames("video"), frames("y/video"))).containsExactly(10, 20);
    }

    @Test
    void soDoTwoBucketsAndASinkThatCannotBeReadBack() {
        rig.routes(builder -> builder.from("direct:store").process(exchange -> {}));
        String route = rig.route("ffmpeg:package?sink=direct:store");
        rig.call(route, first, Map.of("CamelAwsS3Key", "video.mp4", "CamelAwsS3BucketName", "one"));

        assertThatThrownBy(() ->
                        rig.call(route, second, Map.of("CamelAwsS3Key", "video.mp4", "CamelAwsS3BucketName", "two")))
                .hasMessageContaining("from another folder");
    }

    @Test
    void soDoFilesThatAreSentOverHttp() throws IOException {
        HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
        AtomicInteger requests = new AtomicInteger();
        server.createContext("/", request -> {
            requests.incrementAndGet();
            request.getRequestBody().transferTo(OutputStream.nullOutputStream());
            request.sendResponseHeaders(200, -1);
            request.close();
        });
        server.start();
        rig.own((AutoCloseable) () -> server.stop(0));
        String route = rig.route(
                "ffmpeg:write?url=http://127.0.0.1:" + server.getAddress().getPort() + "/${header.CamelMediaName}.ts");
        rig.call(route, put("x/video.mp4", first), Map.of());
        Path other = put("y/video.mp4", second);

        assertThatThrownBy(() -> rig.call(route, other, Map.of())).hasMessageContaining("from another folder");
        assertThat(requests).hasValue(1);
    }

    @Test
    void aStreamKeepsItsNameWhenItsHeadersAreRemoved() throws IOException {
        rig.routes(builder -> builder.from("direct:in")
                .to("ffmpeg:probe")
                .removeHeaders("*")
                .to("ffmpeg:write?url=" + rig.out() + "/${header.CamelMediaName}.mkv"));

        rig.call("direct:in", put("film.mp4", first), Map.of());

        assertThat(rig.out().resolve("film.mkv")).exists();
    }

    @Test
    void soDoSourcesThatARouteOpens() throws IOException {
        put("x/video.mp4", first);
        put("y/video.mp4", second);
        String source = "ffmpeg:source?url=" + rig.file("inbox") + "/${body}";
        String route = rig.route(source, "ffmpeg:package?" + rig.sink());
        rig.call(route, "x/video.mp4", Map.of());

        assertThatThrownBy(() -> rig.call(route, "y/video.mp4", Map.of())).hasMessageContaining("from another folder");
        assertThat(rig.run("y/video.mp4", source, "ffmpeg:package?keepFolders=true&" + rig.sink())
                        .getBody(PackageResult.class)
                        .name())
                .isEqualTo("y/video");
    }

    @Test
    void aManifestThatIsNamedAfterItsFolderKeepsTheFoldersAboveIt() throws IOException {
        rig.publish(put("clip.mp4", first), null, "name=news/today");

        rig.run(
                "news/today/master.m3u8",
                "ffmpeg:source?url=" + rig.out() + "/${body}",
                "ffmpeg:package?keepFolders=true&sink=file:" + rig.file("again"));

        assertThat(rig.file("again/news/today/master.m3u8")).exists();
    }

    @Test
    void aNewVersionInTheSameFolderReplacesAndAnotherExtensionWarns() throws IOException {
        rig.publish(put("x/video.mp4", first), null, "");
        rig.publish(put("x/video.mp4", second), null, "");
        assertThat(frames("video")).isEqualTo(20);
        assertThat(rig.warnings()).isEmpty();

        rig.publish(put("x/video.mov", first), null, "");

        assertThat(frames("video")).isEqualTo(10);
        assertThat(rig.warnings()).singleElement().asString().contains("video.mov takes the name of video.mp4");
    }

    @Test
    void aNameThatTheRouteSetsReplaces() throws IOException {
        rig.publish(put("x/video.mp4", first), null, "");
        rig.publish(put("y/video.mp4", second), null, "name=video");
        assertThat(frames("video")).isEqualTo(20);

        rig.publish(put("x/video.mp4", second), null, "");
        rig.routes(builder -> builder.from("direct:in")
                .to("ffmpeg:probe")
                .setHeader(FfmpegConstants.NAME, builder.constant("video"))
                .to("ffmpeg:package?keepFolders=true&" + rig.sink()));
        rig.call("direct:in", put("z/video.mp4", first), Map.of());

        assertThat(frames("video")).isEqualTo(10);
    }

    @Test
    void deletingAnOutputFreesItsName() throws IOException {
        rig.publish(put("x/video.mp4", first), null, "");
        org.apache.camel.util.FileUtil.removeDir(rig.out().resolve("video").toFile());

        rig.publish(put("y/video.mp4", second), null, "");

        assertThat(frames("video")).isEqualTo(20);
    }

    @Test
    void aDerivedNameDoesNotStickToALaterBody() throws IOException {
        Path twin = put("twin.mp4", first);
        String pack = "ffmpeg:package?" + rig.sink();
        rig.routes(builder -> builder.from("direct:in")
                .to(pack)
                .setBody(builder.constant(second))
                .to(pack)
                .setProperty("nameless", builder.header(FfmpegConstants.NAME))
                .setBody(builder.constant(twin))
                .to(pack));

        Exchange done = rig.call("direct:in", first, Map.of(Exchange.FILE_NAME, "film.mp4"))
                .getExchange();

        assertThat(List.of(frames("film"), frames(done.getProperty("nameless", String.class)), frames("twin")))
                .containsExactly(10, 20, 10);
    }

    @ParameterizedTest
    @ValueSource(classes = {byte[].class, File.class})
    void butStaysWithTheSameInputInAnotherForm(Class<?> form) throws IOException {
        rig.routes(builder -> builder.from("direct:in")
                .to("ffmpeg:probe")
                .convertBodyTo(byte[].class)
                .to("ffmpeg:probe")
                .convertBodyTo(form)
                .to("ffmpeg:package?" + rig.sink()));

        rig.call("direct:in", put("film.mp4", first), Map.of());

        assertThat(frames("film")).isEqualTo(10);
    }

    @ParameterizedTest
    @ValueSource(strings = {"package?sink=file:o&name=fixed", "package?sink=file:o&flat=true", "write?url=o/fixed.mp4"})
    void keepFoldersIsRefusedWhereItCouldDoNothing(String step) {
        assertThatThrownBy(() -> rig.route("ffmpeg:" + step.replace(":o", ":" + rig.out()) + "&keepFolders=true"))
                .hasStackTraceContaining("keepFolders cannot go with");
    }
}
