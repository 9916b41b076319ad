package io.camelmedia.ffmpeg.internal.sink;

import io.camelmedia.internal.base.text.UriParameters;
import io.camelmedia.internal.base.text.UriParameters.Parameter;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A Camel endpoint's URI, in parts that keep their text.
 *
 * @param path what follows the scheme and its slashes
 */
record SinkUri(String scheme, String path, List<Parameter> options) {

    static SinkUri parse(String uri) {
        String[] halves = uri.split("\\?", 2);
        String[] base = halves[0].split(":(//)?", 2);
        return new SinkUri(
                base[0],
                base.length > 1 ? base[1] : "",
                halves.length > 1 ? UriParameters.split(halves[1]) : List.of());
    }

    /** Returns an option's value, under any of the spellings that Camel takes. */
    Optional<String> option(String name) {
        return options.stream()
                .filter(option -> option.is(name))
                .map(Parameter::value)
                .findFirst();
    }

    SinkUri without(String name) {
        return new SinkUri(
                scheme,
                path,
                options.stream().filter(option -> !option.is(name)).toList());
    }

    SinkUri withDefault(String name, String value) {
        return option(name).isPresent()
                ? this
                : new SinkUri(
                        scheme,
                        path,
                        Stream.concat(options.stream(), Stream.of(new Parameter(name + "=" + value)))
                                .toList());
    }

    /** Returns the URI, with whatever secrets it has. */
    String text() {
        return scheme + "://" + path + (options.isEmpty() ? "" : "?" + UriParameters.join(options));
    }

    @Override
    public String toString() {
        return scheme + ":";
    }
}
