package io.camelmedia.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.camelmedia.internal.base.text.Causes;
import io.camelmedia.ndi.NdiComponent;
import io.camelmedia.testing.NdiPeer;
import io.camelmedia.testing.Rig;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.camel.Component;
import org.apache.camel.Endpoint;
import org.apache.camel.spi.PropertyConfigurerGetter;
import org.apache.camel.support.PropertyBindingSupport;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Goes through the components' metadata, so that a new option is held to the same rule: it is read exactly, or refused. */
@Tag("slow")
class OptionValuesTest {
    /** Camel's own converter makes a number of each of these. */
    private static final List<String> NO_INTEGERS =
            List.of("2.5", "2k", "2s", "1m", "1e1", "0x10", "2,5", "4294967298", "NaN", "two", "");

    private static final List<String> NO_BOOLEANS = List.of("yes", "1", "0", "on", "ture", "");
    private static final List<String> NO_QUANTITIES =
            List.of("NaN", "Infinity", "-5", "-5s", "1e3", "5 parsecs", "99999999999999999999", "5..5");
    private static final Set<String> HONOURED = Set.of("crf=2.5", "sampleRate=2k", "audioReferenceLevel=-5");

    /** The options that hold free text. Every other one must refuse what is no quantity and none of its choices. */
    private static final Set<String> TEXT = Set.of(("url allowedFolder name progress username password directory"
                    + " allowOrigin sink keySink key keyId checkpoint stateFolder tasks results inputUrl inputs file"
                    + " include namePattern nameReplacement id event level description zone streamid passphrase"
                    + " tracks allowedProtocols allowedStreamIds events groups extraIps")
            .split(" "));

    /** The labels that give an option its group in Camel's catalog. Every other one names an operation. */
    private static final Set<String> GROUPS = Set.of("common", "producer", "security");

    /** What each operation cannot start without. */
    private static final Map<String, String> NEEDS = Map.of(
            "source", "url=test",
            "write", "url=a.mp4",
            "select", "tracks=all",
            "package", "sink=file:FOLDER",
            "distribute", "sink=file:FOLDER&tasks=seda:tasks&results=seda:results",
            "work", "sink=file:FOLDER&inputs=FOLDER",
            "record", "directory=FOLDER",
            "recordings", "directory=FOLDER&action=files",
            "playback", "directory=FOLDER&start=1");

    @RegisterExtension
    final Rig rig = new Rig();

    private final List<String> accepted = new ArrayList<>();

    private static JsonNode metadata(String scheme) throws IOException {
        return new ObjectMapper()
                .readTree(OptionValuesTest.class.getResourceAsStream(
                        "/META-INF/io/camelmedia/" + scheme + "/" + scheme + ".json"));
    }

    /** Returns the endpoints that take an option, with what else they need. */
    private List<String> endpoints(String scheme, JsonNode option) {
        if (!scheme.equals("ffmpeg")) {
            return List.of(scheme.equals("srt") ? "srt:127.0.0.1:9000?" : "ndi:Cam?");
        }
        return List.of(option.path("label").asText().replace("limits", "probe").split(",")).stream()
                .filter(label -> !GROUPS.contains(label))
                .map(operation -> "ffmpeg:" + operation + (operation.equals("channel") ? ":a?" : "?")
                        + NEEDS.getOrDefault(operation, "")
                                .replace("FOLDER", rig.out().toString()))
                .toList();
    }

    private void expectRefusal(String where, String option, String value, Throwable failure) {
        // The innermost cause must name the option, except where Camel itself follows a path such as video.crf.
        boolean refused = failure != null
                && (Causes.describe(failure).contains(option)
                        || (where.contains("." + option) && !where.contains(":")));
        if (!refused && !HONOURED.contains(option + "=" + value)) {
            accepted.add(where + " " + option + "=" + value + (failure == null ? "" : ": " + Causes.describe(failure)));
        }
    }

    private static List<String> wrongValues(JsonNode option) {
        return switch (option.path("type").asText()) {
            case "integer", "number", "duration" -> NO_INTEGERS;
            case "boolean" -> NO_BOOLEANS;
            default -> List.of();
        };
    }

    @ParameterizedTest
    @ValueSource(strings = {"ffmpeg", "srt", "ndi"})
    void noIntegerOrBooleanIsMisreadOnTheComponent(String scheme) throws IOException {
        Component component = rig.context().getComponent(scheme);
        PropertyConfigurerGetter getter = (PropertyConfigurerGetter) component.getComponentPropertyConfigurer();

        metadata(scheme).path("componentProperties").forEachEntry((name, option) -> {
            String group = option.path("configurationField").asText();
            for (String key : group.isEmpty() ? List.of(name) : List.of(name, group + "." + name)) {
                for (String value : wrongValues(option)) {
                    expectRefusal(key, name, value, catchThrowable(() -> set(component, key, value)));
                }
                if (option.path("type").asText().equals("integer")) {
                    set(component, key, "017");
                    assertThat(getter.getOptionValue(component, name, true)).hasToString("17");
                }
            }
        });

        assertThat(accepted).isEmpty();
    }

    private void set(Component component, String key, String value) {
        PropertyBindingSupport.setPropertiesOnTarget(rig.context(), component, new HashMap<>(Map.of(key, value)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"ffmpeg", "srt", "ndi"})
    void noValueIsMisreadInAUri(String scheme) throws IOException {
        if (scheme.equals("ndi")) {
            rig.context()
                    .getComponent("ndi", NdiComponent.class)
                    .setLibrary(NdiPeer.runtime().toString());
        }

        metadata(scheme).path("properties").forEachEntry((name, option) -> {
            if (!option.has("configurationField")) {
                return;
            }
            List<String> values = new ArrayList<>(wrongValues(option));
            if (!option.path("type").asText().equals("object") && !TEXT.contains(name)) {
                values.addAll(NO_QUANTITIES);
            }
            for (String base : endpoints(scheme, option)) {
                String uri = name.equals("wait") ? "ndi:discover?" : base;
                values.forEach(value -> expectRefusal(uri, name, value, catchThrowable(() -> use(uri, name, value))));
            }
        });

        assertThat(accepted).isEmpty();
    }

    /** Goes as far as a route does before it starts anything. */
    private void use(String base, String option, String value) throws Exception {
        String others = base.replaceFirst("(?<=[?&])" + option + "=[^&]*&?", "");
        Endpoint endpoint = rig.context()
                .getEndpoint(others + (others.matches(".*[?&]") ? "" : "&") + option + "=" + value.replace(" ", "%20"));
        if (base.startsWith("ndi:Cam") || base.startsWith("ffmpeg:channel")) {
            endpoint.createConsumer(exchange -> {});
        } else {
            endpoint.createProducer();
        }
    }
}
