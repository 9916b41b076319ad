package io.camelmedia.internal.output.naming;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.text.Json;
import io.camelmedia.internal.stream.Provenance;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Optional;

/** Where one output says which input it was made from. Each kind of output keeps {@code {"input": {"folder", "file"}}}. */
public interface ProvenanceStore {
    /** The mark of an output that is there, and does not say where it came from. */
    Provenance UNKNOWN = new Provenance("", "");

    /** Returns the output's path or URL. */
    String place();

    /** Returns the mark, or nothing if there is no output or it cannot be read back. */
    Optional<Provenance> read(Job job);

    /** Marks an output that has just been stored. */
    void write(Provenance mark, Job job);

    static byte[] render(Provenance mark) {
        return Json.write(Map.of("input", mark)).getBytes(StandardCharsets.UTF_8);
    }

    static Provenance parse(ByteBuffer json) {
        try {
            JsonNode input = new ObjectMapper()
                    .readTree(StandardCharsets.UTF_8.decode(json).toString())
                    .path("input");
            return new Provenance(
                    input.path("folder").asText(), input.path("file").asText());
        } catch (IOException e) {
            return UNKNOWN;
        }
    }
}
