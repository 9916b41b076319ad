package io.camelmedia.app.internal.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.camelmedia.ffmpeg.internal.operation.OptionSet;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** The options of {@code ffmpeg:}, from its operations and the metadata that its build generated. */
final class OptionCatalog {
    private static final String METADATA = "/META-INF/io/camelmedia/ffmpeg/ffmpeg.json";

    private OptionCatalog() {}

    /** One option, described for the operation that takes it. */
    record Entry(String name, String description, boolean flag, boolean map) {}

    static List<Entry> read(OptionSet options) {
        try (InputStream json = Objects.requireNonNull(OptionCatalog.class.getResourceAsStream(METADATA))) {
            JsonNode catalog = new ObjectMapper().readTree(json).path("properties");
            List<Entry> entries = new ArrayList<>();
            for (OptionSet.Option option : options.options()) {
                JsonNode listed = catalog.path(option.name());
                boolean flag = listed.path("type").asText().equals("boolean");
                String usual = Objects.requireNonNullElse(
                        option.defaultValue(), listed.path("defaultValue").asText());
                entries.add(new Entry(
                        option.name(),
                        Objects.requireNonNullElse(
                                        option.description(),
                                        listed.path("description").asText())
                                + (usual.isEmpty() || usual.equals("false") ? "" : " Default: " + usual + "."),
                        flag,
                        listed.path("multiValue").asBoolean()));
            }
            return entries;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
