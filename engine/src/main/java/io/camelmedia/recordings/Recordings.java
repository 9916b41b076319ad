package io.camelmedia.recordings;

import io.camelmedia.api.Page;
import io.camelmedia.api.RecordedEvent;
import io.camelmedia.api.RecordedFile;
import io.camelmedia.api.RecordedStream;
import io.camelmedia.internal.av.Natives;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.catalog.Catalog;
import io.camelmedia.internal.catalog.Recording;
import io.camelmedia.internal.catalog.RecordingFile;
import io.camelmedia.internal.catalog.TimeRange;
import io.camelmedia.internal.catalog.Timestamps;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/**
 * The catalog of a folder that {@code ffmpeg:record} writes to, or of a copy of one. It keeps nothing but the folder's path, so any
 * number of threads and processes may use it at once.
 *
 * <p>A null time is no bound. A name that leaves the folder, or an end that is not after its start, is an {@link
 * IllegalArgumentException}.
 */
public final class Recordings {
    /** The most items on one page. */
    public static final int LARGEST_PAGE = 10_000;

    private final Catalog catalog;

    private Recordings(Path folder) {
        catalog = new Catalog(folder);
    }

    public static Recordings in(Path folder) {
        Natives.load();
        return new Recordings(folder);
    }

    /** Returns the files that are being written, by any process. */
    public List<RecordedFile> active() {
        return catalog.streams().stream()
                .flatMap(recording ->
                        recording
                                .current()
                                .map(file -> describe(
                                        recording, file, recording.events().in(file.range())))
                                .stream())
                .toList();
    }

    /** Returns every stream that has a file. It looks at each file's size. */
    public List<RecordedStream> streams() {
        List<RecordedStream> streams = new ArrayList<>();
        for (Recording recording : catalog.streams()) {
            LongSummaryStatistics bytes = new LongSummaryStatistics();
            LongSummaryStatistics times = new LongSummaryStatistics();
            LongAdder duration = new LongAdder();
            recording.files(TimeRange.ALL).forEach(file -> {
                bytes.accept(file.bytes());
                times.accept(file.start());
                times.accept(file.end());
                duration.add(file.end() - file.start());
            });
            if (bytes.getCount() > 0) {
                streams.add(new RecordedStream(
                        recording.name(),
                        bytes.getCount(),
                        bytes.getSum(),
                        Timestamps.text(times.getMin()),
                        Timestamps.text(times.getMax()),
                        Time.seconds(duration.sum()),
                        recording.active()));
            }
        }
        return streams;
    }

    /**
     * Returns a page of the files that have a part of a range, oldest first.
     *
     * @param event keeps only the files of events with this name or level; {@code any} those of any event, {@code none} those of
     *     none, and null all
     */
    public Page<RecordedFile> files(
            String name,
            @Nullable Instant start,
            @Nullable Instant end,
            @Nullable String event,
            int offset,
            int limit) {
        Values.inRange("offset", offset, 0, Integer.MAX_VALUE);
        Values.inRange("limit", limit, 1, LARGEST_PAGE);
        Recording recording = catalog.stream(name);
        TimeRange range = TimeRange.of(start, end);
        // A file may reach beyond the range, into an event.
        Map<RecordedEvent, TimeRange> events = recording
                .events()
                .in(new TimeRange(
                        Math.max(0, range.from() - Recording.LONGEST_FILE), range.until() + Recording.LONGEST_FILE));
        List<RecordedFile> items = new ArrayList<>();
        AtomicLong total = new AtomicLong();
        recording
                .files(range)
                .filter(file -> event == null || fits(eventsOf(file, events), event))
                .forEach(file -> {
                    if (total.getAndIncrement() >= offset && items.size() < limit) {
                        items.add(describe(recording, file, events));
                    }
                });
        return new Page<>(items, total.get(), offset);
    }

    private static boolean fits(List<RecordedEvent> events, String wanted) {
        return wanted.equals("none")
                ? events.isEmpty()
                : events.stream()
                        .anyMatch(event ->
                                List.of("any", event.name(), event.level()).contains(wanted));
    }

    private static List<RecordedEvent> eventsOf(RecordingFile file, Map<RecordedEvent, TimeRange> events) {
        return events.entrySet().stream()
                .filter(event -> event.getValue().overlaps(file.start(), file.end()))
                .map(Map.Entry::getKey)
                .toList();
    }

    private static RecordedFile describe(
            Recording recording, RecordingFile file, Map<RecordedEvent, TimeRange> events) {
        return new RecordedFile(
                recording.name(),
                file.id(),
                Timestamps.text(file.start()),
                Timestamps.text(file.end()),
                Time.seconds(file.end() - file.start()),
                file.bytes(),
                recording.pathOf(file),
                file.open() && recording.active(),
                eventsOf(file, events));
    }

    public List<RecordedEvent> events(String name, @Nullable Instant start, @Nullable Instant end) {
        return List.copyOf(
                catalog.stream(name).events().in(TimeRange.of(start, end)).keySet());
    }

    /** Marks a range as an event. It may reach into the future, but the stream must have been recorded. */
    public RecordedEvent mark(String name, Instant start, Instant end, String level, String event, String description) {
        Recording recording = catalog.stream(name);
        TimeRange range = TimeRange.of(start, end);
        if (!Files.isDirectory(recording.folder())) {
            throw recording.nothingIn(range);
        }
        return recording.events().add(range, level, event, description);
    }

    /** Removes an event and leaves its files. It returns whether there was one. */
    public boolean unmark(String name, String eventId) {
        return catalog.stream(name).events().remove(eventId);
    }

    /** Deletes a file, marked or not, unless it is being written. It returns whether it has. */
    public boolean delete(String name, String fileId) {
        Recording recording = catalog.stream(name);
        return recording.file(fileId).filter(recording::delete).isPresent();
    }

    /** Likewise for the files that lie wholly within a range. It returns how many it has deleted. */
    public long delete(String name, Instant start, Instant end) {
        Recording recording = catalog.stream(name);
        TimeRange range = TimeRange.of(start, end);
        return recording
                .files(range)
                .filter(file -> file.start() >= range.from() && file.end() <= range.until() && recording.delete(file))
                .count();
    }
}
