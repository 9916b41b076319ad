package io.camelmedia.api;

import org.jspecify.annotations.Nullable;

/**
 * What {@code ffmpeg:record} wrote.
 *
 * @param files how many; 0 if {@code include} left the stream out
 * @param start when the first begins, in ISO 8601, or null if there is none
 * @param end likewise, when the last ends
 */
public record RecordResult(
        String name,
        int files,
        long bytes,
        @Nullable String start,
        @Nullable String end) {}
