package io.camelmedia.internal.output.origin;

import io.camelmedia.internal.output.sink.LiveEdge;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Files to serve, by paths that are already checked. */
public interface FileStore {
    Optional<Item> find(String path);

    /**
     * One file.
     *
     * @param bytes its content, or null if that is in {@code file}
     * @param edge how far it has come, if it is a live media playlist
     */
    record Item(
            String contentType,
            String cacheControl,
            long size,
            @Nullable ByteBuffer bytes,
            @Nullable Path file,
            @Nullable LiveEdge edge) {}
}
