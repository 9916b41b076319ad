package io.camelmedia.app.internal.check;

import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.text.Spelling;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.scenarios.StepType;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;

/** Reads scenario files. Whatever is wrong with one is an {@link IllegalArgumentException} that says where. */
public final class CaseReader {
    private static final int MOST_CASES = 10_000;
    private static final int DEEPEST = 4;

    private static final String HERE = "here";
    private static final Pattern VARIABLE = Pattern.compile("\\$(\\$|\\w+)");

    private final Map<String, StepType> types = new TreeMap<>();

    /** Finds the types of step that a class loader has. */
    public CaseReader(ClassLoader loader) {
        Stream.concat(SendingSteps.ALL.stream(), ReadingSteps.ALL.stream())
                .forEach(type -> types.put(type.name(), type));
        ServiceLoader.load(StepType.class, loader).forEach(type -> types.put(type.name(), type));
    }

    /** Takes the file's name for messages, its text, and the folder that {@code $here} stands for. */
    public List<Case> read(String file, String text, Path here) {
        try {
            Map<String, Object> scenario =
                    map(new Load(LoadSettings.builder().build()).loadFromString(text), "the file", Set.of("cases"));
            List<Case> cases = new ArrayList<>();
            for (Object item : list(scenario.get("cases"), "cases")) {
                Map<String, Object> described = map(item, "a case", Set.of("name", "for", "steps"));
                expand(
                        file,
                        described,
                        List.copyOf(map(described.getOrDefault("for", Map.of()), "for", null)
                                .entrySet()),
                        Map.of(),
                        Map.of(HERE, here.toAbsolutePath().toString().replace("$", "$$")),
                        cases);
            }
            if (cases.stream().map(Case::name).distinct().count() < cases.size()) {
                throw new IllegalArgumentException("two cases have the same name");
            }
            return cases;
        } catch (IllegalArgumentException | YamlEngineException e) {
            throw new IllegalArgumentException(file + ": " + e.getMessage(), e);
        }
    }

    /** Makes a case for each combination of the variables' values. In its name, a variable stands for the value's label. */
    private void expand(
            String file,
            Map<String, Object> described,
            List<Map.Entry<String, Object>> variables,
            Map<String, String> labels,
            Map<String, String> values,
            List<Case> cases) {
        if (!variables.isEmpty()) {
            String variable = variables.get(0).getKey();
            map(variables.get(0).getValue(), "for." + variable, null)
                    .forEach((label, value) -> expand(
                            file,
                            described,
                            variables.subList(1, variables.size()),
                            with(labels, variable, label),
                            with(
                                    values,
                                    variable,
                                    fill(
                                            scalar(value, variable),
                                            known -> known.equals(HERE) ? values.get(HERE) : null)),
                            cases));
            return;
        }
        if (described.get("name") == null || cases.size() == MOST_CASES) {
            throw new IllegalArgumentException("each case needs a name, and there may be " + MOST_CASES);
        }
        String name = Values.printable(fill(scalar(described.get("name"), "name"), labels::get));
        cases.add(new Case(
                file,
                name,
                list(described.get("steps"), "the steps of '" + name + "'").stream()
                        .map(step -> action(step, name, values))
                        .toList()));
    }

    private static Map<String, String> with(Map<String, String> map, String key, String value) {
        Map<String, String> more = new HashMap<>(map);
        more.put(key, value);
        return more;
    }

    /** Replaces each {@code $name} that has a value. The name in {@code $$} is a dollar sign. */
    static String fill(String text, Function<String, @Nullable String> values) {
        return VARIABLE.matcher(text)
                .replaceAll(match -> Matcher.quoteReplacement(
                        Objects.requireNonNullElse(values.apply(match.group(1)), match.group())));
    }

    /** Fills in what is known before the case runs. The message leaves out the text, which may be a password. */
    private static String resolve(String option, String text, Map<String, String> values) {
        String filled = fill(text, values::get);
        for (Matcher left = VARIABLE.matcher(filled); left.find(); ) {
            if (!left.group(1).matches("\\$|stream|folder|port\\d*")) {
                List<String> known = Stream.concat(values.keySet().stream(), Stream.of("stream", "folder", "port"))
                        .toList();
                throw new IllegalArgumentException(option + " has an unknown variable; "
                        + Spelling.advice(left.group(1), known) + ", and $$ for a dollar sign");
            }
        }
        return filled;
    }

    private Case.Action action(Object step, String name, Map<String, String> values) {
        Map<String, Object> keyed = map(step, "a step of '" + name + "'", types.keySet());
        if (keyed.size() != 1) {
            throw new IllegalArgumentException("a step of '" + name + "' must have one of "
                    + String.join(", ", types.keySet()) + ", with its options indented below that");
        }
        StepType type =
                Objects.requireNonNull(types.get(keyed.keySet().iterator().next()));
        Map<String, Object> flat = new TreeMap<>();
        flatten("", map(Objects.requireNonNullElse(keyed.get(type.name()), Map.of()), type.name(), null), flat);
        Map<String, String> options = new TreeMap<>();
        map(
                        flat,
                        type.name(),
                        Stream.concat(type.options().stream(), Stream.of("delay", "timeout"))
                                .collect(Collectors.toSet()))
                .forEach((key, value) -> options.put(key, resolve(key, scalar(value, key), values)));
        if (type instanceof BuiltInStep) {
            options.forEach(Expectations::validate);
        }
        return new Case.Action(
                type,
                options,
                Values.duration("delay", options.getOrDefault("delay", "0")),
                Values.duration("timeout", options.getOrDefault("timeout", "30s"), Time.MILLISECOND, Time.NEVER));
    }

    private static void flatten(String prefix, Map<String, Object> options, Map<String, Object> into) {
        options.forEach((key, value) -> {
            if (value instanceof Map<?, ?> && prefix.split("\\.").length < DEEPEST) {
                flatten(prefix + key + ".", map(value, key, null), into);
            } else {
                into.put(prefix + key, value);
            }
        });
    }

    private static Map<String, Object> map(@Nullable Object value, String what, @Nullable Set<String> keys) {
        if (!(value instanceof Map<?, ?> given)) {
            throw new IllegalArgumentException(what + " must be a mapping"
                    + (keys == null ? "" : " with " + String.join(", ", new TreeSet<>(keys))));
        }
        Map<String, Object> map = new LinkedHashMap<>();
        given.forEach((key, item) -> {
            String text = scalar(key, "a key of " + what);
            if (keys != null && !keys.contains(text)) {
                throw new IllegalArgumentException(
                        what + " has no " + Values.printable(text) + "; " + Spelling.advice(text, keys));
            }
            map.put(text, item);
        });
        return map;
    }

    private static List<?> list(@Nullable Object value, String what) {
        if (value instanceof List<?> items && !items.isEmpty()) {
            return items;
        }
        throw new IllegalArgumentException(what + " must be a list of at least one");
    }

    private static String scalar(@Nullable Object value, String what) {
        if (value == null || value instanceof Map<?, ?> || value instanceof Collection<?>) {
            throw new IllegalArgumentException(what + " must be one value");
        }
        return value.toString();
    }
}
