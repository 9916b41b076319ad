package io.camelmedia.ffmpeg.internal.operation.recording;

import io.camelmedia.ffmpeg.FfmpegEndpoint;
import io.camelmedia.ffmpeg.RecordOptions;
import io.camelmedia.ffmpeg.internal.Template;
import io.camelmedia.ffmpeg.internal.operation.Operation;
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
    private final String action;
    private final RecordingQuery asked;
    private final Recordings recordings;
    private final Map<String, Template> options = new HashMap<>();

    public RecordingsOperation(FfmpegEndpoint endpoint) {
        RecordOptions given = endpoint.getRecording();
        action = Values.oneOf(
                "action",
                endpoint.required(given.getAction(), "action", "files"),
                List.of("active", "streams", "files", "events", "mark", "unmark", "delete"));
        asked = new RecordingQuery(endpoint);
        recordings = Recordings.in(asked.directory);
        options.put("id", RecordingQuery.template(endpoint, given.getId()));
        options.put("event", RecordingQuery.template(endpoint, given.getEvent()));
        options.put("level", RecordingQuery.template(endpoint, given.getLevel()));
        options.put("description", RecordingQuery.template(endpoint, given.getDescription()));
        options.put("offset", RecordingQuery.template(endpoint, given.getOffset()));
        options.put("limit", RecordingQuery.template(endpoint, given.getLimit()));
        for (String key : List.of("offset", "limit")) {
            Template fixed = Objects.requireNonNull(options.get(key));
            number(key, any -> fixed.dynamic() ? "" : fixed.literalPrefix(), 0);
        }
    }

    @Override
    public void process(Exchange exchange) {
        UnaryOperator<String> option =
                key -> Objects.requireNonNull(options.get(key)).evaluate(exchange);
        String name = asked.name(exchange);
        TimeRange range = asked.range(exchange);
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
