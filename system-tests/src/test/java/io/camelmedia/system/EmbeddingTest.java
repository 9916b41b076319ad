package io.camelmedia.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.camelmedia.testing.Command;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.Peers;
import io.camelmedia.testing.Published;
import io.camelmedia.testing.Rig;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What leaves the checkout: the jars in other people's projects, which the profile {@code embedding} builds, and the distribution. */
@Tag("slow")
class EmbeddingTest {

    private static final List<String> LANGUAGES = List.of("yaml", "java", "xml");

    @TempDir
    Path folder;

    private static Path built(String example, String camel) {
        return Peers.installed("system-tests/target/embedded/" + camel + "/" + example + "target");
    }

    private static Path javaHome(int version) {
        File[] installed =
                Optional.ofNullable(new File("/usr/lib/jvm").listFiles()).orElse(new File[0]);
        Optional<Path> found = Stream.concat(
                        Stream.of(
                                        System.getProperty("java.home"),
                                        System.getenv().getOrDefault("JAVA" + version + "_HOME", ""),
                                        Peers.root() + "/peers/conda/openjdk/lib/jvm")
                                .map(Path::of),
                        Stream.of(installed).map(File::toPath))
                .filter(home -> Files.exists(home.resolve("release"))
                        && Published.read(home.resolve("release")).contains("JAVA_VERSION=\"" + version))
                .findFirst();
        assumeTrue(found.isPresent(), "Java " + version + " is not installed; JAVA" + version + "_HOME may name it");
        return found.orElseThrow();
    }

    @ParameterizedTest
    @CsvSource({
        "camel-main/, 4.22.3, 17",
        "camel-main/, 4.22.3, 25",
        "camel-main/, 4.17.0, 17",
        "camel-main/, 4.17.0, 25",
        "spring-boot/, 4.22.3, 17",
        "spring-boot/, 4.22.3, 25",
        "spring-boot/, 4.17.0, 17",
        "spring-boot/, 4.17.0, 25"
    })
    void theMainJobRunsInThreeLanguagesWithTheLgplNatives(String example, String camel, int java) throws Exception {
        Path jar = built(example, camel).resolve("app.jar");
        Path clip = Ffmpeg.make(
                folder.resolve("clip.mp4"), Ffmpeg.numbered("96x32"), Ffmpeg.TONE, "-t 4", Ffmpeg.H264, "-g 100");
        for (String language : LANGUAGES) {
            Path inbox = Files.createDirectories(folder.resolve("inbox/" + language));
            Files.copy(clip, inbox.resolve(language + ".mp4"));
        }

        try (App app = new App(new ProcessBuilder(
                        javaHome(java) + "/bin/java",
                        "-Xmx128m",
                        "-XX:TieredStopAtLevel=1",
                        App.SHORT_QUIET_TIME,
                        "-jar",
                        jar.toString())
                .directory(folder.toFile()))) {
            for (String language : LANGUAGES) {
                app.awaitOutput("published " + language);
            }
            assertThat(app.output()).contains("Apache Camel " + camel);
        }

        assertThat(LANGUAGES).allSatisfy(language -> {
            Path master = folder.resolve("streams/" + language + "/master.m3u8");
            assertThat(Ffmpeg.frameNumbers(master)).hasSize(100).isSorted().doesNotHaveDuplicates();
            assertThat(Ffmpeg.keyframeTimes(master, "v:0"))
                    .as("the segments of application.properties")
                    .hasSize(2);
            assertThat(Ffmpeg.run("ffmpeg", "-v error -i", master, "-map 0:v:0 -c copy -f h264 -")
                            .text())
                    .doesNotContain("x264");
        });
    }

    @Test
    void theComponentBringsNoCloudKafkaOrWebServer() {
        assertThat(Rig.filesIn(built("camel-main/", "4.22.3").resolve("lib")))
                .anyMatch(jar -> jar.startsWith("camel-ffmpeg-component"))
                .anyMatch(jar -> jar.startsWith("camel-media-engine"))
                .noneMatch(jar -> jar.matches(
                        "(?i).*(aws|google|azure|kafka|vertx|netty|jetty|tomcat|undertow|http|micrometer|gpl).*"));
    }

    @ParameterizedTest
    @CsvSource({
        "engine, api/MediaStream",
        "camel-ffmpeg-component, ffmpeg/FfmpegComponent",
        "camel-srt-component, srt/SrtComponent",
        "camel-ndi-component, ndi/NdiComponent"
    })
    void eachLibraryHasJarsOfItsSourcesAndItsJavadoc(String module, String type) throws IOException {
        Path target = Peers.root().resolve(module + "/target");
        String entry = "io/camelmedia/" + type;

        assertThat(entries(target, "-sources.jar")).contains(entry + ".java");
        assertThat(entries(target, "-javadoc.jar")).contains(entry + ".html");
    }

    private static List<String> entries(Path folder, String ending) throws IOException {
        File[] jars = folder.toFile().listFiles((parent, name) -> name.endsWith(ending));
        assertThat(jars).as(ending).hasSize(1);
        try (ZipFile jar = new ZipFile(jars[0])) {
            return jar.stream().map(ZipEntry::getName).toList();
        }
    }

    @Test
    void theDistributionRunsOnARuntimeThatHasNoTools() throws IOException {
        Path archive = Peers.installed("routes/target/camel-media-dist.zip");
        Path runtime = folder.resolve("runtime");
        assertThat(ToolProvider.findFirst("jlink")
                        .orElseThrow()
                        .run(
                                System.out,
                                System.err,
                                "--add-modules",
                                "java.se,jdk.unsupported,jdk.httpserver",
                                "--output",
                                runtime.toString()))
                .isZero();
        Command.run(new ProcessBuilder(
                        Peers.program("unzip"),
                        "-q",
                        archive.toString(),
                        "-d",
                        folder.resolve("any where").toString()))
                .succeeded();
        Path home = folder.resolve("any where/camel-media");
        ProcessBuilder command =
                App.command(folder, "package", Ffmpeg.clip(folder.resolve("clip.mp4"), 1), "out", "--ladder=90p");
        command.command().set(0, home.resolve("camel-media").toString());
        command.environment().put("JAVA_HOME", runtime.toString());

        Command.run(command).succeeded();

        assertThat(Ffmpeg.frameTimes(folder.resolve("out/master.m3u8"), "v:0")).hasSize(25);
        assertThat(Rig.filesIn(home.resolve("natives"))).hasSize(8);
    }
}
