package io.camelmedia.ffmpeg.internal.operation.recording;

import io.camelmedia.ffmpeg.internal.operation.Options;
import io.camelmedia.internal.base.text.Values;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** Checks the options that several operations on recordings share. */
public final class RecordingOptions {
    private RecordingOptions() {}

    public static ZoneId zone(Options options) {
        String zone = options.text("zone");
        try {
            return ZoneId.of(zone.strip());
        } catch (DateTimeException e) {
            throw Values.invalid("zone", zone, "write a zone such as UTC, Europe/Paris or -05:00");
        }
    }

    static Pattern pattern(String option, String text) {
        try {
            return Pattern.compile(text);
        } catch (PatternSyntaxException e) {
            throw Values.invalid(
                    option,
                    text,
                    "it is no regular expression (" + e.getDescription() + "); write one such as RAW(live/.+)");
        }
    }

    /** Returns what maps a requested name to a recorded one. */
    public static UnaryOperator<String> names(Options options) {
        String namePattern = options.optional("namePattern");
        String replacement = options.optional("nameReplacement");
        if (namePattern == null && replacement == null) {
            return UnaryOperator.identity();
        }
        if (namePattern == null || replacement == null) {
            throw new IllegalArgumentException(
                    "namePattern and nameReplacement go together, as in namePattern=RAW(vod/(.+))&nameReplacement=live/$1");
        }
        Pattern pattern = pattern("namePattern", namePattern);
        try {
            // This has the same groups, and matches nothing at all.
            Pattern.compile("|" + namePattern).matcher("").replaceFirst(replacement);
        } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
            throw Values.invalid("nameReplacement", replacement, "it names a group that namePattern lacks");
        }
        return name -> {
            Matcher match = pattern.matcher(name);
            StringBuilder mapped = new StringBuilder();
            return match.matches() && match.appendReplacement(mapped, replacement) != null ? mapped.toString() : name;
        };
    }
}
