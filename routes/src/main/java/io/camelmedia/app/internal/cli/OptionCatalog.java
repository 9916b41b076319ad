package io.camelmedia.app.internal.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.camelmedia.internal.base.text.Values;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The options of {@code ffmpeg:}, from the metadata that its build generated. */
final class OptionCatalog {
    private static final String METADATA = "/META-INF/io/camelmedia/ffmpeg/ffmpeg.json";

    private OptionCatalog() {}

    /** One option, with the operations that take it. */
    record Entry(String name, List<String> labels, String description, boolean flag, boolean map) {}

    static List<Entry> read() {
        try (InputStream json = Objects.requireNonNull(OptionCatalog.class.getResourceAsStream(METADATA))) {
            List<Entry> entries = new ArrayList<>();
            for (Map.Entry<String, JsonNode> property :
                    new ObjectMapper().readTree(json).path("properties").properties()) {
                JsonNode option = property.getValue();
                boolean flag = option.path("type").asText().equals("boolean");
                String usual = option.has("defaultValue") && !flag
                        ? " Default: " + option.path("defaultValue").asText() + "."
                        : "";
                entries.add(new Entry(
                        property.getKey(),
                        Values.list(option.path("label").asText()),
                        option.path("description").asText() + usual,
                        flag,
                        option.path("multiValue").asBoolean()));
            }
            return entries;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
