package io.camelmedia.internal.output.origin;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.camelmedia.internal.base.text.Names;
import io.camelmedia.internal.output.sink.OutputFile;
import java.net.URLDecoder;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a viewer asks for.
 *
 * @param path as it was sent, from the root that is served
 * @param query as it was sent
 */
public record OriginRequest(
        String method,
        String path,
        @Nullable String query,
        @Nullable String range) {
    private static final long ABSENT = -1;
    static final long MALFORMED = -2;

    /** Returns the file's path, or nothing if no file that may be served has it. */
    public Optional<String> file() {
        try {
            String decoded = URLDecoder.decode(path.replace("+", "%2B"), UTF_8).replaceFirst("^/", "");
            String name = decoded.substring(decoded.lastIndexOf('/') + 1);
            boolean hidden = decoded.startsWith(".") || decoded.contains("/.") || name.equals(OutputFile.LIVE_STATE);
            return hidden || Names.fault(decoded).isPresent() ? Optional.empty() : Optional.of(decoded);
        } catch (IllegalArgumentException e) {
            return Optional.empty();
        }
    }

    /** Returns a parameter of the query. */
    public Optional<String> parameter(String name) {
        return parameters()
                .filter(parameter -> parameter.startsWith(name + "="))
                .findFirst()
                .map(parameter -> URLDecoder.decode(
                        parameter.substring(name.length() + 1).replaceAll("%(?!\\p{XDigit}{2})", "%25"), UTF_8));
    }

    /** Returns the other parameters, each with an ampersand after it, leaving out any that is not plain text. */
    public String queryWithout(Set<String> names) {
        return parameters()
                .filter(parameter -> parameter.matches("[\\w.~%-]+=[\\w.~%=:+-]*")
                        && !names.contains(parameter.split("=", 2)[0]))
                .map(parameter -> parameter + "&")
                .collect(Collectors.joining());
    }

    private Stream<String> parameters() {
        return Arrays.stream(Objects.toString(query, "").split("&"));
    }

    /** Returns the media sequence number that a blocking reload waits for, or a negative number. */
    long sequence() {
        return directive("_HLS_msn");
    }

    long part() {
        return directive("_HLS_part");
    }

    private long directive(String name) {
        return parameters()
                .filter(parameter -> parameter.startsWith(name + "="))
                .map(parameter -> parameter.substring(name.length() + 1))
                .mapToLong(value -> value.matches("\\d{1,18}") ? Long.parseLong(value) : MALFORMED)
                .findFirst()
                .orElse(ABSENT);
    }
}
