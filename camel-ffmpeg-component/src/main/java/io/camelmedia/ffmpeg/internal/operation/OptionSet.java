package io.camelmedia.ffmpeg.internal.operation;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The options that one operation takes, each with what it means there. Camel's catalog has one entry for each name, which gives the
 * type, the default and a description that is true for every operation. An operation adds only what is its own.
 */
public record OptionSet(List<Option> options) {
    /** Every operation takes these. */
    public static final OptionSet LIMITS =
            OptionSet.of("maxSize", "maxTracks", "maxDuration", "maxSpoolSize", "maxDamagedPercent", "stallTimeout");

    /** The operations that send files to a sink take these. */
    public static final OptionSet SINK_RETRIES = OptionSet.of()
            .shared(
                    "retryFor",
                    "How long a file is sent to the sink again after a time-out, a lost connection, a 429 or a 5xx.")
            .shared("requestTimeout", "How long the sink may take over one file before it is sent again.");

    /**
     * One option of one operation.
     *
     * @param description null where the catalog says it all
     * @param inherited whether a default that is set on the component applies
     * @param defaultValue the operation's own default, where the catalog can state none
     */
    public record Option(
            String name,
            @Nullable String description,
            boolean inherited,
            @Nullable String defaultValue) {}

    /** Returns options that mean what the catalog says. */
    public static OptionSet of(String... names) {
        return new OptionSet(
                Stream.of(names).map(name -> new Option(name, null, true, null)).toList());
    }

    /** Adds options that mean what the catalog says. */
    public OptionSet with(String... names) {
        return and(of(names));
    }

    public OptionSet and(OptionSet more) {
        return new OptionSet(
                Stream.concat(options.stream(), more.options.stream()).toList());
    }

    /** Adds an option that other operations take too, with what it means here. */
    public OptionSet shared(String name, String description) {
        return and(new OptionSet(List.of(new Option(name, description, true, null))));
    }

    /** Adds an option that means something else to other operations, so that a default on the component is not for this one. */
    public OptionSet own(String name, String description) {
        return own(name, null, description);
    }

    public OptionSet own(String name, @Nullable String defaultValue, String description) {
        return and(new OptionSet(List.of(new Option(name, description, false, defaultValue))));
    }

    public Optional<Option> find(String name) {
        return options.stream().filter(option -> option.name.equals(name)).findFirst();
    }

    public List<String> names() {
        return options.stream().map(Option::name).sorted().toList();
    }
}
