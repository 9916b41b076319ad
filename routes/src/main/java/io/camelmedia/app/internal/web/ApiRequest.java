package io.camelmedia.app.internal.web;

import com.fasterxml.jackson.databind.JsonNode;
import io.camelmedia.api.Page;
import io.camelmedia.internal.base.text.Json;
import io.camelmedia.internal.catalog.Timestamps;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.net.HostAndPort;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A request, as it was sent. Nothing in it comes from Camel's headers. */
public final class ApiRequest {
    private static final int USUAL_PAGE = 100;
    private static final int LARGEST_PAGE = 1000;
    private static final int USUAL_LINK_SECONDS = 86_400;
    private static final int LONGEST_LINK_SECONDS = 366 * 86_400;

    private final HttpServerRequest request;
    private final Map<String, List<String>> query;
    private final String id;
    private final String body;

    /** Takes the one parameter that a path may have. */
    public ApiRequest(HttpServerRequest request, String id, String body) {
        this.request = request;
        this.id = id;
        this.body = body;
        query = new QueryStringDecoder(request.uri()).parameters();
    }

    public String id() {
        return id;
    }

    public Fields body() {
        return new Fields(
                Json.read(body.isBlank() ? "{}" : body, JsonNode.class)
                        .orElseThrow(() -> new Problem(400, null, "The body is not JSON")),
                "");
    }

    public Optional<String> query(String name) {
        return query.getOrDefault(name, List.of()).stream().findFirst();
    }

    public String required(String name) {
        return query(name).orElseThrow(() -> Problem.invalid(name, "is missing from the query"));
    }

    public int whole(String name, int usual, int least, int most) {
        String text = query(name).orElse(Integer.toString(usual));
        if (!text.matches("\\d{1,9}") || Integer.parseInt(text) < least || Integer.parseInt(text) > most) {
            throw Problem.invalid(name, "must be a whole number from " + least + " to " + most);
        }
        return Integer.parseInt(text);
    }

    public Optional<Boolean> flag(String name) {
        if (query(name).filter(text -> !text.matches("true|false")).isPresent()) {
            throw Problem.invalid(name, "must be true or false");
        }
        return query(name).map(Boolean::valueOf);
    }

    public @Nullable Instant time(String name) {
        return query(name)
                .map(text -> Timestamps.instant(Timestamps.parse(name, text, ZoneOffset.UTC)))
                .orElse(null);
    }

    public int offset() {
        return whole("offset", 0, 0, 999_999_999);
    }

    public int limit() {
        return whole("limit", USUAL_PAGE, 1, LARGEST_PAGE);
    }

    /** Returns the page that was asked for, in the order of {@code sort}: a key of the map, with a minus to reverse it. */
    public <T, R> Page<R> page(
            Collection<T> items, Map<String, Comparator<T>> orders, String usualSort, Function<T, R> view) {
        String sort = query("sort").orElse(usualSort);
        Comparator<T> order = orders.get(sort.replaceFirst("^-", ""));
        if (order == null) {
            throw Problem.invalid(
                    "sort",
                    "must be one of " + String.join(", ", new TreeSet<>(orders.keySet()))
                            + ", with - before it to reverse");
        }
        List<T> all = List.copyOf(items);
        return new Page<>(
                all.stream()
                        .sorted(sort.startsWith("-") ? order.reversed() : order)
                        .skip(offset())
                        .limit(limit())
                        .map(view)
                        .toList(),
                all.size(),
                offset());
    }

    /** Returns the name by which the client knows this machine. */
    public String host() {
        HostAndPort authority = request.authority();
        return authority == null || !authority.host().matches("[\\w.-]+|\\[[\\w:.]+]") ? "localhost" : authority.host();
    }

    public String origin() {
        HostAndPort authority = request.authority();
        return ("https".equals(request.getHeader("X-Forwarded-Proto")) ? "https://" : "http://")
                + host()
                + (authority == null || authority.port() < 0 ? "" : ":" + authority.port());
    }

    /** Returns when the signed links in the reply expire, in Unix seconds. */
    public long expiry() {
        return Instant.now().getEpochSecond() + whole("expiresIn", USUAL_LINK_SECONDS, 1, LONGEST_LINK_SECONDS);
    }
}
