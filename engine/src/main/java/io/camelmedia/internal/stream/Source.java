package io.camelmedia.internal.stream;

import io.camelmedia.internal.av.ByteSource;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.job.Job;
import java.net.URI;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Media that, unless it is live, can be read from its start any number of times, also at once. */
public interface Source {
    /** Returns what errors call it: a file's name. */
    String label();

    /** Takes hold of what reading needs. It comes before any other use, and may come again after {@link #release}. */
    default void acquire() {}

    default void release() {}

    default Probe probe(Limits limits, Job job) {
        return Probe.of(this, limits, job::advance);
    }

    /** Returns whether its streams are just as it states them, so that a probe need not read any packets. */
    default boolean describedExactly() {
        return false;
    }

    /** Returns whether it knows that its periods differ in format, so that they must be converted before they are joined. */
    default boolean mixedFormats() {
        return false;
    }

    /** Opens a reader of its periods. The checkpoint runs often while it works, and cancels by throwing. */
    SourceReader open(Limits limits, Runnable checkpoint);

    /**
     * Returns text that is the same for the same media, and almost surely differs for other media. Checkpoints and the names of
     * segments are made from it, so it must stay the same from one release to the next.
     */
    String fingerprint();

    /** Returns a fingerprint that no change to the media escapes, for which it may read all of it. */
    default String checksum(Runnable checkpoint) {
        return fingerprint();
    }

    /** Returns the file or the URL that holds all of it, if one does. */
    default Optional<URI> location() {
        return Optional.empty();
    }

    /** Returns the bytes that it came as, if it came as one file. They can be read while it is acquired. */
    default Optional<ByteSource> original() {
        return Optional.empty();
    }

    /** Returns whether it is raw frames, which no output would want as they are, and which come only once. */
    default boolean uncompressed() {
        return false;
    }

    default @Nullable Long sizeBytes() {
        return null;
    }

    /** Returns whether this source reads that file. */
    default boolean reads(Path file) {
        return false;
    }
}
