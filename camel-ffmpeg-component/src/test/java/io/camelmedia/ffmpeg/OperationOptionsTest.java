package io.camelmedia.ffmpeg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.camelmedia.ffmpeg.internal.KnownOptions;
import io.camelmedia.ffmpeg.internal.endpoint.Operations;
import io.camelmedia.ffmpeg.internal.operation.OperationType;
import io.camelmedia.ffmpeg.internal.operation.OptionSet;
import io.camelmedia.ffmpeg.internal.operation.Options;
import io.camelmedia.ffmpeg.internal.operation.output.SnapshotOperation;
import io.camelmedia.internal.base.text.Causes;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.Rig;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each operation says which options it takes, and Camel's catalog, which is made from annotations, agrees. */
class OperationOptionsTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private final Map<String, JsonNode> catalog = new TreeMap<>();

    @BeforeEach
    void readTheCatalog() throws IOException {
        new ObjectMapper()
                .readTree(FfmpegComponent.class
                        .getResource("/META-INF/io/camelmedia/ffmpeg/ffmpeg.json")
                        .openStream())
                .path("properties")
                .forEachEntry((name, option) -> {
                    if (option.path("kind").asText().equals("parameter") && !KnownOptions.isCamels(name)) {
                        catalog.put(name, option);
                    }
                });
    }

    private static List<OptionSet> sets() {
        return Stream.concat(
                        Stream.of(OptionSet.LIMITS), Operations.ALL.stream().map(OperationType::options))
                .toList();
    }

    @Test
    void theCatalogHasTheOperationsAndTheirOptionsAndNoOthers() {
        assertThat(Values.list(Operations.NAMES))
                .isEqualTo(Operations.ALL.stream().map(OperationType::name).toList());
        assertThat(sets()).allSatisfy(set -> assertThat(set.names()).doesNotHaveDuplicates());
        assertThat(sets().stream().flatMap(set -> set.names().stream())).hasSameElementsAs(catalog.keySet());
    }

    /** Camel takes the last label for the group. */
    @Test
    void labelsNameTheOperationsThatTakeAnOptionAndEndInItsGroup() {
        catalog.forEach((name, option) -> {
            List<String> operations =
                    OptionSet.LIMITS.find(name).isPresent() ? List.of("limits") : Operations.taking(name);
            boolean producer = Operations.ALL.stream().noneMatch(type -> type.takes(name) && type.consumer() != null);
            String group = option.path("group").asText();
            Set<String> labels = new TreeSet<>(operations);
            labels.add(group);
            if (producer) {
                labels.add("producer");
            }
            String usual = operations.size() == 1 ? operations.get(0) : producer ? "producer" : "common";

            assertThat(Values.list(option.path("label").asText()))
                    .as("the labels of " + name)
                    .containsExactlyInAnyOrderElementsOf(labels);
            assertThat(group)
                    .as("the group of " + name)
                    .isIn(option.path("secret").asBoolean() ? "security" : usual, "security");
        });
    }

    @Test
    void anOptionIsDescribedOnceForEachOperationAndForThatAlone() {
        for (OperationType type : Operations.ALL) {
            for (OptionSet.Option option : type.options().options()) {
                String listed = catalog.get(option.name()).path("description").asText();
                if (Operations.taking(option.name()).size() == 1) {
                    assertThat(option.description())
                            .as(option.name() + " is described in its annotation")
                            .isNull();
                }
                assertThat(Objects.requireNonNullElse(option.description(), listed))
                        .as(type.name() + " " + option.name())
                        .matches("[A-Z].*\\.")
                        .doesNotContainPattern("For (" + Operations.NAMES.replace(',', '|') + ")\\b");
            }
        }
    }

    @Test
    void passwordsAndKeysAreSecret() {
        assertThat(catalog.keySet().stream()
                        .filter(name -> catalog.get(name).path("secret").asBoolean()))
                .containsExactly("key", "password");
    }

    @ParameterizedTest
    @CsvSource({
        "package?sink=mock:x, segmentFormat",
        "package?sink=mock:x, encryption",
        "source?url=test, rtspTransport"
    })
    void theChoicesInTheCatalogAreThoseThatAreAccepted(String uri, String option) {
        String choices = catalog.get(option)
                .path("enum")
                .valueStream()
                .map(JsonNode::asText)
                .collect(Collectors.joining(", "));

        assertThat(Causes.describe(catchThrowable(() -> rig.route("ffmpeg:" + uri + "&" + option + "=other"))))
                .endsWith("choose from " + choices);
    }

    @Test
    void anOptionOfOtherOperationsIsRefusedWithTheirNames() {
        assertThat(Causes.describe(catchThrowable(() -> rig.route("ffmpeg:probe?format=mp4"))))
                .contains(
                        "ffmpeg:probe has no option format; give it to ffmpeg:record or ffmpeg:snapshot or ffmpeg:write");
    }

    @Test
    void aDefaultOnTheComponentReachesOnlyTheOperationsThatItIsMeantFor() {
        FfmpegComponent component = rig.context().getComponent("ffmpeg", FfmpegComponent.class);
        component.getCommon().setFormat("matroska");
        component.getVideo().setSize("90p");
        Path clip = Ffmpeg.clip(rig.file("clip.mp4"), 0.4);

        Path written = rig.write(clip, "", "out.bin");
        byte[] still = rig.run(clip, "ffmpeg:snapshot").getBody(byte[].class);

        assertThat(Ffmpeg.stream(written, "v:0").path("height").asInt()).isEqualTo(90);
        assertThat(still).startsWith(0xff, 0xd8);
        assertThat(rig.context()
                        .getEndpoint("ffmpeg:snapshot", FfmpegEndpoint.class)
                        .getVideo()
                        .getSize())
                .isNull();
    }

    @Test
    void anOperationReadsItsOwnDefaultAndNoOptionThatItHasNotDeclared() {
        Options options = new Options(SnapshotOperation.TYPE, Set.of(), name -> null);

        assertThat(options.text("format")).isEqualTo("jpeg");
        assertThatThrownBy(() -> options.optional("crf")).hasMessageContaining("ffmpeg:snapshot reads crf");
    }
}
