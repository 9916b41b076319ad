package io.camelmedia.internal.process.select;

import io.camelmedia.api.InvalidMediaException;
import io.camelmedia.api.InvalidMediaException.Reason;
import io.camelmedia.api.TrackType;
import io.camelmedia.internal.base.format.Languages;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.stream.Probe;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The {@code tracks} option: a list such as {@code v:0,a:eng,s:all?}. */
public record TrackSelection(List<Term> terms) {
    private static final Pattern TERM = Pattern.compile(
            "(?:(v|a|s|video|audio|subtitles?)(?::|(?=\\??$)))?(\\d{1,4}|[a-z]{2,3}(?:-[a-z0-9]{1,8})*)?(\\?)?");
    private static final String ALL = "all";

    /**
     * One item of the list.
     *
     * @param type null for any type
     * @param which an index, a language or {@code all}
     */
    public record Term(@Nullable TrackType type, String which, boolean optional) {
        boolean indexed() {
            return Character.isDigit(which.charAt(0));
        }

        boolean matches(Probe probe, StreamInfo stream) {
            if (type != null && stream.type() != type) {
                return false;
            }
            if (indexed()) {
                return probe.id(stream).endsWith(":" + Integer.parseInt(which));
            }
            return stream.playable()
                    && (which.equals(ALL)
                            || Languages.matches(which, stream.labels().language()));
        }
    }

    public static TrackSelection parse(String text) {
        List<Term> terms = new ArrayList<>();
        for (String item : Values.list(text)) {
            Matcher matcher = TERM.matcher(item);
            boolean valid = matcher.matches()
                    && (matcher.group(1) != null
                            || (matcher.group(2) != null && !matcher.group(2).matches("\\d+")));
            if (!valid) {
                throw Values.invalid(
                        "tracks",
                        text,
                        "'" + item
                                + "' names no track; write v:0, a:1, a:eng, s:all or all, with ? after one that may be absent");
            }
            TrackType type = matcher.group(1) == null
                    ? null
                    : switch (matcher.group(1).charAt(0)) {
                        case 'v' -> TrackType.VIDEO;
                        case 'a' -> TrackType.AUDIO;
                        default -> TrackType.SUBTITLE;
                    };
            terms.add(new Term(type, Objects.requireNonNullElse(matcher.group(2), ALL), matcher.group(3) != null));
        }
        return new TrackSelection(List.copyOf(terms));
    }

    /** Returns what is used when a route selects nothing: the main video, and all audio and text subtitles. */
    public static List<StreamInfo> usual(List<StreamInfo> streams) {
        Optional<StreamInfo> video = streams.stream()
                .filter(stream -> stream.playable() && stream.type() == TrackType.VIDEO)
                .max(Comparator.<StreamInfo, Boolean>comparing(
                                stream -> stream.labels().preferred())
                        .thenComparingLong(
                                stream -> stream.requireVideo().format().size().pixels()));
        return Stream.concat(
                        video.stream(),
                        streams.stream().filter(stream -> stream.playable() && stream.type() != TrackType.VIDEO))
                .toList();
    }

    /** Returns the streams that the terms name, in the terms' order. */
    public List<StreamInfo> choose(String label, Probe probe, List<StreamInfo> offered) {
        Set<StreamInfo> chosen = new LinkedHashSet<>();
        for (Term term : terms) {
            List<StreamInfo> found = offered.stream()
                    .filter(stream -> term.matches(probe, stream))
                    .toList();
            if (found.isEmpty() && !term.optional) {
                String wanted = noun(term.type)
                        + (term.which.equals(ALL) ? "" : (term.indexed() ? " " : " in the language ") + term.which);
                throw new InvalidMediaException(
                        Reason.MISSING_TRACK,
                        label + " has no " + wanted + "; it has " + inventory(probe, offered, term.type));
            }
            for (StreamInfo stream : found) {
                if (stream.playable()) {
                    chosen.add(stream);
                } else if (!term.optional) {
                    throw new InvalidMediaException(
                            Reason.UNSUPPORTED,
                            "Track " + probe.id(stream) + " of " + label + " is " + stream.codec() + ", which "
                                    + (stream.type() == TrackType.SUBTITLE ? "is not text" : "cannot be decoded")
                                    + "; select another");
                }
            }
        }
        if (chosen.stream().noneMatch(StreamInfo::continuous)) {
            throw new InvalidMediaException(
                    Reason.MISSING_TRACK,
                    "The selection leaves " + label + " with no video or audio; it has "
                            + inventory(probe, offered, null));
        }
        return List.copyOf(chosen);
    }

    private static String noun(@Nullable TrackType type) {
        return type == null ? "track" : type.name().toLowerCase(Locale.ROOT) + " track";
    }

    /** Lists the tracks of a type, or all that can be selected if there is none of it. */
    private static String inventory(Probe probe, List<StreamInfo> offered, @Nullable TrackType type) {
        boolean anyOfType = offered.stream().anyMatch(stream -> stream.type() == type);
        List<String> names = offered.stream()
                .filter(stream -> anyOfType ? stream.type() == type : stream.playable())
                .map(stream -> probe.id(stream) + " ("
                        + Objects.requireNonNullElse(stream.labels().language(), stream.codec()) + ")")
                .toList();
        int last = names.size() - 1;
        return last == 0 ? names.get(0) : String.join(", ", names.subList(0, last)) + " and " + names.get(last);
    }
}
