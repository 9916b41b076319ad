package io.camelmedia.internal.output.presentation;

import com.fasterxml.jackson.annotation.JsonFormat;

/** One segment's place on its track's timeline, in the track's ticks, and its size. */
@JsonFormat(shape = JsonFormat.Shape.ARRAY)
public record Segment(long start, long duration, long bytes) {
    /** The size of a segment that is made only on request. */
    public static final long UNKNOWN_SIZE = -1;

    /** Returns whether the track had nothing for this time, so that there is no file. */
    public boolean gap() {
        return bytes == 0;
    }

    public long end() {
        return start + duration;
    }
}
