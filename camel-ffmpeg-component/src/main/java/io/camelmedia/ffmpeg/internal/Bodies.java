package io.camelmedia.ffmpeg.internal;

import io.camelmedia.internal.base.files.TempFolder;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.process.PlannedStream;
import io.camelmedia.internal.process.StreamPlan;
import io.camelmedia.internal.source.file.FileSource;
import io.camelmedia.internal.stream.Input;
import io.camelmedia.internal.stream.InputPath;
import java.io.File;
import java.nio.file.Path;
import java.util.Optional;
import java.util.UUID;
import org.apache.camel.Exchange;
import org.apache.camel.WrappedFile;
import org.jspecify.annotations.Nullable;

/** Makes a stream from whatever body another component left. Text is never taken for a location. */
public record Bodies(Jobs jobs) {
    /** Returns the exchange's stream. If the body is not one yet, it becomes one. */
    public StreamPlan streamOf(Exchange exchange) {
        Object body = exchange.getMessage().getBody();
        if (body instanceof PlannedStream stream) {
            Input input = stream.plan().input();
            if (jobs.ownLimits()) {
                jobs.limits().check(input.label(), input.probe().streams());
            }
            if (exchange.getMessage().getHeader(StreamBody.NAME) == null
                    || LastInput.of(exchange)
                            .filter(last -> last.input() == input)
                            .isEmpty()) {
                LastInput.note(exchange, input, LastInput.routesName(exchange).orElse(stream.name()), null);
            }
            return stream.plan();
        }
        StreamPlan plan = open(body, exchange);
        StreamBody.set(exchange, plan);
        return plan;
    }

    public StreamPlan open(@Nullable Object body, @Nullable Exchange exchange) {
        Object content = body instanceof WrappedFile<?> wrapped ? unwrap(wrapped) : body;
        Path path = content instanceof File file ? file.toPath() : content instanceof Path given ? given : null;
        InputPath origin = InputPaths.of(body, path, exchange).orElse(null);
        // An exchange's id can name only its first input.
        String anonymous = "media-"
                + (exchange == null || LastInput.of(exchange).isPresent()
                        ? UUID.randomUUID()
                        : exchange.getExchangeId());
        Optional<String> routes = LastInput.routesName(exchange);
        String label = Values.printable(
                origin != null
                        ? origin.mark().file()
                        : routes.map(Bodies::lastPart).orElse(anonymous));
        Input.Lease lease = path != null
                ? jobs.openFinite(exchange, label, job -> FileSource.ofWhole(path))
                : new SpooledBody(body, content, exchange).open(label, jobs);
        Input input = lease.input();
        input.cameFrom(origin);
        if (exchange != null) {
            StreamBody.hold(exchange, lease);
        } else if (path != null) {
            // A file is opened again when it is used. Spooled bytes stay until the stream is garbage.
            lease.close();
        }
        Optional<String> kept = exchange == null ? Optional.empty() : follow(exchange, content, path, input);
        return StreamPlan.of(
                kept.or(() -> routes)
                        .or(() -> input.path().map(InputPath::name))
                        .orElse(anonymous),
                input);
    }

    /** Compares an input with the exchange's last one, and returns that one's name if it is the same. */
    private static Optional<String> follow(
            Exchange exchange, @Nullable Object content, @Nullable Path path, Input input) {
        LastInput last = LastInput.of(exchange).orElse(null);
        InputPath origin = input.path().orElse(null);
        if (last != null && continues(last, content, path, origin, input)) {
            input.cameFrom(last.input().path().orElse(null));
            return Optional.ofNullable(exchange.getMessage().getHeader(StreamBody.NAME, String.class));
        }
        if (last != null && last.finished() && path == null && origin != null && last.cameFrom(origin)) {
            // The headers still describe the input that the exchange has already published.
            input.cameFrom(null);
        }
        return Optional.empty();
    }

    /** Returns whether a body is the exchange's last input in another form, and so keeps its name. */
    private static boolean continues(
            LastInput last, @Nullable Object content, @Nullable Path path, @Nullable InputPath origin, Input input) {
        boolean samePlace = origin != null && last.cameFrom(origin);
        if (last.made(content) || (path != null && samePlace)) {
            return true;
        }
        if (path == null ? origin != null && !samePlace : !TempFolder.holds(path)) {
            return false;
        }
        try (Input.Lease earlier = last.input().leaseIfOpen().orElse(null)) {
            return earlier != null
                    && earlier.input().source() instanceof FileSource file
                    && file.fingerprint().equals(input.source().fingerprint());
        }
    }

    private static String lastPart(String name) {
        return name.substring(Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1);
    }

    /** A local file is read where it is; a remote one has been fetched into the wrapper's body. */
    private static @Nullable Object unwrap(WrappedFile<?> wrapped) {
        return wrapped.getFile() instanceof File file ? file : wrapped.getBody();
    }
}
