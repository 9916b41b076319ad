package io.camelmedia.app.internal.web;

import com.fasterxml.jackson.databind.JsonNode;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.catalog.Timestamps;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** One JSON object of a request. Each refusal names the field by its path. */
public final class Fields {
    private static final int LONGEST_TEXT = 4_000;

    private final JsonNode object;
    private final String path;
    private final Set<String> read = new TreeSet<>();

    Fields(JsonNode object, String path) {
        this.object = object;
        this.path = path;
        if (!object.isObject()) {
            throw path.isEmpty()
                    ? new Problem(400, null, "The body must be a JSON object")
                    : Problem.invalid(path, "must be an object");
        }
    }

    public String path(String field) {
        return path.isEmpty() ? field : path + "." + field;
    }

    public Problem invalid(String field, String advice) {
        return Problem.invalid(path(field), advice);
    }

    private Optional<JsonNode> get(String field, Predicate<JsonNode> type, String advice) {
        read.add(field);
        Optional<JsonNode> value = Optional.ofNullable(object.get(field)).filter(node -> !node.isNull());
        if (value.filter(type.negate()).isPresent()) {
            throw invalid(field, advice);
        }
        return value;
    }

    public Optional<String> text(String field) {
        return get(
                        field,
                        node -> node.isTextual() && node.asText().length() <= LONGEST_TEXT,
                        "must be text of at most " + LONGEST_TEXT + " characters")
                .map(JsonNode::asText);
    }

    /** Returns text that matches a pattern. The refusal does not quote it, since it may be a secret. */
    public Optional<String> text(String field, String pattern, String advice) {
        Optional<String> text = text(field);
        if (text.filter(value -> !value.matches(pattern)).isPresent()) {
            throw invalid(field, advice);
        }
        return text;
    }

    public Optional<String> oneOf(String field, List<String> choices) {
        return text(field, "(?i)" + String.join("|", choices), "must be one of " + String.join(", ", choices))
                .map(Values::plain);
    }

    public <T> T required(String field, Function<String, Optional<T>> reader) {
        return reader.apply(field).orElseThrow(() -> invalid(field, "is missing"));
    }

    public Optional<Boolean> flag(String field) {
        return get(field, JsonNode::isBoolean, "must be true or false").map(JsonNode::asBoolean);
    }

    public Optional<Integer> whole(String field, int least, int most) {
        return get(
                        field,
                        node -> node.isInt() && node.asInt() >= least && node.asInt() <= most,
                        "must be a whole number from " + least + " to " + most)
                .map(JsonNode::asInt);
    }

    public Optional<Double> number(String field) {
        return get(field, JsonNode::isNumber, "must be a number").map(JsonNode::asDouble);
    }

    /** Takes ISO 8601, in UTC unless it has an offset, or Unix seconds. */
    public Optional<Instant> time(String field) {
        return get(field, JsonNode::isValueNode, "must be a time")
                .map(node -> Timestamps.instant(Timestamps.parse(
                        field, node.isNumber() ? node.decimalValue().toPlainString() : node.asText(), ZoneOffset.UTC)));
    }

    public Optional<Fields> object(String field) {
        return get(field, JsonNode::isObject, "must be an object").map(node -> new Fields(node, path(field)));
    }

    public List<Fields> list(String field, int most) {
        JsonNode items = get(field, node -> node.isArray() && node.size() <= most, "must be a list of at most " + most)
                .orElse(null);
        return items == null
                ? List.of()
                : IntStream.range(0, items.size())
                        .mapToObj(i -> new Fields(items.get(i), path(field) + "[" + i + "]"))
                        .toList();
    }

    /** Refuses any field that was not read, but for those that a reply has and that mean nothing in a request. */
    public void finish(String... ignored) {
        object.fieldNames().forEachRemaining(field -> {
            if (!read.contains(field) && !List.of(ignored).contains(field)) {
                throw invalid(Values.printable(field), "is not a field here; there are " + String.join(", ", read));
            }
        });
    }
}
