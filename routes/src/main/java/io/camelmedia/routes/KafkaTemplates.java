package io.camelmedia.routes;

import io.camelmedia.app.internal.queue.EventSender;
import io.camelmedia.app.internal.queue.JobAttempt;
import io.camelmedia.app.internal.queue.Messages;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.camel.CamelContext;
import org.apache.camel.Processor;
import org.apache.camel.RouteTemplateContext;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.model.ProcessorDefinition;
import org.apache.camel.model.RouteDefinition;
import org.apache.camel.model.RouteTemplateDefinition;
import org.apache.camel.model.TryDefinition;

/**
 * The route templates {@code media-jobs}, {@code media-coordinator} and {@code media-worker}, which take work from Kafka.
 * Each commits a message only once it is done or has gone to its dead-letter topic.
 */
public final class KafkaTemplates extends RouteBuilder {
    private static final String CONSUMING = "?brokers={{brokers}}&groupId={{group}}&consumersCount={{consumers}}"
            + "&autoOffsetReset=earliest&autoCommitEnable=false&allowManualCommit=true&maxPollRecords=1"
            + "&partitionAssignor=org.apache.kafka.clients.consumer.CooperativeStickyAssignor";
    private static final String PRODUCING = "?brokers={{brokers}}&synchronous=true";
    private static final String EVENTS = "media-progress-";
    private static final String OUTPUT = "?sink=RAW({{sink}})&progress=" + EVENTS + "{{topic}}";

    @Override
    public void configure() {
        jobs(
                template("media-jobs", "media-jobs").templateParameter("checkpoint", "checkpoints"),
                "ffmpeg:package" + OUTPUT + "&checkpoint=RAW({{checkpoint}})");
        jobs(
                template("media-coordinator", "media-jobs")
                        .templateParameter("tasks", "media-tasks")
                        .templateParameter("results", "media-results"),
                "ffmpeg:distribute" + OUTPUT
                        + "&tasks=RAW(kafka:{{tasks}}" + PRODUCING
                        + "&partitioner=org.apache.kafka.clients.producer.RoundRobinPartitioner)"
                        + "&results=RAW(kafka:{{results}}?brokers={{brokers}}&autoOffsetReset=earliest&autoCommitEnable=false)");
        consume(
                template("media-worker", "media-tasks").templateParameter("results", "media-results"),
                work -> work.to("ffmpeg:work?inputs=RAW({{inputs}})&sink=RAW({{sink}})")
                        .to("kafka:{{results}}" + PRODUCING),
                // The dead letter is last, or it would be written again each time that the result could not.
                givenUp -> {
                    givenUp.setBody(Messages::failedTask)
                            .filter(body().isNotNull())
                            .to("kafka:{{results}}" + PRODUCING);
                    deadLetter(givenUp);
                });
    }

    private RouteTemplateDefinition template(String id, String topic) {
        return routeTemplate(id)
                .templateParameter("brokers")
                .templateParameter("inputs")
                .templateParameter("sink")
                .templateParameter("topic", topic)
                .templateParameter("group", topic)
                .templateParameter("deadLetters", topic + "-dead")
                .templateParameter("consumers", "1")
                .templateParameter("tries", "3")
                .templateParameter("retryDelay", "10s")
                .templateBean(
                        "turns",
                        Processor.class,
                        given -> JobAttempt.starter(text(given, "tries"), text(given, "retryDelay")));
    }

    private static String text(RouteTemplateContext given, String parameter) {
        return context(given).resolvePropertyPlaceholders(String.valueOf(given.getProperty(parameter)));
    }

    private void jobs(RouteTemplateDefinition template, String terminal) {
        template.templateParameter("events", "media-events")
                .configure(given -> context(given)
                        .getRegistry()
                        .bind(
                                EVENTS + text(given, "topic"),
                                EventSender.endpoint(
                                        context(given),
                                        text(given, "events"),
                                        "kafka:" + text(given, "events") + "?synchronous=true&brokers="
                                                + text(given, "brokers"))));
        consume(
                template,
                work -> work.process(Messages::readJob)
                        .to("ffmpeg:source?live=false&url=RAW({{inputs}}/${variable.input})")
                        .process(Messages::name)
                        .to("ffmpeg:transcode?ladder=${variable.ladder}")
                        .to(terminal)
                        .to(EVENTS + "{{topic}}"),
                givenUp -> deadLetter(givenUp).to(EVENTS + "{{topic}}"));
    }

    private static ProcessorDefinition<?> deadLetter(ProcessorDefinition<?> givenUp) {
        return givenUp.setBody(Messages::deadLetter).to("kafka:{{deadLetters}}" + PRODUCING);
    }

    /** Takes the steps that do the work, and those that say that it was given up. */
    private void consume(
            RouteTemplateDefinition template,
            Consumer<ProcessorDefinition<?>> work,
            Consumer<ProcessorDefinition<?>> notice) {
        RouteDefinition route = template.from("kafka:{{topic}}" + CONSUMING);
        TryDefinition attempt = route.doTry();
        attempt.process("{{turns}}");
        work.accept(attempt);
        attempt.process(exchange -> JobAttempt.of(exchange).settle());
        attempt.doCatch(Exception.class)
                .process(exchange -> JobAttempt.of(exchange).fail(exchange));
        attempt.end();
        ProcessorDefinition<?> givenUp =
                route.filter(exchange -> JobAttempt.of(exchange).givenUp());
        notice.accept(givenUp);
        givenUp.process(exchange -> JobAttempt.of(exchange).settle());
    }

    private static CamelContext context(RouteTemplateContext given) {
        return Objects.requireNonNull(given.getCamelContext());
    }
}
