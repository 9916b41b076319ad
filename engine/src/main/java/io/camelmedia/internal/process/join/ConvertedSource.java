package io.camelmedia.internal.process.join;

import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.stream.Source;
import io.camelmedia.internal.stream.SourceReader;
import org.jspecify.annotations.Nullable;

/** A source of mixed formats, seen through the {@link FormatConverter}. Its periods can then be joined, and a terminal encodes them. */
public record ConvertedSource(Source source) implements Source {
    /** Returns a source whose periods have one format: the same source, if they have already. */
    public static Source of(Source source) {
        return source.mixedFormats() ? new ConvertedSource(source) : source;
    }

    @Override
    public SourceReader open(Limits limits, Runnable checkpoint) {
        return new FormatConverter(source.open(limits, checkpoint), limits);
    }

    @Override
    public boolean uncompressed() {
        return true;
    }

    @Override
    public boolean describedExactly() {
        return true;
    }

    @Override
    public String label() {
        return source.label();
    }

    @Override
    public void acquire() {
        source.acquire();
    }

    @Override
    public void release() {
        source.release();
    }

    @Override
    public String fingerprint() {
        return source.fingerprint();
    }

    @Override
    public @Nullable Long sizeBytes() {
        return source.sizeBytes();
    }
}
