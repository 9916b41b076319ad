package io.camelmedia.internal.output.sink;

import org.jspecify.annotations.Nullable;

/**
 * What a sink is told of a file.
 *
 * @param job the name of the job that made it
 * @param path relative to the sink, with {@code /} between folders
 * @param edge how far it has come, if it is a live media playlist
 */
public record OutputFile(
        String job,
        String path,
        String contentType,
        String cacheControl,
        @Nullable LiveEdge edge) {
    /** The name of the file in which a live stream notes how far it has come. */
    public static final String LIVE_STATE = "live.json";

    /** For the manifests of a live stream. */
    public static final String LIVE = "public, max-age=1";

    /** For those that change too often even for that. */
    public static final String UNCACHED = "no-cache";

    /** For files whose path changes whenever their content does. */
    public static final String IMMUTABLE = "public, max-age=31536000, immutable";
    /** For files that the next job under the same name replaces. */
    public static final String REPLACEABLE = "public, max-age=60";
    /** For keys. */
    public static final String SECRET = "private, no-store";

    public OutputFile(String job, String path, String contentType, String cacheControl) {
        this(job, path, contentType, cacheControl, null);
    }

    public OutputFile at(LiveEdge reached) {
        return new OutputFile(job, path, contentType, cacheControl, reached);
    }
}
