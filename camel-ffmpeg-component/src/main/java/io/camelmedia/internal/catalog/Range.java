package io.camelmedia.internal.catalog;

import io.camelmedia.internal.base.text.Values;
import java.time.Instant;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/** From one time of day to before another. */
public record Range(long from, long until) {
    public static final Range ALL = new Range(0, Times.LATEST);

    public Range {
        if (until <= from) {
            throw Values.invalid("end", Times.text(until), "it must be after the start, " + Times.text(from));
        }
    }

    /** Takes null for no bound. */
    public static Range of(@Nullable Instant from, @Nullable Instant until) {
        return new Range(from == null ? 0 : Times.of(from), until == null ? Times.LATEST : Times.of(until));
    }

    /** Takes null or blank text for no bound. */
    public static Range parse(@Nullable String start, @Nullable String end, ZoneId zone) {
        return new Range(
                start == null || start.isBlank() ? 0 : Times.parse("start", start, zone),
                end == null || end.isBlank() ? Times.LATEST : Times.parse("end", end, zone));
    }

    public boolean overlaps(long start, long end) {
        return start < until && end > from;
    }
}
