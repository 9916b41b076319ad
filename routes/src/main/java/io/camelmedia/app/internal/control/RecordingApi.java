package io.camelmedia.app.internal.control;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.camelmedia.api.RecordedStream;
import io.camelmedia.app.internal.web.Api;
import io.camelmedia.app.internal.web.ApiRequest;
import io.camelmedia.app.internal.web.Fields;
import io.camelmedia.app.internal.web.PlaybackLinks;
import io.camelmedia.app.internal.web.Problem;
import io.camelmedia.recordings.Recordings;
import java.time.Instant;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;

/** The operations on the catalog. A stream's name is in the query, since it may have slashes. */
record RecordingApi(Recordings recordings, PlaybackLinks links) {
    /** What the id of a recording in a link begins with. The rest is its name. */
    private static final String PREFIX = "r";

    private record View(
            String name,
            long files,
            long bytes,
            String start,
            String end,
            double durationSeconds,
            boolean active,
            String url) {}

    void addTo(Api api) {
        api.add(
                "GET",
                "/recordings",
                call -> call.page(
                        recordings.streams(),
                        Map.of("name", Comparator.comparing(RecordedStream::name)),
                        "name",
                        stream -> new View(
                                stream.name(),
                                stream.files(),
                                stream.bytes(),
                                stream.start(),
                                stream.end(),
                                stream.durationSeconds(),
                                stream.active(),
                                links.folder(
                                        call,
                                        "recordings",
                                        PREFIX
                                                + HexFormat.of()
                                                        .formatHex(stream.name().getBytes(UTF_8)),
                                        false))));
        api.add("GET", "/recordings/active", call -> Map.of("items", recordings.active()));
        api.add(
                "GET",
                "/recordings/files",
                call -> recordings.files(
                        call.required("name"),
                        call.time("start"),
                        call.time("end"),
                        call.query("event").orElse(null),
                        call.offset(),
                        call.limit()));
        api.add("DELETE", "/recordings/files", this::delete);
        api.add(
                "GET",
                "/recordings/events",
                call -> Map.of(
                        "items", recordings.events(call.required("name"), call.time("start"), call.time("end"))));
        api.add("POST", "/recordings/events", this::mark);
        api.add("DELETE", "/recordings/events/{id}", call -> {
            if (!recordings.unmark(call.required("name"), call.id())) {
                throw Problem.missing("event");
            }
            return Api.Reply.NOTHING;
        });
    }

    /** Returns the name that an id in a link stands for. */
    static Optional<String> nameOf(String id) {
        return id.matches(PREFIX + "[0-9a-f]+") && id.length() % 2 == 1
                ? Optional.of(new String(HexFormat.of().parseHex(id.substring(1)), UTF_8))
                : Optional.empty();
    }

    private Object mark(ApiRequest call) {
        Fields body = call.body();
        String name = body.required("name", body::text);
        Instant start = body.required("start", body::time);
        Instant end = body.required("end", body::time);
        String event = body.required(
                "event", field -> body.text(field, "(?s)(?=.*\\S).{1,200}", "must be 1 to 200 characters"));
        String level = body.text("level", "(?s).{0,200}", "must be at most 200 characters")
                .orElse("info");
        String description = body.text("description").orElse("");
        body.finish();
        return Api.Reply.json(201, recordings.mark(name, start, end, level, event, description));
    }

    private Object delete(ApiRequest call) {
        String name = call.required("name");
        Instant start = call.time("start");
        Instant end = call.time("end");
        if (call.query("id").isPresent()) {
            return Map.of("deleted", recordings.delete(name, call.required("id")) ? 1 : 0);
        }
        if (start == null || end == null) {
            throw Problem.invalid("id", "or else both start and end must be in the query");
        }
        return Map.of("deleted", recordings.delete(name, start, end));
    }
}
