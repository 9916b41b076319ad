package io.camelmedia.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.camelmedia.testing.Command;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.Live;
import io.camelmedia.testing.Peers;
import io.camelmedia.testing.Rig;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class CommandLineTest {
    private static final String ROUTE = """
            - from:
                uri: file:inbox?initialDelay=0&sortBy=file:name
                steps:
                  - to: ffmpeg:transcode
                  - to: ffmpeg:package?sink=file:{{out}}
            """;

    @TempDir
    Path folder;

    @Test
    void packageWritesStraightIntoItsFolderWithTheOptionsOfBothSteps() {
        Ffmpeg.clip(folder.resolve("клип #1.mp4"), 2);

        Command run = App.run(
                        folder,
                        "package",
                        "клип #1.mp4",
                        "out ${x} {{y}}?a=b&c",
                        "--ladder=90p,54p",
                        "--segmentDuration",
                        "1s",
                        "--formats=hls",
                        "--videoFilter=crop=100+80:180",
                        "--videoOptions.profile=main")
                .succeeded();

        Path out = folder.resolve("out ${x} {{y}}?a=b&c");
        assertThat(run.text()).contains("Packaged клип #1: 2.0s", "video-90p", "90x90", "avc1.4d");
        assertThat(Rig.filesIn(out))
                .contains("master.m3u8", "metadata.json")
                .doesNotContain("manifest.mpd")
                .filteredOn(file -> file.endsWith(".m4s"))
                .hasSize(6);
    }

    @Test
    void theHelpOfPackageDescribesEachOptionForItsOwnStep() {
        String help = App.run(folder, "package", "--help").succeeded().text().replaceAll("\\s+", " ");

        assertThat(help)
                .containsSubsequence("--audioBitrate", "--videoOptions.NAME", "--baseUrl", "--window", "--maxSize")
                .contains("--size=VALUE The size of a single rendition")
                .contains("--retryFor=VALUE How long a request to a sink or a server")
                .containsPattern("--iFramePlaylists [^=]* Default: true")
                .doesNotContain("GIF", "test pattern", "multi-value", "--sink", "--keepFolders", "--lowLatency");
    }

    @Test
    void probePrintsTextOrJson() throws IOException {
        Ffmpeg.clip(folder.resolve("clip.mp4"), 2);

        assertThat(App.run(folder, "probe", "clip.mp4").succeeded().text())
                .contains("clip: mov, 2.0s", "v:0", "320x180, 25 fps", "mono, 48000 Hz");
        assertThat(new ObjectMapper()
                        .readTree(App.run(folder, "probe", "clip.mp4", "--json")
                                .succeeded()
                                .output())
                        .at("/tracks/0/video/width")
                        .asInt())
                .isEqualTo(320);
    }

    @ParameterizedTest
    @CsvSource({
        "package empty.mp4 out, 1, empty.mp4 is empty",
        "probe absent.mp4, 1, absent.mp4 does not exist",
        "demo empty.mp4 --port=0, 1, empty.mp4 is empty",
        "package empty.mp4 out --ladder=big, 2, is no rung",
        "package empty.mp4 out --crf=high, 2, crf",
        "package empty.mp4 out --bFrames=1.5, 2, Error: bFrames=1.5 is not valid",
        "package empty.mp4 out --colour=red, 2, Unknown option",
        "package empty.mp4 out --video-codec=hevc, 2, did you mean --videoCodec?",
        "prob empty.mp4, 2, did you mean probe?",
        "probe http://127.0.0.1:1/a.mp4 --retryFor=100ms, 1, raise retryFor",
        "package empty.mp4, 2, OUTDIR",
        "run absent.yaml, 2, absent.yaml does not exist",
        "run route.yaml, 2, out",
        "run empty.mp4, 2, Resource is empty"
    })
    void aFailureIsOneSentenceAndAStatus(String arguments, int status, String cause) throws IOException {
        Files.createFile(folder.resolve("empty.mp4"));
        Files.writeString(folder.resolve("route.yaml"), ROUTE);

        Command run = App.run(folder, (Object[]) arguments.split(" "));

        assertThat(run.errors()).contains(cause).hasLineCount(1).doesNotContain("Exception");
        assertThat(run.status()).isEqualTo(status);
        assertThat(folder.resolve("out")).doesNotExist();
    }

    @Test
    void verboseAddsTheStackTrace() {
        assertThat(App.run(folder, "probe", "absent.mp4", "--verbose").errors()).contains("\tat io.camelmedia");
    }

    @Test
    void aMisspeltDefaultOfAComponentIsNamedWithoutItsValue() throws IOException {
        Files.writeString(folder.resolve("route.yaml"), ROUTE);

        Command failed = App.run(
                folder,
                "run",
                "route.yaml",
                "-p",
                "out=streams",
                "-p",
                "camel.component.ffmpeg.segmentDuraton=hunter2");

        assertThat(failed.status()).isEqualTo(2);
        assertThat(failed.errors())
                .contains("has no option segmentDuraton", "segmentDuration")
                .doesNotContain("hunter2");
    }

    @Test
    void runOnceEndsWithTheFirstExchangeAndReadsProperties() throws IOException {
        Path inbox = Files.createDirectory(folder.resolve("inbox"));
        Ffmpeg.clip(inbox.resolve("a.mp4"), 1);
        Files.createFile(inbox.resolve("b.mp4"));
        Files.writeString(folder.resolve("my, route.yml"), ROUTE.replace("\n", "\r\n"), StandardCharsets.UTF_16);
        Files.writeString(folder.resolve("application.properties"), "camel.component.ffmpeg.size=90p\n");

        App.run(folder, "run", "my, route.yml", "-p", "out=streams", "--once").succeeded();
        assertThat(Ffmpeg.size(folder.resolve("streams/a/master.m3u8"), "v:0")).isEqualTo("160x90");
        assertThat(Rig.filesIn(inbox)).containsExactly(".camel/a.mp4", "b.mp4");

        Command failed = App.run(folder, "run", "my, route.yml", "-p", "out=streams", "--once");
        assertThat(failed.status()).isEqualTo(1);
        assertThat(failed.errors()).contains("b.mp4 is empty").hasLineCount(1);
    }

    @Test
    void aSecondProcessCannotWriteToTheSameFolder() throws Exception {
        Ffmpeg.clip(folder.resolve("clip.mp4"), 1);
        try (App first = new App(folder, "package", "clip.mp4", "out", "--videoFilter=loop=-1:25")) {
            first.awaitOutput("encoding the top rung");

            assertThat(App.run(folder, "package", "clip.mp4", "out").errors())
                    .contains("Another job is already writing");
        }
        assertThat(Rig.filesIn(folder.resolve("out")))
                .noneMatch(file -> file.endsWith(".m3u8") || file.endsWith(".part") || file.endsWith(".lock"));
    }

    @Test
    void verboseShowsNoKeyOfAListener() throws Exception {
        Files.writeString(
                folder.resolve("route.yaml"),
                "- from: {uri: 'ffmpeg:source?listen=true&url=rtmp://127.0.0.1:%d/{{app}}/{{key}}', steps: [to: 'log:in']}"
                        .formatted(Live.port()));
        Files.writeString(folder.resolve("application.properties"), "app=hush-app\n");
        App app = new App(folder, "run", "route.yaml", "-p", "key=hush-key", "--verbose");
        try (app) {
            app.awaitOutput("Running 1 route");
        }

        assertThat(app.output()).contains("Routes stopped").doesNotContain("hush");
    }

    @Test
    void whatIsLoggedAfterCtrlCIsShown() throws Exception {
        Files.writeString(folder.resolve("route.yaml"), "- from: {uri: 'direct:idle', steps: [to: 'log:idle']}");
        App app = new App(folder, "run", "route.yaml", "--verbose");
        try (app) {
            app.awaitOutput("Running 1 route");
        }

        assertThat(app.output()).contains("Routes stopped", "shutdown in");
    }

    @ParameterizedTest
    @ValueSource(strings = {"package?sink=file:disk", "write?url=disk/copy.mp4"})
    void aFullDiskFailsTheJobAndLeavesTheInput(String terminal) throws IOException {
        Path input = Ffmpeg.clip(Files.createDirectory(folder.resolve("inbox")).resolve("clip.mp4"), 6);
        Files.createDirectory(folder.resolve("disk"));
        Files.writeString(
                folder.resolve("route.yaml"),
                "- from: {uri: 'file:inbox?initialDelay=0', steps: [to: 'ffmpeg:" + terminal + "']}");
        List<String> inNamespace = List.of(Peers.program("unshare"), "--map-root-user", "--mount");
        assumeTrue(
                Command.run(new ProcessBuilder(Stream.concat(inNamespace.stream(), Stream.of("true"))
                                        .toList()))
                                .status()
                        == 0,
                "mount namespaces are not allowed");
        ProcessBuilder command = App.command(folder, "run", "route.yaml", "--once");
        command.command(Stream.of(
                        inNamespace,
                        List.of(
                                "sh",
                                "-c",
                                "mount -t tmpfs -o size=64k small disk && \"$@\"; s=$?; find disk -type f; exit $s",
                                "sh"),
                        command.command())
                .flatMap(List::stream)
                .toList());

        Command run = Command.run(command);

        assertThat(run.errors()).contains("No space left on device").hasLineCount(1);
        assertThat(run.status()).isEqualTo(1);
        assertThat(run.text()).doesNotContain("master.m3u8", "copy.mp4", ".part");
        assertThat(input).exists();
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE"})
    void filesWithAByteOrderMarkKeepTheirAccentsAndAnyLetterCaseWorks(String encoding) throws IOException {
        Charset charset = Charset.forName(encoding);
        Files.writeString(folder.resolve("application.properties"), "\uFEFFtitle=café\r\nformats=DASH\r\n", charset);
        Files.writeString(folder.resolve("routes.yaml"), """
        \uFEFF- from:
            uri: ffmpeg:source?url=test&duration=200MS&size=160X90
            steps:
              - to: ffmpeg:Transcode?ladder=AUTO&videocodec=H264&preset=UltraFast
              - to: ffmpeg:package?formats={{formats}}&sink=file:out&name=ü {{title}}
        """.replace("\n", "\r\n"), charset);

        App.run(folder, "run", "routes.yaml", "--once", "-p", "formats=HLS").succeeded();

        assertThat(folder.resolve("out/ü café/master.m3u8")).exists();
        assertThat(folder.resolve("out/ü café/manifest.mpd")).doesNotExist();
    }
}
