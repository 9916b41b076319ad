package io.camelmedia.internal.output.presentation;

import com.fasterxml.jackson.annotation.JsonFormat;

/** One segment's place on its track's timeline, in the track's ticks, and its size. */
@JsonFormat(shape = JsonFormat.Shape.ARRAY)
public record Segment(long start, long duration, long bytes) {
    public long end() {
        return start + duration;
    }
}
