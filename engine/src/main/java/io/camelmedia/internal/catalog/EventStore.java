package io.camelmedia.internal.catalog;

import io.camelmedia.api.OutputException;
import io.camelmedia.api.RecordedEvent;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.text.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The events of one stream: a JSON file for each, whose name is its id and holds its range. */
public record EventStore(Path folder) {
    private static final int MOST = 10_000;
    private static final int LONGEST_LABEL = 200;
    private static final int LONGEST_DESCRIPTION = 4_000;
    private static final Pattern ID = Pattern.compile("(\\d{1,18})-(\\d{1,18})-\\p{XDigit}{8}");

    /** Returns the ranges by id, in milliseconds that are rounded outwards. */
    private Map<String, TimeRange> all() {
        Map<String, TimeRange> ranges = new TreeMap<>();
        for (Path file : CatalogFiles.list(folder)) {
            Matcher id = ID.matcher(String.valueOf(file.getFileName()).replaceFirst("\\.json$", ""));
            if (id.matches() && Long.parseLong(id.group(1)) < Long.parseLong(id.group(2))) {
                ranges.put(
                        id.group(),
                        new TimeRange(
                                Long.parseLong(id.group(1)) * Time.MILLISECOND,
                                Long.parseLong(id.group(2)) * Time.MILLISECOND));
            }
        }
        return ranges;
    }

    Collection<TimeRange> ranges() {
        return all().values();
    }

    /** Returns the events that have a part of a range, each with its own. */
    public Map<RecordedEvent, TimeRange> in(TimeRange range) {
        Map<RecordedEvent, TimeRange> events = new LinkedHashMap<>();
        all().forEach((id, own) -> {
            if (range.overlaps(own.from(), own.until())) {
                read(id).ifPresent(event -> events.put(event, own));
            }
        });
        return events;
    }

    private Optional<RecordedEvent> read(String id) {
        try {
            return Json.read(Files.readString(folder.resolve(id + ".json")), RecordedEvent.class);
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    public RecordedEvent add(TimeRange range, String level, String name, String description) {
        if (name.isBlank()
                || Math.max(level.length(), name.length()) > LONGEST_LABEL
                || description.length() > LONGEST_DESCRIPTION) {
            throw new IllegalArgumentException("An event needs a name; that and its level may have " + LONGEST_LABEL
                    + " characters, and its description " + LONGEST_DESCRIPTION);
        }
        if (range.from() == 0 || range.until() == Timestamps.LATEST) {
            throw new IllegalArgumentException("An event needs a start and an end");
        }
        if (all().size() >= MOST) {
            throw new OutputException("The stream has " + MOST + " events, which is the most; remove some");
        }
        String id = range.from() / Time.MILLISECOND + "-" + (range.until() + Time.MILLISECOND - 1) / Time.MILLISECOND
                + "-" + UUID.randomUUID().toString().substring(0, 8);
        RecordedEvent event = new RecordedEvent(
                id, Timestamps.text(range.from()), Timestamps.text(range.until()), level, name, description);
        CatalogFiles.write(folder.resolve(id + ".json"), Json.write(event) + "\n");
        return event;
    }

    public boolean remove(String id) {
        return ID.matcher(id).matches() && CatalogFiles.delete(folder.resolve(id + ".json"));
    }
}
