package io.camelmedia.internal.source.manifest;

import io.camelmedia.api.TrackType;
import io.camelmedia.internal.av.ByteSource;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.source.file.FileSource;
import io.camelmedia.internal.stream.Source;
import io.camelmedia.internal.stream.SourceReader;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * The fetched tracks of a manifest, which lie one after another in one temporary file.
 *
 * @param manifest the manifest as it was fetched
 * @param periods in order, each of parts that play together
 */
record ManifestSource(FileSource file, ByteSource manifest, String format, long duration, List<List<Part>> periods)
        implements Source {
    /**
     * A self-contained media file inside the temporary one.
     *
     * @param shift microseconds to add to its timestamps
     */
    record Part(long offset, long length, long shift, Set<TrackType> types, StreamInfo.Labels labels) {}

    @Override
    public String label() {
        return file.label();
    }

    @Override
    public void acquire() {
        file.acquire();
    }

    @Override
    public void release() {
        file.release();
    }

    @Override
    public SourceReader open(Limits limits, Runnable checkpoint) {
        return new ManifestPeriodReader(this, limits, checkpoint);
    }

    @Override
    public String fingerprint() {
        return file.fingerprint() + periods.get(0).stream().map(Part::labels).toList();
    }

    @Override
    public String checksum(Runnable checkpoint) {
        return fingerprint() + file.checksum(checkpoint);
    }

    @Override
    public Optional<ByteSource> original() {
        return Optional.of(manifest);
    }

    @Override
    public Long sizeBytes() {
        return file.size();
    }
}
