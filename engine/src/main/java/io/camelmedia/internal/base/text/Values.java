package io.camelmedia.internal.base.text;

import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Size;
import io.camelmedia.internal.base.Time;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parses option values. Every failure is an {@link IllegalArgumentException} that shows a right value. */
public final class Values {
    private static final String NUMBER = "(\\d{1,12}(?:\\.\\d{1,9})?)";
    private static final Pattern DURATION_PART = Pattern.compile(NUMBER + " ?(ms|s|m|h|d) ?");
    private static final Pattern CLOCK = Pattern.compile("(?:(\\d{1,4}):)?([0-5]?\\d):([0-5]\\d(?:\\.\\d{1,6})?)");
    private static final Pattern BIT_RATE = Pattern.compile(NUMBER + " ?([km]?)(?:bps|bit/s)?");
    private static final Pattern BYTES = Pattern.compile(NUMBER + " ?([kmgt]?)(?:(?<=[kmgt])ib|b)?");
    private static final Pattern SIZE = Pattern.compile("(\\d{1,5})x(\\d{1,5})");
    private static final Pattern FRACTION = Pattern.compile("([1-9]\\d{0,5})/([1-9]\\d{0,5})");
    private static final Map<String, Long> UNITS = Map.of(
            "ms",
            Time.MILLISECOND,
            "s",
            Time.SECOND,
            "m",
            60 * Time.SECOND,
            "h",
            3600 * Time.SECOND,
            "d",
            86_400 * Time.SECOND);
    private static final double LONGEST = 3650.0 * 86_400 * Time.SECOND;

    /** An exbibyte, which leaves room to add sizes up. */
    private static final double MOST_BYTES = 0x1p60;

    private Values() {}

    public static IllegalArgumentException invalid(String option, Object value, String advice) {
        return new IllegalArgumentException(option + "=" + value + " is not valid: " + advice);
    }

    /** Returns a value without the letter case and outer spaces that do not matter. */
    public static String plain(String text) {
        return text.strip().toLowerCase(Locale.ROOT);
    }

    /** Returns the items of a comma-separated list. */
    public static List<String> list(String text) {
        return Arrays.stream(text.split(",", -1)).map(Values::plain).toList();
    }

    /** Parses a Camel duration, or a position such as {@code 1:30}, to microseconds. */
    public static long duration(String option, String text) {
        String value = plain(text);
        if (value.matches("\\d{1,11}")) {
            // Camel reads a bare number as milliseconds, but whoever writes start=10 means seconds.
            long millis = Long.parseLong(value);
            if (millis > 0 && millis < 1000) {
                throw invalid(option, text, "add a unit, as in " + millis + "s or " + millis + "ms");
            }
            return millis * Time.MILLISECOND;
        }
        Matcher clock = CLOCK.matcher(value);
        if (clock.matches()) {
            long minutes =
                    (clock.group(1) == null ? 0 : Long.parseLong(clock.group(1)) * 60) + Long.parseLong(clock.group(2));
            return Math.round((minutes * 60 + Double.parseDouble(clock.group(3))) * Time.SECOND);
        }
        Matcher part = DURATION_PART.matcher(value);
        double micros = 0;
        int end = 0;
        while (part.find() && part.start() == end) {
            micros += Double.parseDouble(part.group(1)) * Objects.requireNonNull(UNITS.get(part.group(2)));
            end = part.end();
        }
        if (end == 0 || end != value.length() || micros > LONGEST || (micros > 0 && micros < 1)) {
            throw invalid(option, text, "write a duration such as 4s, 200ms or 1m30s");
        }
        return Math.round(micros);
    }

    public static long duration(String option, String text, long least, long most) {
        long micros = duration(option, text);
        if (micros < least || micros > most) {
            String upper = most == Time.NEVER ? " or more" : " to " + Time.text(most);
            throw invalid(option, text, "it must be " + Time.text(least) + upper);
        }
        return micros;
    }

    /** Parses how long something is kept. Whoever writes {@code 6M} may mean months, and would lose it all in minutes. */
    public static long age(String option, String text) {
        if (text.strip().matches(NUMBER + " ?M")) {
            throw invalid(option, text, "write minutes with a small m, and months in days, as in 180d");
        }
        return duration(option, text, Time.SECOND, Time.NEVER);
    }

    /** Parses {@code 128k} or {@code 2.5M} to bits per second. */
    public static long bitRate(String option, String text) {
        double rate = scaled(BIT_RATE, text, 1000);
        // A capital B means bytes.
        if (rate < 6_000 || rate > 1e9 || text.contains("Bps")) {
            throw invalid(option, text, "write a bit rate from 6k to 1000M, such as 128k or 2.5M");
        }
        return Math.round(rate);
    }

    /** Parses {@code 500MB} or {@code 20G}, in powers of 1024. */
    public static long bytes(String option, String text) {
        double bytes = scaled(BYTES, text, 1024);
        if (bytes < 1 || bytes > MOST_BYTES || plain(text).matches("\\d+\\.\\d*[1-9]\\d* ?b?")) {
            throw invalid(option, text, "write a size such as 500MB or 20GB");
        }
        return Math.round(bytes);
    }

    private static double scaled(Pattern pattern, String text, int step) {
        Matcher matcher = pattern.matcher(plain(text));
        if (!matcher.matches()) {
            return -1;
        }
        int power = matcher.group(2).isEmpty() ? 0 : "kmgt".indexOf(matcher.group(2)) + 1;
        return Double.parseDouble(matcher.group(1)) * Math.pow(step, power);
    }

    public static Size size(String option, String text) {
        Matcher matcher = SIZE.matcher(plain(text));
        if (matcher.matches()) {
            Size size = new Size(Integer.parseInt(matcher.group(1)), Integer.parseInt(matcher.group(2)));
            if (size.shortSide() >= 2) {
                return size;
            }
        }
        throw invalid(option, text, "write a size such as 1280x720");
    }

    /** Parses {@code 25}, {@code 29.97} (which means 30000/1001) or a fraction. */
    public static Rational frameRate(String option, String text) {
        String value = plain(text);
        Matcher fraction = FRACTION.matcher(value);
        double rate = value.matches(NUMBER) ? Double.parseDouble(value) : 0;
        if (fraction.matches()) {
            Rational exact = new Rational(Integer.parseInt(fraction.group(1)), Integer.parseInt(fraction.group(2)));
            if (exact.value() <= 1000) {
                return exact;
            }
        } else if (rate >= 0.01 && rate <= 1000) {
            int whole = (int) Math.round(rate);
            boolean ntsc = whole >= 12 && whole % 6 == 0 && Math.abs(rate - whole / 1.001) < 0.005;
            // Thousandths are too coarse for one frame in many seconds.
            int steps = rate < 1 ? 100_000 : 1000;
            return ntsc ? new Rational(whole * 1000, 1001) : new Rational((int) Math.round(rate * steps), steps);
        }
        throw invalid(option, text, "write frames per second up to 1000, such as 25, 29.97 or 30000/1001");
    }

    public static Rational frameRate(String option, double perSecond) {
        return frameRate(option, String.format(Locale.ROOT, "%.6f", perSecond));
    }

    public static int inRange(String option, int value, int least, int most) {
        if (value < least || value > most) {
            throw invalid(option, value, "it must be " + least + " to " + most);
        }
        return value;
    }

    public static boolean flag(String option, String text) {
        return oneOf(option, printable(text), List.of("true", "false")).equals("true");
    }

    public static String oneOf(String option, String text, List<String> choices) {
        String value = plain(text);
        if (!choices.contains(value)) {
            throw invalid(option, text, "choose from " + String.join(", ", choices));
        }
        return value;
    }

    /** Makes text from a file or a message safe for one line of a log or a manifest. */
    public static String printable(String text) {
        String line = text.replaceAll("[\\p{Cc}\\p{Cs}\\p{Zl}\\p{Zp}\\x{FFFE}\\x{FFFF}]", " ")
                .strip();
        return line.codePointCount(0, line.length()) <= 200
                ? line
                : line.substring(0, line.offsetByCodePoints(0, 200)) + "...";
    }
}
