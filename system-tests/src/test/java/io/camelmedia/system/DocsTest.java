package io.camelmedia.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.camelmedia.ffmpeg.FfmpegComponent;
import io.camelmedia.ffmpeg.internal.endpoint.Operations;
import io.camelmedia.ffmpeg.internal.operation.OptionSet;
import io.camelmedia.ndi.NdiComponent;
import io.camelmedia.srt.SrtComponent;
import io.camelmedia.testing.Peers;
import io.camelmedia.testing.Published;
import io.camelmedia.testing.Rig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Keeps the docs true: their routes are the examples that tests run, and their option tables are the component's own. */
class DocsTest {
    private static final Path ROOT = Peers.root();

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

                Each operation of `ffmpeg:` has a table here, which is generated from the operation's class and the component's
                metadata. Every operation also takes the [limits](#limits). An option that an operation does not take is refused when
                the route starts.

                To set a default for every endpoint, put it on the component, as `camel.component.ffmpeg.<option>`. Where a name
                means different things to different operations, the note under a table says that such a default does not reach it.
                """);
        Operations.ALL.forEach(operation -> section(operation.name(), operation.options(), metadata, page));
        section("limits", OptionSet.LIMITS, metadata, page);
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
        options(metadata, page);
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
        options(metadata, page);
        assertCurrent("ndi-options.md", metadata, page.append("\n## Headers\n"));
    }

    private static void section(String title, OptionSet options, JsonNode metadata, StringBuilder page) {
        page.append("\n## ").append(title).append("\n\n");
        if (options.names().isEmpty()) {
            page.append("It takes only the limits.\n");
            return;
        }
        page.append("| Option | Default | Meaning |\n|---|---|---|\n");
        List<String> own = new ArrayList<>();
        for (String name : options.names()) {
            OptionSet.Option option = options.find(name).orElseThrow();
            JsonNode listed = metadata.path("properties").path(name);
            String stated = CatalogDefaultsTest.WITHOUT_DEFAULT.contains(name)
                    ? ""
                    : listed.path("defaultValue").asText();
            page.append(row(
                    name,
                    Objects.requireNonNullElse(option.defaultValue(), stated),
                    Objects.requireNonNullElse(option.description(), meaning(listed))));
            if (!option.inherited()) {
                own.add("`" + name + "`");
            }
        }
        if (!own.isEmpty()) {
            page.append("\nA default on the component does not reach these: " + String.join(", ", own) + ".\n");
        }
    }

    private static void options(JsonNode metadata, StringBuilder page) {
        metadata.path("properties")
                .propertyStream()
                .sorted(Map.Entry.comparingByKey())
                .filter(option -> !option.getValue().path("label").asText().contains("advanced"))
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
        return row(name, value, meaning(described));
    }

    private static String meaning(JsonNode described) {
        return described.path("description").asText().replaceAll(" This is a multi-value option.*", "");
    }

    private static String row(String name, String value, String meaning) {
        return "| `" + name + "` | " + (value.isEmpty() ? "" : "`" + value + "`") + " | " + meaning + " |\n";
    }
}
