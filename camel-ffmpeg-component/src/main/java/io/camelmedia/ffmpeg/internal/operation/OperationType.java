package io.camelmedia.ffmpeg.internal.operation;

import io.camelmedia.ffmpeg.internal.RouteSource;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An operation as a URI names it: its options, and how it is made for an endpoint.
 *
 * @param options those that it takes beside the limits
 * @param consumer null if it cannot begin a route
 */
public record OperationType(
        String name,
        OptionSet options,
        Function<OperationContext, Operation> producer,
        @Nullable Function<OperationContext, RouteSource> consumer) {
    public OperationType(String name, OptionSet options, Function<OperationContext, Operation> producer) {
        this(name, options, producer, null);
    }

    public boolean takes(String option) {
        return options.find(option).or(() -> OptionSet.LIMITS.find(option)).isPresent();
    }
}
