package io.camelmedia.internal.output.naming;

import io.camelmedia.api.OutputException;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.text.Causes;
import io.camelmedia.internal.base.text.Digests;
import io.camelmedia.internal.stream.Provenance;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** The mark of a local file or folder: an extended attribute, or a hidden file beside it where the file system has none. */
public record FileProvenance(Path output) implements ProvenanceStore {
    private static final String ATTRIBUTE = "user:camel-media.input";

    @Override
    public String place() {
        return output.toAbsolutePath().normalize().toString();
    }

    @Override
    public Optional<Provenance> read(Job job) {
        if (!Files.exists(output)) {
            return Optional.empty();
        }
        try {
            return Optional.of(ProvenanceStore.parse(ByteBuffer.wrap((byte[]) Files.getAttribute(output, ATTRIBUTE))));
        } catch (IOException | UnsupportedOperationException | IllegalArgumentException e) {
            return Optional.of(readBeside());
        }
    }

    private Provenance readBeside() {
        try {
            return ProvenanceStore.parse(ByteBuffer.wrap(Files.readAllBytes(beside())));
        } catch (IOException e) {
            return UNKNOWN;
        }
    }

    @Override
    public void write(Provenance mark, Job job) {
        byte[] json = ProvenanceStore.render(mark);
        try {
            try {
                Files.setAttribute(output, ATTRIBUTE, ByteBuffer.wrap(json));
            } catch (IOException | UnsupportedOperationException e) {
                Files.write(beside(), json);
            }
        } catch (IOException e) {
            throw new OutputException(output + " could not be marked with its input: " + Causes.describe(e), e);
        }
    }

    private Path beside() {
        return output.resolveSibling(".camel-media-"
                + Digests.of(String.valueOf(output.getFileName())).substring(0, 16) + ".json");
    }
}
