package io.camelmedia.internal.base.text;

import java.math.BigDecimal;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parses counts and other plain numbers exactly: nothing is rounded or cut off. Failures are those of {@link Values}. */
public final class Numbers {
    private static final String DECIMAL = "[+-]?\\d{1,18}(?:\\.\\d{1,9})?";
    private static final Pattern FREQUENCY = Pattern.compile("(\\d{1,6}(?:\\.\\d{1,3})?) ?(k?)(?:hz)?");

    /** Only the layouts that FFmpeg gives to their number of channels. It makes 5.0 of five, so 4.1 is not here. */
    private static final Map<String, Integer> LAYOUTS = Map.of(
            "mono", 1, "stereo", 2, "1.0", 1, "2.0", 2, "2.1", 3, "4.0", 4, "5.0", 5, "5.1", 6, "6.1", 7, "7.1", 8);

    private Numbers() {}

    /** Parses {@code 23} or {@code 23.5}. Equal numbers give equal results, which print with no needless digit. */
    public static BigDecimal decimal(String option, String text) {
        if (!text.strip().matches(DECIMAL)) {
            throw Values.invalid(option, Values.printable(text), "write a number, such as 23 or 23.5");
        }
        return new BigDecimal(new BigDecimal(text.strip()).stripTrailingZeros().toPlainString());
    }

    public static int whole(String option, String text) {
        if (!text.strip().matches("[+-]?\\d+(\\.0{1,9})?")) {
            throw Values.invalid(option, Values.printable(text), "write a whole number, with no unit");
        }
        try {
            return Integer.parseInt(text.strip().replaceFirst("\\.0+", ""));
        } catch (NumberFormatException e) {
            throw Values.invalid(option, Values.printable(text), "it is far out of range");
        }
    }

    public static BigDecimal inRange(String option, BigDecimal value, double least, double most) {
        if (value.doubleValue() < least || value.doubleValue() > most) {
            throw Values.invalid(option, value, "it must be " + text(least) + " to " + text(most));
        }
        return value;
    }

    private static String text(double number) {
        return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    }

    /** Parses {@code 48000}, {@code 48k} or {@code 44.1kHz} to samples per second. */
    public static int sampleRate(String option, String text) {
        Matcher parts = FREQUENCY.matcher(Values.plain(text));
        if (parts.matches()) {
            BigDecimal rate =
                    new BigDecimal(parts.group(1)).movePointRight(parts.group(2).isEmpty() ? 0 : 3);
            if (rate.stripTrailingZeros().scale() <= 0) {
                return rate.intValueExact();
            }
        }
        throw Values.invalid(option, Values.printable(text), "write samples per second, such as 48000, 48k or 44.1k");
    }

    /** Parses a number of channels, or the name of a layout such as {@code stereo} or {@code 5.1}. */
    public static int channels(String option, String text) {
        String value = Values.plain(text);
        Integer count = value.matches("\\d{1,3}") ? Integer.valueOf(value) : LAYOUTS.get(value);
        if (count == null) {
            throw Values.invalid(
                    option,
                    Values.printable(text),
                    "write a number from 1 to 8, or mono, stereo, 2.1, 4.0, 5.0, 5.1, 6.1 or 7.1");
        }
        return count;
    }
}
