package io.camelmedia.ffmpeg.internal.operation;

import io.camelmedia.ffmpeg.internal.Template;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.text.Values;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The values of an endpoint's options, as its operation reads them. It can read only those of its {@link OptionSet}. */
public final class Options {
    private final OperationType type;
    private final Set<String> given;
    private final Function<String, @Nullable Object> values;

    /** Takes the names that the URI itself sets, and what looks up a value by its name. */
    public Options(OperationType type, Set<String> given, Function<String, @Nullable Object> values) {
        this.type = type;
        this.given = given;
        this.values = values;
    }

    public <T> @Nullable T get(String name, Class<T> kind) {
        OptionSet.Option option = type.options()
                .find(name)
                .orElseThrow(() -> new IllegalStateException(
                        "ffmpeg:" + type.name() + " reads " + name + ", which its OptionSet lacks"));
        Object value = values.apply(name);
        return kind.cast(value != null ? value : option.defaultValue());
    }

    public @Nullable String optional(String name) {
        return get(name, String.class);
    }

    /** Returns an option that has a default. */
    public String text(String name) {
        return Objects.requireNonNull(optional(name), name);
    }

    public String text(String name, String otherwise) {
        return Objects.requireNonNullElse(optional(name), otherwise);
    }

    public String required(String name, String example) {
        String value = optional(name);
        if (value == null || value.isBlank()) {
            throw new IllegalArgumentException(
                    "ffmpeg:" + type.name() + " needs the option " + name + ", such as " + name + "=" + example);
        }
        return value;
    }

    /** Returns null if the option is not set, and otherwise what a parser makes of its name and its text. */
    public <T> @Nullable T parse(String name, BiFunction<String, String, T> parser) {
        String text = optional(name);
        return text == null ? null : parser.apply(name, text);
    }

    public boolean flag(String name) {
        return Boolean.TRUE.equals(get(name, Boolean.class));
    }

    public String oneOf(String name, String... choices) {
        return Values.oneOf(name, text(name), List.of(choices));
    }

    /** Returns a number that has a default. */
    public int number(String name, int least, int most) {
        return Objects.requireNonNull(optionalNumber(name, least, most), name);
    }

    public @Nullable Integer optionalNumber(String name, int least, int most) {
        Integer value = get(name, Integer.class);
        return value == null ? null : Values.inRange(name, value, least, most);
    }

    /** Returns a duration that has a default, in microseconds. */
    public long duration(String name, long least) {
        return duration(name, least, Time.NEVER);
    }

    public long duration(String name, long least, long most) {
        return Values.duration(name, text(name), least, most);
    }

    /** Returns whether the URI itself sets an option, rather than the component's defaults. */
    public boolean given(String name) {
        return given.contains(name);
    }

    /** Fails if the URI itself sets one of the options. */
    public void refuse(List<String> names, String what) {
        refuse(names, name -> name + " cannot go with " + what + "; remove one of them");
    }

    /** Does the same with a message that is made from the option's name. */
    public void refuse(List<String> names, UnaryOperator<String> message) {
        for (String name : names) {
            if (given(name)) {
                throw new IllegalArgumentException(message.apply(name));
            }
        }
    }

    /** Fails if the URI asks for folders in a name that is not used. */
    public void refuseKeepFolders(String what) {
        if (flag("keepFolders")) {
            refuse(List.of("keepFolders"), what);
        }
    }

    /** Fails if the URI asks for folders in a name that an option, as its template shows, does not use. */
    public void refuseKeepFoldersUnlessUsed(String option, Template template) {
        if (!template.usesName()) {
            refuseKeepFolders("a " + option + " that is not built on ${header.CamelMediaName}");
        }
    }

    public static void refuseIf(boolean impossible, String advice) {
        if (impossible) {
            throw new IllegalArgumentException(advice);
        }
    }
}
