package io.camelmedia.app.internal.queue;

import com.fasterxml.jackson.databind.JsonNode;
import io.camelmedia.api.MediaException;
import io.camelmedia.api.PackageResult;
import io.camelmedia.api.Progress;
import io.camelmedia.ffmpeg.FfmpegConstants;
import io.camelmedia.internal.base.text.Json;
import io.camelmedia.internal.base.text.Names;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.fleet.Result;
import io.camelmedia.internal.fleet.Task;
import io.camelmedia.internal.stream.InputPath;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/** Reads jobs, and writes events and dead letters. All are JSON, with a version. */
public final class Messages {
    private static final int VERSION = 1;
    private static final List<String> FIELDS = List.of("version", "input", "ladder", "name");
    private static final String EXAMPLE =
            "; write {\"version\":1,\"input\":\"film.mp4\",\"ladder\":\"auto\",\"name\":\"film\"}";
    private static final int LONGEST_FIELD = 2_000;

    /** Even with every character escaped, a dead letter then fits in a message. */
    private static final int LONGEST_QUOTE = 128 << 10;

    private Messages() {}

    /** What the events topic gets. */
    record Event(
            int version,
            String type,
            @Nullable String name,
            @Nullable Progress progress,
            @Nullable PackageResult result,
            @Nullable String cause) {}

    private record DeadLetter(
            int version, String cause, int tries, String topic, int partition, long offset, String message) {}

    /** Puts a job's fields in variables, or throws an {@link IllegalArgumentException}. */
    public static void readJob(Exchange exchange) {
        JsonNode job = Json.read(JobAttempt.of(exchange).message, JsonNode.class)
                .filter(JsonNode::isObject)
                .orElseThrow(() -> malformed("is no JSON object"));
        String name = text(job, "name");
        Names.fault(Objects.toString(name, "none")).ifPresent(fault -> {
            throw malformed("has a name that cannot be used: " + fault);
        });
        exchange.setVariable("name", name);
        if (!job.path("version").asText().equals(Integer.toString(VERSION))) {
            throw malformed("is not of version " + VERSION);
        }
        job.fieldNames().forEachRemaining(field -> {
            if (!FIELDS.contains(field)) {
                throw malformed("cannot have the field '" + Values.printable(field) + "'");
            }
        });
        String input = Objects.toString(text(job, "input"), "");
        if (Names.fault(input).isPresent() || input.contains("://")) {
            throw malformed("needs as its input a path below the route's inputs");
        }
        exchange.setVariable("input", input);
        exchange.setVariable("ladder", Objects.toString(text(job, "ladder"), "auto"));
    }

    private static @Nullable String text(JsonNode job, String field) {
        if (job.hasNonNull(field)
                && (!job.get(field).isTextual() || job.get(field).asText().length() > LONGEST_FIELD)) {
            throw malformed("must have a short text as its " + field);
        }
        return job.path(field).textValue();
    }

    private static IllegalArgumentException malformed(String how) {
        return new IllegalArgumentException("The job " + how + EXAMPLE);
    }

    /** Gives the stream the job's name, or the job the stream's. */
    public static void name(Exchange exchange) {
        Object name = Objects.requireNonNullElse(
                exchange.getVariable("name"), exchange.getMessage().getHeader(FfmpegConstants.NAME));
        exchange.setVariable("name", name);
        exchange.getMessage().setHeader(FfmpegConstants.NAME, name);
    }

    /** Returns the event for a job's progress, for its result, or else for its failure. */
    static Event event(Exchange exchange) {
        Object body = exchange.getMessage().getBody();
        if (body instanceof Progress progress) {
            return new Event(VERSION, "progress", progress.name(), progress, null, null);
        }
        if (body instanceof PackageResult result) {
            return new Event(VERSION, "done", result.name(), null, result, null);
        }
        // A job that has had all its tries is not read again.
        String name = Optional.ofNullable(exchange.getVariable("name", String.class))
                .or(() -> Json.read(JobAttempt.of(exchange).message, JsonNode.class)
                        .map(job -> job.path("name")
                                .asText(InputPath.baseName(
                                        job.path("input").asText().replaceFirst(".*/", "")))))
                .filter(found -> Names.fault(found).isEmpty())
                .orElse(null);
        return new Event(
                VERSION, "failed", name, null, null, JobAttempt.of(exchange).cause());
    }

    public static String deadLetter(Exchange exchange) {
        JobAttempt turn = JobAttempt.of(exchange);
        return Json.write(new DeadLetter(
                VERSION,
                turn.cause(),
                turn.tries(),
                turn.lease.partition.topic(),
                turn.lease.partition.partition(),
                turn.lease.offset,
                turn.message.substring(0, Math.min(turn.message.length(), LONGEST_QUOTE))));
    }

    /** Returns the result that tells a task's coordinator of its failure, or null if the message is no task. */
    public static @Nullable String failedTask(Exchange exchange) {
        JobAttempt turn = JobAttempt.of(exchange);
        return Json.read(turn.message, Task.class)
                .map(task -> Json.write(Result.failure(task, new MediaException(turn.cause()))))
                .orElse(null);
    }
}
