package io.camelmedia.ffmpeg.internal.operation.recording;

import io.camelmedia.ffmpeg.internal.Template;
import io.camelmedia.ffmpeg.internal.operation.Operation;
import io.camelmedia.ffmpeg.internal.operation.OperationContext;
import io.camelmedia.ffmpeg.internal.operation.OperationType;
import io.camelmedia.ffmpeg.internal.operation.OptionSet;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.catalog.TimeRange;
import io.camelmedia.internal.catalog.Timestamps;
import io.camelmedia.recordings.Recordings;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.apache.camel.Exchange;

/** {@code ffmpeg:recordings}: one method of {@link Recordings}, whose answer becomes the body. */
public final class RecordingsOperation implements Operation {
    private static final OptionSet OPTIONS = RecordingQuery.OPTIONS
            .with("event", "level", "description", "offset", "limit")
            .shared("action", "What to do, which is required: active, streams, files, events, mark, unmark or delete.")
            .shared("directory", "The folder of recordings to look in. It is required.")
            .own(
                    "start",
                    "The start of the range to list, mark or delete, in ISO 8601 or Unix seconds. It may be a Simple expression.")
            .own(
                    "end",
                    "The end of the range to list, mark or delete, in ISO 8601 or Unix seconds. It may be a Simple expression.")
            .shared("id", "The id of the file to delete, or of the event to unmark. It may be a Simple expression.");
    public static final OperationType TYPE = new OperationType("recordings", OPTIONS, RecordingsOperation::new);

    private final String action;
    private final RecordingQuery query;
    private final Recordings recordings;
    private final Map<String, Template> options = new HashMap<>();

    RecordingsOperation(OperationContext context) {
        action = Values.oneOf(
                "action",
                context.options().required("action", "files"),
                List.of("active", "streams", "files", "events", "mark", "unmark", "delete"));
        query = new RecordingQuery(context, context.template("end"));
        recordings = Recordings.in(query.directory);
        for (String key : List.of("id", "event", "level", "description", "offset", "limit")) {
            options.put(key, context.template(key));
        }
        for (String key : List.of("offset", "limit")) {
            Template fixed = Objects.requireNonNull(options.get(key));
            number(key, any -> fixed.dynamic() ? "" : fixed.literalPrefix(), 0);
        }
    }

    @Override
    public void process(Exchange exchange) {
        UnaryOperator<String> option =
                key -> Objects.requireNonNull(options.get(key)).evaluate(exchange);
        String name = query.name(exchange);
        TimeRange range = query.range(exchange);
        Instant start = Timestamps.instant(range.from());
        Instant end = Timestamps.instant(range.until());
        String event = option.apply("event");
        exchange.getMessage()
                .setBody(
                        switch (action) {
                            case "active" -> recordings.active();
                            case "streams" -> recordings.streams();
                            case "files" ->
                                recordings.files(
                                        name,
                                        start,
                                        end,
                                        event.isEmpty() ? null : event,
                                        number("offset", option, 0),
                                        number("limit", option, 100));
                            case "events" -> recordings.events(name, start, end);
                            case "mark" ->
                                recordings.mark(
                                        name, start, end, option.apply("level"), event, option.apply("description"));
                            case "unmark" -> recordings.unmark(name, option.apply("id"));
                            default -> delete(name, option.apply("id"), range);
                        });
    }

    private static int number(String key, UnaryOperator<String> option, int usual) {
        String text = option.apply(key).strip();
        if (!text.matches("\\d{0,9}")) {
            throw Values.invalid(key, Values.printable(text), "write a whole number");
        }
        return text.isEmpty() ? usual : Integer.parseInt(text);
    }

    /** An expression that yields nothing must not come to mean everything. */
    private long delete(String name, String id, TimeRange range) {
        if (id.isEmpty() == (range.from() == 0 || range.until() == Timestamps.LATEST)) {
            throw new IllegalArgumentException("action=delete needs either an id, or both a start and an end");
        }
        return id.isEmpty()
                ? recordings.delete(name, Timestamps.instant(range.from()), Timestamps.instant(range.until()))
                : recordings.delete(name, id) ? 1 : 0;
    }
}
