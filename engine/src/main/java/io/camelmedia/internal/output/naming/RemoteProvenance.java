package io.camelmedia.internal.output.naming;

import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.text.Digests;
import io.camelmedia.internal.stream.Provenance;
import java.net.URI;
import java.util.Optional;

/** The mark of a file that is sent to a server, which has no place for one. {@link DerivedNames} remembers it instead. */
public record RemoteProvenance(URI url) implements ProvenanceStore {
    /** The path and the query may hold a key, and this is shown in messages. */
    @Override
    public String place() {
        return "at " + url.getHost() + " (" + Digests.of(url.toString()).substring(0, 16) + ")";
    }

    @Override
    public Optional<Provenance> read(Job job) {
        return Optional.empty();
    }

    @Override
    public void write(Provenance mark, Job job) {
        // The request has only the media.
    }
}
