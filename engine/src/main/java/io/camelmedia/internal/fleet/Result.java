package io.camelmedia.internal.fleet;

import io.camelmedia.api.InvalidMediaException;
import io.camelmedia.internal.base.text.Json;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A worker's answer to a task. With neither {@code made} nor an error, the part is complete and only its receipt in the sink
 * says what it holds, since that is too large for a message.
 *
 * @param reason set if the error is the input's fault
 */
public record Result(
        int version,
        String run,
        int number,
        PackagePart.@Nullable StoredTracks made,
        @Nullable String error,
        InvalidMediaException.@Nullable Reason reason) {
    public static Result failure(Task task, Throwable cause) {
        return new Result(
                Task.VERSION,
                task.run(),
                task.number(),
                null,
                String.valueOf(cause.getMessage()),
                cause instanceof InvalidMediaException invalid ? invalid.reason() : null);
    }

    /** Reads a message, unless it is no result. */
    public static Optional<Result> parse(String json) {
        return Json.read(json, Result.class).filter(result -> result.version == Task.VERSION && result.run != null);
    }
}
