package io.camelmedia.system;

import com.fasterxml.jackson.databind.JsonNode;
import io.camelmedia.routes.KafkaTemplates;
import io.camelmedia.routes.PipelineTemplates;
import java.io.IOException;
import java.util.List;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.model.RouteTemplateDefinition;
import org.apache.camel.model.RouteTemplateParameterDefinition;

/** What a route can name: the components' options and headers, from their metadata, and the route templates. */
final class CamelSurface {
    private CamelSurface() {}

    static void addTo(Surface surface) throws IOException {
        try (DefaultCamelContext context = new DefaultCamelContext()) {
            for (String scheme : List.of("ffmpeg", "srt", "ndi")) {
                component(scheme, Server.JSON.readTree(context.getComponentParameterJsonSchema(scheme)), surface);
            }
        }
        for (RouteBuilder templates : List.of(new KafkaTemplates(), new PipelineTemplates())) {
            try {
                templates.configure();
            } catch (Exception e) {
                throw new IllegalStateException(e);
            }
            templates.getRouteTemplateCollection().getRouteTemplates().forEach(template -> template(template, surface));
        }
    }

    private static void component(String scheme, JsonNode metadata, Surface surface) {
        List<String> operations = texts(metadata.at("/properties/operation/enum"));
        metadata.path("componentProperties")
                .forEachEntry((name, option) -> option("component " + scheme + " " + name, option, surface));
        metadata.path("properties").forEachEntry((name, option) -> {
            String subject = "endpoint " + scheme + " " + name;
            option(subject, option, surface);
            List<String> labels = List.of(option.path("label").asText().split(","));
            // Every operation takes the limits.
            operations.stream()
                    .filter(operation -> labels.contains(operation) || labels.contains("limits"))
                    .forEach(operation -> surface.add(subject, "for " + operation));
        });
        surface.require(
                "endpoint " + scheme,
                metadata.path("properties")
                        .propertyStream()
                        .filter(option -> option.getValue().path("required").asBoolean())
                        .map(option -> option.getKey())
                        .toList());
        metadata.path("headers")
                .forEachEntry((name, header) -> surface.add(
                        "header " + scheme + " " + name, header.path("javaType").asText()));
    }

    private static void option(String subject, JsonNode option, Surface surface) {
        surface.add(
                subject,
                texts(option.path("enum")).stream()
                        .map(value -> "takes " + value)
                        .toList());
        if (option.has("defaultValue")) {
            surface.add(subject, "default " + option.path("defaultValue").asText());
        }
        if (option.has("prefix")) {
            surface.add(subject, "prefix " + option.path("prefix").asText());
        }
        if (option.path("secret").asBoolean()) {
            surface.add(subject, "secret");
        }
    }

    private static void template(RouteTemplateDefinition template, Surface surface) {
        String subject = "template " + template.getId();
        for (RouteTemplateParameterDefinition parameter : template.getTemplateParameters()) {
            surface.add(
                    subject + " " + parameter.getName(),
                    parameter.getDefaultValue() == null
                            ? List.of()
                            : List.of("default " + parameter.getDefaultValue()));
        }
        surface.require(
                subject,
                template.getTemplateParameters().stream()
                        .filter(parameter -> parameter.isRequired() && parameter.getDefaultValue() == null)
                        .map(RouteTemplateParameterDefinition::getName)
                        .toList());
    }

    static List<String> texts(JsonNode array) {
        return array.valueStream().map(JsonNode::asText).toList();
    }
}
