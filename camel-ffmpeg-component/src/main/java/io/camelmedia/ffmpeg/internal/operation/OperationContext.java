package io.camelmedia.ffmpeg.internal.operation;

import io.camelmedia.ffmpeg.internal.Jobs;
import io.camelmedia.ffmpeg.internal.Template;
import io.camelmedia.ffmpeg.internal.TerminalRunner;
import io.camelmedia.ffmpeg.internal.sink.EndpointSink;
import io.camelmedia.ffmpeg.internal.sink.SinkAddress;
import io.camelmedia.ffmpeg.internal.sink.SinkEndpoints;
import io.camelmedia.internal.base.job.Retries;
import io.camelmedia.internal.output.origin.Origin;
import io.camelmedia.internal.output.sink.Sink;
import java.util.function.Supplier;
import org.apache.camel.CamelContext;
import org.jspecify.annotations.Nullable;

/**
 * All that an operation knows of its endpoint.
 *
 * @param path what follows the operation's name in the URI, or an empty text
 * @param jobs runs work within the endpoint's limits
 */
public record OperationContext(
        CamelContext camel,
        String path,
        Options options,
        Jobs jobs,
        Retries retries,
        Supplier<TerminalRunner> runners,
        ComponentState component) {
    /** Returns what runs a stream to its end, which only a terminal needs. */
    public TerminalRunner runner() {
        return runners.get();
    }

    /** Returns an option that may hold Simple expressions. One that is not set yields an empty text. */
    public Template template(String option) {
        return template(option, "");
    }

    public Template template(String option, String otherwise) {
        return new Template(camel, options.text(option, otherwise));
    }

    public @Nullable Template optionalTemplate(String option) {
        return options.optional(option) == null ? null : template(option);
    }

    /** Returns where an option that is required, and names a sink, points. */
    public SinkAddress sinkAddress(String option, String example) {
        return SinkEndpoints.address(camel, option, options.required(option, example));
    }

    /** Returns the sink that the option {@code sink} names. */
    public Sink sink() {
        return sink(sinkAddress("sink", "file:streams"));
    }

    public Sink sink(SinkAddress address) {
        Origin origin = component.originOf().apply(address.endpoint());
        return origin != null ? origin : new EndpointSink(address, component.template(), retries);
    }
}
