package io.camelmedia.internal.output.packaging;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.camelmedia.api.MediaInfo;
import io.camelmedia.api.Rendition;
import io.camelmedia.internal.stream.Provenance;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The content of {@code metadata.json}. Its paths are relative to it.
 *
 * @param version rises only with a change that an older reader would misread
 * @param edition the folder that holds the renditions
 * @param input the file that the name was derived from, if it was
 */
record Metadata(
        int version,
        String name,
        double durationSeconds,
        @Nullable String hls,
        @Nullable String dash,
        String edition,
        long damagedPackets,
        List<Rendition> renditions,
        MediaInfo source,
        @Nullable Provenance input) {
    static final String CONTENT_TYPE = "application/json";

    private static final ObjectMapper JSON =
            new ObjectMapper().setDefaultPropertyInclusion(JsonInclude.Include.NON_NULL);

    String render() {
        try {
            return JSON.writerWithDefaultPrettyPrinter().writeValueAsString(this) + "\n";
        } catch (JsonProcessingException e) {
            throw new IllegalStateException("the metadata could not be rendered", e);
        }
    }
}
