package io.camelmedia.ffmpeg.internal;

import io.camelmedia.internal.stream.Input;
import io.camelmedia.internal.stream.InputPath;
import java.util.Optional;
import org.apache.camel.Exchange;
import org.apache.camel.ExchangePropertyKey;
import org.jspecify.annotations.Nullable;

/** What an exchange remembers of the input that it last had, once its body and its headers have moved on. */
public final class LastInput {
    private static final String PROPERTY = "CamelMediaLastInput";

    private final Input input;
    /** The very string that we put in the header, or null if the route put one there. */
    private final @Nullable String ownName;

    private final @Nullable Object result;
    private final @Nullable Object caughtBefore;

    private LastInput(Input input, @Nullable String ownName, @Nullable Object result, @Nullable Object caughtBefore) {
        this.input = input;
        this.ownName = ownName;
        this.result = result;
        this.caughtBefore = caughtBefore;
    }

    static Optional<LastInput> of(@Nullable Exchange exchange) {
        return exchange != null && exchange.getProperty(PROPERTY) instanceof LastInput last
                ? Optional.of(last)
                : Optional.empty();
    }

    /** Sets the name header for an input, and notes what a terminal has made of that, if one has. */
    @SuppressWarnings("ReferenceEquality") // an equal name that the route has set is the route's
    public static void note(Exchange exchange, Input input, String name, @Nullable Object result) {
        boolean routes = routesName(exchange).filter(set -> set == name).isPresent();
        exchange.getMessage().setHeader(StreamBody.NAME, name);
        if (input.source().original().isPresent()) {
            CopyLease.offer(exchange, input);
        }
        exchange.setProperty(
                PROPERTY,
                new LastInput(
                        input,
                        routes ? null : name,
                        result,
                        exchange.getProperty(ExchangePropertyKey.EXCEPTION_CAUGHT)));
    }

    /** Returns the name header, unless it is we who set it. */
    @SuppressWarnings("ReferenceEquality")
    static Optional<String> routesName(@Nullable Exchange exchange) {
        return Optional.ofNullable(exchange)
                .map(present -> present.getMessage().getHeader(StreamBody.NAME, String.class))
                .filter(name ->
                        of(exchange).filter(last -> last.ownName == name).isEmpty());
    }

    /** Returns the input of an exchange that has failed, or come to its {@code onCompletion}, since a terminal replaced its body. */
    static Optional<Input> inHandler(@Nullable Exchange exchange) {
        Object caught = exchange == null ? null : exchange.getProperty(ExchangePropertyKey.EXCEPTION_CAUGHT);
        boolean completing = exchange != null && exchange.getProperty(ExchangePropertyKey.ON_COMPLETION) != null;
        return of(exchange)
                .filter(last -> completing || (caught != null && !caught.equals(last.caughtBefore)))
                .map(LastInput::input);
    }

    Input input() {
        return input;
    }

    /** Returns whether a terminal has stored something under its name. */
    boolean finished() {
        return result != null;
    }

    /** Returns whether a body is what the terminal made, such as a still. */
    boolean made(@Nullable Object body) {
        return result != null && result.equals(body);
    }

    boolean cameFrom(InputPath path) {
        return input.path().filter(own -> own.mark().equals(path.mark())).isPresent();
    }
}
