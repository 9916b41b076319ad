package io.camelmedia.api;

/**
 * All that is recorded under one name. Its times are ISO 8601 in UTC.
 *
 * @param durationSeconds the playing time, without the gaps
 * @param active whether it is being recorded
 */
public record RecordedStream(
        String name, long files, long bytes, String start, String end, double durationSeconds, boolean active) {}
