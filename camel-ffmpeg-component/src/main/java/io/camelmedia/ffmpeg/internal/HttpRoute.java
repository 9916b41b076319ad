package io.camelmedia.ffmpeg.internal;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.camel.Endpoint;
import org.apache.camel.EndpointAware;
import org.apache.camel.Navigate;
import org.apache.camel.Route;
import org.apache.camel.component.platform.http.PlatformHttpEndpoint;
import org.jspecify.annotations.Nullable;

/**
 * What can be told of a route from {@code platform-http:} before a request enters it.
 *
 * @param serving the endpoints of {@code ffmpeg:serve}
 */
record HttpRoute(Route route, Set<Endpoint> serving) {
    private static final Set<String> BRANCHES = Set.of("ChoiceProcessor", "FilterProcessor");
    private static final Set<String> READING = Set.of("GET", "HEAD", "OPTIONS");

    /** An endpoint that the route sends to, perhaps only on a condition. */
    private record Send(Endpoint to, boolean conditional) {}

    /** A route of the REST DSL has an endpoint of its own, but its consumer is one of {@code platform-http:}. */
    static boolean listens(Route route) {
        return route.getConsumer() != null && route.getConsumer().getEndpoint() instanceof PlatformHttpEndpoint;
    }

    private PlatformHttpEndpoint endpoint() {
        return (PlatformHttpEndpoint)
                Objects.requireNonNull(route.getConsumer()).getEndpoint();
    }

    /** Returns the methods that it is restricted to, or none. */
    private List<String> methods() {
        return Stream.of(Objects.toString(endpoint().getHttpMethodRestrict(), "")
                        .toUpperCase(Locale.ROOT)
                        .split("[,\\s]+"))
                .filter(method -> !method.isEmpty())
                .toList();
    }

    boolean matches(String method, String path) {
        String own = endpoint().getPath();
        return (methods().isEmpty() || methods().contains(method))
                && begins(path, own)
                && (endpoint().isMatchOnUriPrefix() || own.endsWith("*") || depth(path) == depth());
    }

    int depth() {
        return depth(endpoint().getPath());
    }

    static int depth(String path) {
        return parts(path).size();
    }

    /** Returns whether a path begins as a pattern does. As in Vert.x, the pattern's last part may be the start of a longer one. */
    static boolean begins(String path, String pattern) {
        List<String> given = parts(path);
        List<String> wanted = parts(pattern);
        return given.size() >= wanted.size()
                && IntStream.range(0, wanted.size())
                        .allMatch(i -> wanted.get(i).matches(".*[{:].*")
                                || (i == wanted.size() - 1
                                        ? given.get(i).startsWith(wanted.get(i))
                                        : given.get(i).equals(wanted.get(i))));
    }

    private static List<String> parts(String path) {
        return Stream.of(path.replaceFirst("\\*$", "").split("/"))
                .filter(part -> !part.isEmpty())
                .toList();
    }

    boolean streams() {
        return endpoint().isUseStreaming();
    }

    boolean serves() {
        return sends().stream().anyMatch(send -> serving.contains(send.to));
    }

    /** A route has no use for a body if it is only for reading, or if it serves every request that it does not refuse. */
    boolean takesBodies() {
        if (!methods().isEmpty()) {
            return !READING.containsAll(methods());
        }
        List<Send> sends = sends();
        return streams()
                || sends.stream().noneMatch(send -> !send.conditional && serving.contains(send.to))
                || sends.stream().anyMatch(send -> send.conditional && !serving.contains(send.to));
    }

    private List<Send> sends() {
        List<Send> found = new ArrayList<>();
        collect(route.navigate(), false, new HashSet<>(), found);
        return found;
    }

    private void collect(@Nullable Object step, boolean conditional, Set<Route> followed, List<Send> found) {
        Endpoint to = step instanceof EndpointAware sender ? sender.getEndpoint() : null;
        if (to != null) {
            found.add(new Send(to, conditional));
            for (Route next : route.getCamelContext().getRoutes()) {
                if (to.getEndpointUri().startsWith("direct:")
                        && next.getEndpoint().getEndpointBaseUri().equals(to.getEndpointBaseUri())
                        && followed.add(next)) {
                    collect(next.navigate(), conditional, followed, found);
                }
            }
        } else if (step instanceof Navigate<?> steps && steps.hasNext()) {
            boolean branch = conditional || BRANCHES.contains(step.getClass().getSimpleName());
            Objects.requireNonNull(steps.next()).forEach(inner -> collect(inner, branch, followed, found));
        }
    }
}
