package io.camelmedia.internal.output.naming;

import io.camelmedia.api.OutputException;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.output.sink.OutputFile;
import io.camelmedia.internal.output.sink.Payload;
import io.camelmedia.internal.output.sink.Sink;
import io.camelmedia.internal.stream.Provenance;
import java.nio.file.Path;
import java.util.Optional;

/**
 * The mark of an output in a sink.
 *
 * @param path the output's file or folder in the sink
 * @param document the JSON file that holds the mark
 * @param ownFile whether that file exists only for the mark, and so is written here
 */
public record SinkProvenance(Sink sink, String path, String document, boolean ownFile) implements ProvenanceStore {
    /** Returns the mark of a packaged stream, which the packager puts in {@code metadata.json}. */
    public static ProvenanceStore ofStream(Sink sink, String name) {
        return new SinkProvenance(sink, name, name + "/metadata.json", false);
    }

    /** Returns the mark of a still, or of a folder of stills. */
    public static ProvenanceStore ofStills(Sink sink, String path) {
        return sink.kind() == Sink.Kind.FOLDER
                ? new FileProvenance(Path.of(sink.place()).resolve(path))
                : new SinkProvenance(
                        sink, path, path + ".input.json", sink.kind().durable());
    }

    @Override
    public String place() {
        return sink.place() + path;
    }

    @Override
    public Optional<Provenance> read(Job job) {
        if (sink.kind() != Sink.Kind.WEB) {
            return sink.read(file(), job).map(ProvenanceStore::parse);
        }
        try {
            return sink.impatient()
                    .read(file(), job)
                    .map(ProvenanceStore::parse)
                    .filter(mark -> !mark.equals(UNKNOWN));
        } catch (OutputException e) {
            // A server that takes uploads need not answer a GET, or may answer it with a page of its own.
            return Optional.empty();
        }
    }

    @Override
    public void write(Provenance mark, Job job) {
        if (ownFile) {
            sink.put(file(), Payload.inMemory(ProvenanceStore.render(mark)), job);
        }
    }

    private OutputFile file() {
        return new OutputFile(path, document, "application/json", OutputFile.REPLACEABLE);
    }
}
