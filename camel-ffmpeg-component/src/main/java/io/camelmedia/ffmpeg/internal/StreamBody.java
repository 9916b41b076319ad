package io.camelmedia.ffmpeg.internal;

import io.camelmedia.internal.process.PlannedStream;
import io.camelmedia.internal.process.StreamPlan;
import io.camelmedia.internal.source.file.FileSource;
import io.camelmedia.internal.stream.Input;
import io.camelmedia.internal.stream.InputPath;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Objects;
import java.util.Optional;
import org.apache.camel.Exchange;
import org.apache.camel.StreamCache;
import org.jspecify.annotations.Nullable;

/**
 * The {@link MediaStream} that exchanges carry. It is a {@link StreamCache} because that is how Camel tells a body that
 * {@code wireTap}, {@code seda:} or {@code multicast} has given it to another exchange, which then needs a lease of its
 * own on the input.
 */
public record StreamBody(StreamPlan plan) implements PlannedStream, StreamCache {
    /** The header that names a stream. */
    public static final String NAME = "CamelMediaName";

    /** Found by the engine as a service. */
    public static final class Factory implements PlannedStream.Factory {
        @Override
        public PlannedStream create(StreamPlan plan) {
            return new StreamBody(plan);
        }
    }

    /** Keeps the lease until the exchange is done, or its parent if the body may go back to one. */
    public static void hold(Exchange exchange, Input.Lease lease) {
        Completions.last(exchange, done -> ParentLeases.release(done, lease));
    }

    /** Makes an input that has just been opened the exchange's stream, and takes over the lease. */
    public static StreamPlan adopt(Exchange exchange, String name, Input.Lease lease) {
        hold(exchange, lease);
        StreamPlan plan = StreamPlan.of(name, lease.input());
        set(exchange, plan);
        return plan;
    }

    /** Makes a stream the body, and its name the header. */
    public static void set(Exchange exchange, StreamPlan plan) {
        exchange.getMessage().setBody(new StreamBody(plan));
        LastInput.note(exchange, plan.input(), plan.name(), null);
        StreamProducer.keepThread(exchange);
    }

    /** Returns the name in the header, which the route may have changed since the stream was made. */
    public static String name(Exchange exchange, StreamPlan plan) {
        return Objects.requireNonNullElse(exchange.getMessage().getHeader(NAME, String.class), plan.name());
    }

    /** Returns the input's path if the name in the header was derived from it, and not set by the route. */
    public static Optional<InputPath> namedAfter(Exchange exchange, StreamPlan plan) {
        return plan.input().path().flatMap(path -> path.ifItGave(name(exchange, plan)));
    }

    /** Likewise for an output that an option names, if there is one: it counts if it is built on the header. */
    public static @Nullable InputPath namedAfter(Exchange exchange, StreamPlan plan, @Nullable Template option) {
        return option == null || option.usesName() ? namedAfter(exchange, plan).orElse(null) : null;
    }

    @Override
    public StreamCache copy(Exchange exchange) {
        hold(exchange, plan.input().lease());
        return this;
    }

    @Override
    public void writeTo(OutputStream out) throws IOException {
        try (InputBytes bytes = InputBytes.open(plan.input(), null)) {
            bytes.transferTo(out);
        }
    }

    @Override
    public void reset() {
        // Every terminal reads from the start.
    }

    @Override
    public boolean inMemory() {
        return false;
    }

    @Override
    public long length() {
        return plan.input().source() instanceof FileSource file ? file.size() : 0;
    }

    @Override
    public long position() {
        return -1;
    }

    @Override
    public String toString() {
        return "MediaStream[" + plan.name() + "]";
    }
}
