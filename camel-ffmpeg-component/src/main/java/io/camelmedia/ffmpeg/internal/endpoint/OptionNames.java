package io.camelmedia.ffmpeg.internal.endpoint;

import io.camelmedia.ffmpeg.FfmpegEndpoint;
import io.camelmedia.ffmpeg.internal.KnownOptions;
import io.camelmedia.internal.base.text.Spelling;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Knows from the options' own labels which operation takes which, and refuses the others with advice. */
public final class OptionNames {
    /** The label of options that every operation takes. */
    private static final String COMMON = "limits";

    private static final Map<String, List<String>> LABELS = KnownOptions.of(FfmpegEndpoint.class);

    private OptionNames() {}

    /** Returns the options that these URI parameters set, by their proper names, or throws if one does not belong. */
    public static Set<String> check(String operation, Set<String> parameters) {
        Set<String> given = KnownOptions.check(
                "ffmpeg:" + operation,
                parameters,
                LABELS.keySet(),
                LABELS.keySet().stream()
                        .filter(option -> takes(operation, option))
                        .toList());
        for (String option : given) {
            if (!takes(operation, option)) {
                String owners = Operations.ALL.keySet().stream()
                        .filter(other -> takes(other, option))
                        .map(other -> "ffmpeg:" + other)
                        .collect(Collectors.joining(" or "));
                throw new IllegalArgumentException(
                        "ffmpeg:" + operation + " has no option " + option + "; give it to " + owners);
            }
        }
        return given;
    }

    /** Returns whether a parameter is one of the options, or a long name that looks like a misspelling of one. */
    public static boolean mayBeOurs(String parameter) {
        String plain = parameter.split("[.\\[]", 2)[0].replace("-", "");
        return KnownOptions.isCamels(plain)
                || LABELS.keySet().stream().anyMatch(plain::equalsIgnoreCase)
                || (plain.length() >= 8
                        && Spelling.nearest(plain, LABELS.keySet()).isPresent());
    }

    private static boolean takes(String operation, String option) {
        List<String> labels = LABELS.getOrDefault(option, List.of());
        return labels.contains(operation) || labels.contains(COMMON);
    }
}
