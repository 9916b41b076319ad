package io.camelmedia.api;

/**
 * A marked range of a recording, which retention spares. Its times are ISO 8601 in UTC.
 *
 * @param level any short text, such as {@code warning}
 */
public record RecordedEvent(String id, String start, String end, String level, String name, String description) {}
