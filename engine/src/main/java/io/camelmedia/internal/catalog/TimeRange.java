package io.camelmedia.internal.catalog;

import io.camelmedia.internal.base.text.Values;
import java.time.Instant;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/** From one time of day to before another. */
public record TimeRange(long from, long until) {
    public static final TimeRange ALL = new TimeRange(0, Timestamps.LATEST);

    public TimeRange {
        if (until <= from) {
            throw Values.invalid("end", Timestamps.text(until), "it must be after the start, " + Timestamps.text(from));
        }
    }

    /** Takes null for no bound. */
    public static TimeRange of(@Nullable Instant from, @Nullable Instant until) {
        return new TimeRange(
                from == null ? 0 : Timestamps.of(from), until == null ? Timestamps.LATEST : Timestamps.of(until));
    }

    /** Takes null or blank text for no bound. */
    public static TimeRange parse(@Nullable String start, @Nullable String end, ZoneId zone) {
        return new TimeRange(
                start == null || start.isBlank() ? 0 : Timestamps.parse("start", start, zone),
                end == null || end.isBlank() ? Timestamps.LATEST : Timestamps.parse("end", end, zone));
    }

    public boolean overlaps(long start, long end) {
        return start < until && end > from;
    }
}
