package io.camelmedia.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.camelmedia.ffmpeg.FfmpegComponent;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.ndi.NdiComponent;
import io.camelmedia.srt.SrtComponent;
import io.camelmedia.testing.Peers;
import io.camelmedia.testing.Published;
import io.camelmedia.testing.Rig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Keeps the docs true: their routes are the examples that tests run, and their option tables are the component's own. */
class DocsTest {
    private static final Path ROOT = Peers.root();
    private static final List<String> SECTIONS = List.of(
            "source",
            "select",
            "transcode",
            "package",
            "write",
            "channel",
            "serve",
            "distribute",
            "work",
            "frames",
            "snapshot",
            "record",
            "recordings",
            "playback",
            "limits");

    private static List<Path> pages() {
        return Stream.concat(
                        Stream.of(ROOT.resolve("README.md")),
                        Rig.filesIn(ROOT.resolve("docs")).stream()
                                .filter(name -> name.endsWith(".md"))
                                .map(ROOT.resolve("docs")::resolve))
                .toList();
    }

    private static List<String> all(String pattern, String text) {
        return Pattern.compile(pattern, Pattern.DOTALL)
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .toList();
    }

    @Test
    void everyRouteInTheDocsIsAnExampleThatATestRuns() {
        List<String> examples = Rig.filesIn(ROOT.resolve("examples")).stream()
                .filter(name -> !name.contains("/target/"))
                .toList();
        List<String> routes = examples.stream()
                .map(name -> Published.read(ROOT.resolve("examples/" + name)).replaceAll("(?m)^#.*\n", ""))
                .toList();
        Path sources = Path.of("src/test/java");
        String tests = Rig.filesIn(sources).stream()
                .map(name -> Published.read(sources.resolve(name)))
                .collect(Collectors.joining());

        assertThat(pages().stream().flatMap(page -> all("```yaml\n(.*?)```", Published.read(page)).stream()))
                .isNotEmpty()
                .isSubsetOf(routes);
        // A folder of examples has one test.
        assertThat(examples)
                .allSatisfy(name -> assertThat(tests.contains(
                                name.contains("/") ? '"' + name.split("/", 2)[0] + '/' : '"' + name + '"'))
                        .as("a test runs " + name)
                        .isTrue());
    }

    @Test
    void everyLinkLeadsToAFile() {
        assertThat(pages())
                .allSatisfy(page -> assertThat(all("]\\((?!http)([^)#]+)", Published.read(page)))
                        .allSatisfy(
                                link -> assertThat(page.resolveSibling(link)).exists()));
    }

    @Test
    void theOptionTablesAreThoseOfTheComponent() throws IOException {
        JsonNode metadata = new ObjectMapper()
                .readTree(FfmpegComponent.class.getResourceAsStream("/META-INF/io/camelmedia/ffmpeg/ffmpeg.json"));
        StringBuilder page = new StringBuilder("""
                # Options

                Generated from the component's metadata. Each option is also a default on the component, as
                `camel.component.ffmpeg.<option>`. Every operation takes the limits, and `probe` takes nothing else.
                """);
        for (String section : SECTIONS) {
            page.append("\n## ").append(section).append("\n\n| Option | Default | Meaning |\n|---|---|---|\n");
            options(metadata, page, label -> Values.list(label).contains(section));
        }
        page.append("\n## On the component alone\n\n| Option | Default | Meaning |\n|---|---|---|\n");
        metadata.path("componentProperties").forEachEntry((name, option) -> {
            boolean ours = !name.equals("autowiredEnabled");
            if (ours && !metadata.path("properties").has(name) && option.has("defaultValue")) {
                page.append(row(name, option.path("defaultValue").asText(), option));
            }
        });
        assertCurrent(
                "options.md",
                metadata,
                page.append("\n## Headers\n\nThose that describe the input are set by `probe`.\n"));
    }

    @Test
    void soAreThoseOfSrt() throws IOException {
        JsonNode metadata = new ObjectMapper()
                .readTree(SrtComponent.class.getResourceAsStream("/META-INF/io/camelmedia/srt/srt.json"));
        StringBuilder page = new StringBuilder("""
                # SRT options

                Generated from the component's metadata. Each option is also a default on the component, as
                `camel.component.srt.<option>`. There, `library` gives the path of libsrt, or is `none` to do without it.

                | Option | Default | Meaning |
                |---|---|---|
                """);
        options(metadata, page, label -> !label.contains("advanced"));
        assertCurrent("srt-options.md", metadata, page.append("\n## Headers\n"));
    }

    @Test
    void soAreThoseOfNdi() throws IOException {
        JsonNode metadata = new ObjectMapper()
                .readTree(NdiComponent.class.getResourceAsStream("/META-INF/io/camelmedia/ndi/ndi.json"));
        StringBuilder page = new StringBuilder("""
                # NDI options

                Generated from the component's metadata. Each option is also a default on the component, as
                `camel.component.ndi.<option>`. There, `library` names the runtime or its folder.

                | Option | Default | Meaning |
                |---|---|---|
                """);
        options(metadata, page, label -> !label.contains("advanced"));
        assertCurrent("ndi-options.md", metadata, page.append("\n## Headers\n"));
    }

    private static void options(JsonNode metadata, StringBuilder page, Predicate<String> labelled) {
        metadata.path("properties")
                .propertyStream()
                .sorted(Map.Entry.comparingByKey())
                .filter(option -> labelled.test(option.getValue().path("label").asText()))
                .forEach(option -> page.append(row(
                        option.getKey(), option.getValue().path("defaultValue").asText(), option.getValue())));
    }

    /** Adds the headers to a page, and compares it with the one in the docs. */
    private static void assertCurrent(String file, JsonNode metadata, StringBuilder page) throws IOException {
        page.append("\n| Header | Type | Meaning |\n|---|---|---|\n");
        metadata.path("headers")
                .forEachEntry((name, header) ->
                        page.append(row(name, header.path("javaType").asText().replaceAll(".*\\.", ""), header)));
        Path renewed = Files.writeString(Path.of("target", file).toAbsolutePath(), page);
        assertThat(ROOT.resolve("docs").resolve(file))
                .as("to renew it, copy " + renewed + " over it")
                .hasSameTextualContentAs(renewed);
    }

    private static String row(String name, String value, JsonNode described) {
        String meaning = described.path("description").asText().replaceAll(" This is a multi-value option.*", "");
        return "| `" + name + "` | " + (value.isEmpty() ? "" : "`" + value + "`") + " | " + meaning + " |\n";
    }
}
