package io.camelmedia.internal.catalog;

import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.text.Values;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;

/** Times of day, as users and file names write them. */
public final class Timestamps {
    /** The year 9000, which is after any recording. */
    public static final long LATEST = 221_845_392_000L * Time.SECOND;

    private static final DateTimeFormatter STAMP =
            DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss.SSS'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

    private Timestamps() {}

    /** Parses ISO 8601, in a zone unless it has an offset, or Unix seconds. */
    public static long parse(String option, String text, ZoneId zone) {
        // A plus sign that was not escaped in a URL arrives as a space.
        String value = text.strip()
                .toUpperCase(Locale.ROOT)
                .replaceFirst("^(\\d{4}-\\d\\d-\\d\\d) ", "$1T")
                .replaceFirst(" (\\d\\d:\\d\\d)$", "+$1");
        if (value.matches("\\d{1,11}(\\.\\d{1,9})?")) {
            return new BigDecimal(value).movePointRight(6).longValue();
        }
        try {
            if (value.matches(".*T.*(Z|[+-]\\d\\d(:\\d\\d)?)")) {
                return of(OffsetDateTime.parse(value).toInstant());
            }
            LocalDateTime local = value.contains("T")
                    ? LocalDateTime.parse(value)
                    : LocalDate.parse(value).atStartOfDay();
            List<ZoneOffset> offsets = zone.getRules().getValidOffsets(local);
            if (offsets.size() != 1) {
                throw Values.invalid(
                        option,
                        value,
                        "the clocks of " + zone + (offsets.isEmpty() ? " skip that time" : " show that time twice")
                                + "; add an offset, such as +01:00");
            }
            return of(local.toInstant(offsets.get(0)));
        } catch (DateTimeException e) {
            throw Values.invalid(
                    option, Values.printable(text), "write a time such as 2026-03-01T14:30:00Z, or Unix seconds");
        }
    }

    public static long of(Instant time) {
        return time.getEpochSecond() < 0
                ? 0
                : time.getEpochSecond() >= LATEST / Time.SECOND
                        ? LATEST
                        : time.getEpochSecond() * Time.SECOND + time.getNano() / 1000;
    }

    public static Instant instant(long time) {
        return Instant.EPOCH.plus(time, ChronoUnit.MICROS);
    }

    public static String text(long time) {
        return instant(time).truncatedTo(ChronoUnit.MILLIS).toString();
    }

    /** Returns a time as file names have it, which sorts as time does. */
    public static String stamp(long time) {
        return STAMP.format(instant(time));
    }

    static long ofStamp(String stamp) {
        return of(Instant.from(STAMP.parse(stamp)));
    }

    public static long wholeMillis(long time) {
        return Math.floorDiv(time, Time.MILLISECOND) * Time.MILLISECOND;
    }
}
