package io.camelmedia.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.camelmedia.app.internal.check.CaseReader;
import io.camelmedia.testing.Command;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.Live;
import io.camelmedia.testing.MediaServers;
import io.camelmedia.testing.Peers;
import io.camelmedia.testing.Published;
import io.camelmedia.testing.Rig;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.w3c.dom.Document;

@Tag("live")
class CheckTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private Command check(Object... arguments) {
        return App.run(
                rig.file(""),
                Stream.concat(Stream.of("check", "--parallel=8"), Stream.of(arguments))
                        .toArray());
    }

    private static Path example(String name) {
        return Peers.root().resolve("examples").resolve(name);
    }

    private Document junit() throws Exception {
        return DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(rig.file("check-report/junit.xml").toFile());
    }

    @Test
    void theMatrixPasses() throws Exception {
        Command run = check(
                        example("scenarios/matrix.yaml"),
                        example("scenarios/files.yaml"),
                        example("scenarios/server.yaml"))
                .succeeded();

        assertThat(run.text()).startsWith("38 of 38 cases passed");
        assertThat(run.errors()).contains("passed RTSP to DASH");
        assertThat(junit().getElementsByTagName("testcase").getLength()).isEqualTo(38);
        assertThat(Published.read(rig.file("check-report/index.html")).split("<img", -1))
                .hasSize(39);
        assertThat(Rig.filesIn(rig.file("check-report")))
                .filteredOn(file -> file.matches("srt-to-mp4-\\w+/out.mp4"))
                .singleElement()
                .satisfies(file ->
                        Ffmpeg.assertDecodesCleanly(rig.file("check-report").resolve(file)));
    }

    @Test
    void eachBrokenStreamFailsItsCase() throws Exception {
        Command run = check(example("scenarios/broken.yaml"));

        assertThat(run.status()).isOne();
        assertThat(run.errors())
                .contains(
                        "its picture is black",
                        "its picture stands still",
                        "is not the test pattern",
                        "which is not audible",
                        "timeout of 2s",
                        "Connection refused");
        assertThat(run.errors().lines().filter(line -> line.contains("FAILED a push")))
                .hasSize(2)
                .allMatch(line -> line.contains("no server has taken the stream") || line.contains("cannot be sent"));
        assertThat(junit().getElementsByTagName("failure").getLength()).isEqualTo(7);
    }

    @Test
    void aUsersOwnStepIsFoundAndAMisspeltOneIsRefused() throws Exception {
        Path plugin = Files.createDirectories(rig.file("plugin/META-INF/services"))
                .getParent()
                .getParent();
        Files.writeString(plugin.resolve("META-INF/services/io.camelmedia.scenarios.StepType"), "Say");
        Path source = Files.writeString(rig.file("Say.java"), """
                public class Say implements io.camelmedia.scenarios.StepType {
                    public String name() { return "say"; }
                    public java.util.Set<String> options() { return java.util.Set.of("text"); }
                    public void run(io.camelmedia.scenarios.Step step) { step.log(step.required("text")); }
                }
                """);
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(
                                null,
                                null,
                                null,
                                "-proc:none",
                                "-cp",
                                Peers.root()
                                        .resolve("routes/target/camel-media.jar")
                                        .toString(),
                                "-d",
                                plugin.toString(),
                                source.toString()))
                .isZero();
        Path scenario = Files.writeString(
                rig.file("own.yaml"),
                "cases:\r\n- name: <b>mine\r\n  steps:\r\n  - say: {text: <hello> $stream $$stream $here/a}\r\n",
                StandardCharsets.UTF_16);

        check(scenario, "--plugin", plugin).succeeded();

        assertThat(junit().getElementsByTagName("system-out").item(0).getTextContent())
                .containsPattern("<hello> case-\\w+ ")
                .contains(" $stream " + rig.file("a"));
        assertThat(Published.read(rig.file("check-report/index.html")))
                .contains("&lt;b&gt;mine")
                .doesNotContain("<hello>");
        Command misspelt = check(Files.writeString(scenario, "cases: [{name: a, steps: [{pul: {url: a}}]}]"));
        assertThat(misspelt.status()).isEqualTo(2);
        assertThat(misspelt.errors()).contains("own.yaml", "did you mean pull?");
        assertThat(check(Files.writeString(scenario, "cases: [{name: a, steps: [{pull: {url: $prot}}]}]"))
                        .errors())
                .contains("url has an unknown variable; did you mean port?");
    }

    @ParameterizedTest
    @CsvSource({"size, big", "frameRate, fast", "picture, movng", "sound, loud"})
    void anExpectationThatMeansNothingIsRefusedBeforeAnyCaseRuns(String name, String value) {
        String scenario = "cases: [{name: a, steps: [{pull: {url: a, expect: {" + name + ": " + value + "}}}]}]";

        assertThatIllegalArgumentException()
                .isThrownBy(() -> new CaseReader(getClass().getClassLoader()).read("own.yaml", scenario, rig.file("")))
                .withMessageContainingAll("own.yaml", "expect." + name, value);
    }

    @Test
    void stressHoldsStreamsToAndFromARealServerAndCountsThoseThatItCannot() throws Exception {
        int port = Live.port();
        String url = "rtmp://127.0.0.1:" + port + "/live/s%d";
        MediaServers.rtmp(rig, port);
        Path clip = Ffmpeg.clip(rig.file("clip.mp4"), 2);
        App pushing =
                rig.own(new App(rig.file(""), "stress", "push", url, "--count=3", "--duration=15s", "--file", clip));

        Command pulled = App.run(rig.file(""), "stress", "pull", url, "--count=4", "--duration=7s");

        assertThat(pulled.status()).isOne();
        assertThat(pulled.text())
                .containsPattern("^3 of 4 streams held, [01]\\.\\d\\d Mbit/s, 0 drops")
                .doesNotContain(" 0.00 ");
        pushing.awaitOutput("(?m)^3 of 3 streams held, [01]\\.\\d\\d Mbit/s, 0 drops, 0 errors");
        Command nowhere = App.run(
                rig.file(""),
                "stress",
                "push",
                "srt://127.0.0.1:" + Live.port() + "?streamid=s%d",
                "--count=2",
                "--duration=4s",
                "--bitrate=200k");
        assertThat(nowhere.text())
                .startsWith("0 of 2 streams held, 0.00 Mbit/s")
                .contains("2 errors; the first is of stream 1: ");
    }
}
