package io.camelmedia.ffmpeg.internal.endpoint;

import io.camelmedia.ffmpeg.internal.KnownOptions;
import io.camelmedia.ffmpeg.internal.operation.OperationType;
import io.camelmedia.ffmpeg.internal.operation.OptionSet;
import io.camelmedia.internal.base.text.Spelling;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Refuses the options that an operation does not take, with advice. */
public final class OptionNames {
    private static final Set<String> ALL = Stream.concat(
                    Stream.of(OptionSet.LIMITS), Operations.ALL.stream().map(OperationType::options))
            .flatMap(options -> options.names().stream())
            .collect(Collectors.toCollection(TreeSet::new));

    private OptionNames() {}

    /** Returns the options that these URI parameters set, by their proper names, or throws if one does not belong. */
    public static Set<String> check(OperationType operation, Set<String> parameters) {
        String endpoint = "ffmpeg:" + operation.name();
        Set<String> given = KnownOptions.check(
                endpoint, parameters, ALL, ALL.stream().filter(operation::takes).toList());
        for (String option : given) {
            if (!operation.takes(option)) {
                throw new IllegalArgumentException(endpoint + " has no option " + option + "; give it to ffmpeg:"
                        + String.join(" or ffmpeg:", Operations.taking(option)));
            }
        }
        return given;
    }

    /** Returns whether a parameter is one of the options, or a long name that looks like a misspelling of one. */
    static boolean mayBeOurs(String parameter) {
        String plain = parameter.split("[.\\[]", 2)[0].replace("-", "");
        return KnownOptions.isCamels(plain)
                || ALL.stream().anyMatch(plain::equalsIgnoreCase)
                || (plain.length() >= 8 && Spelling.nearest(plain, ALL).isPresent());
    }
}
