package io.camelmedia.system;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The operations of the OpenAPI document, with their parameters and fields. {@link Server} holds real replies to the document. */
record HttpSurface(JsonNode document, Surface surface) {
    static void addTo(Surface surface) throws IOException {
        try (InputStream json = HttpSurface.class.getResourceAsStream("/console/openapi.json")) {
            JsonNode document = Server.JSON.readTree(json);
            String root = document.at("/servers/0/url").asText();
            HttpSurface api = new HttpSurface(document, surface);
            document.path("paths")
                    .forEachEntry((path, methods) -> methods.forEachEntry((method, operation) ->
                            api.operation("http " + method.toUpperCase(Locale.ROOT) + " " + root + path, operation)));
        }
    }

    private void operation(String subject, JsonNode operation) {
        List<String> required = new ArrayList<>();
        for (JsonNode reference : operation.path("parameters")) {
            JsonNode parameter = resolve(reference);
            String name =
                    parameter.path("in").asText() + " " + parameter.path("name").asText();
            schema(subject + " " + name, parameter.path("schema"), true);
            if (parameter.path("required").asBoolean()) {
                required.add(name);
            }
        }
        if (operation.at("/requestBody/required").asBoolean()) {
            required.add("body");
        }
        surface.require(subject, required);
        content(subject + " body", operation.path("requestBody"), true);
        operation.path("responses").forEachEntry((status, reply) -> {
            surface.add(subject, "answers " + status);
            // The reply that all operations share is listed once.
            content(reply.has("$ref") ? "http " + status : subject + " " + status, resolve(reply), false);
        });
    }

    private void content(String subject, JsonNode message, boolean request) {
        message.path("content").forEachEntry((type, content) -> {
            surface.add(subject, type);
            schema(subject, content.path("schema"), request);
        });
    }

    private void schema(String subject, JsonNode reference, boolean request) {
        JsonNode schema = resolve(reference);
        surface.add(subject, facts(schema));
        List<String> required = CamelSurface.texts(schema.path("required"));
        if (request && schema.has("properties")) {
            surface.require(subject, required);
        }
        schema.path("properties").forEachEntry((name, field) -> {
            JsonNode value = resolve(field);
            surface.add(subject, !request && required.contains(name) ? List.of(name, name + " always") : List.of(name));
            if (value.has("properties") || value.has("items")) {
                schema(subject + " ." + name, value, request);
            } else {
                facts(value).forEach(fact -> surface.add(subject, name + " " + fact));
            }
        });
        if (schema.has("items")) {
            schema(subject + "[]", schema.path("items"), request);
        }
    }

    private static List<String> facts(JsonNode schema) {
        JsonNode type = schema.path("type");
        return Stream.of(
                        (type.isTextual() ? Stream.of(type) : type.valueStream()).map(one -> "is " + one.asText()),
                        schema.path("enum").valueStream().map(value -> "may be " + value.asText()),
                        Stream.ofNullable(schema.get("default")).map(value -> "default " + value.asText()))
                .flatMap(some -> some)
                .toList();
    }

    private JsonNode resolve(JsonNode node) {
        return node.has("$ref") ? document.at(node.path("$ref").asText().substring(1)) : node;
    }
}
