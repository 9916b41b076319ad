package io.camelmedia.app.internal.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.camelmedia.ffmpeg.internal.operation.OptionSet;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** The options of {@code ffmpeg:}, from its operations and the metadata that its build generated. */
final class OptionCatalog {
    private static final String METADATA = "/META-INF/io/camelmedia/ffmpeg/ffmpeg.json";

    private OptionCatalog() {}

    /** One option, described for the operation that takes it. */
    record Entry(String name, String description, boolean flag, boolean map) {}

    /** Returns the options of each set in turn, in alphabetical order, as the docs have them. */
    static List<Entry> read(OptionSet... sets) {
        try (InputStream json = Objects.requireNonNull(OptionCatalog.class.getResourceAsStream(METADATA))) {
            JsonNode catalog = new ObjectMapper().readTree(json).path("properties");
            return Stream.of(sets)
                    .flatMap(set -> set.options().stream().sorted(Comparator.comparing(OptionSet.Option::name)))
                    .map(option -> entry(option, catalog.path(option.name())))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Entry entry(OptionSet.Option option, JsonNode listed) {
        String general = listed.path("description").asText().replaceFirst(" This is a multi-value option.*", "");
        String usual = Objects.requireNonNullElse(
                option.defaultValue(), listed.path("defaultValue").asText());
        return new Entry(
                option.name(),
                Objects.requireNonNullElse(option.description(), general)
                        + (usual.isEmpty() || usual.equals("false") ? "" : " Default: " + usual + "."),
                listed.path("type").asText().equals("boolean"),
                listed.path("multiValue").asBoolean());
    }
}
