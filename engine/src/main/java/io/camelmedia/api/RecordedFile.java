package io.camelmedia.api;

import java.util.List;

/**
 * One file of a recording. Its times are ISO 8601 in UTC, as {@link java.time.Instant#parse} reads them.
 *
 * @param name the stream's
 * @param id unique within the stream, and the same once the file is finished
 * @param path from the folder of recordings
 * @param active whether it is being written
 * @param events those that it has a part of
 */
public record RecordedFile(
        String name,
        String id,
        String start,
        String end,
        double durationSeconds,
        long bytes,
        String path,
        boolean active,
        List<RecordedEvent> events) {
    public RecordedFile {
        events = List.copyOf(events);
    }
}
