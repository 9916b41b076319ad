package io.camelmedia.system;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * What users can depend on, as lines of text. Each is a subject, and may go on with {@code ->} and a list. A later release may
 * add subjects and lengthen lists, except the lists of what a subject {@code requires}, which it may only shorten.
 */
final class Surface {
    private static final String ARROW = " -> ";
    private static final String SEPARATOR = "; ";
    private static final String REQUIRES = " requires";

    private final Map<String, Set<String>> subjects = new TreeMap<>();

    /** Returns the surface of the app as it is built. */
    static Surface current() throws IOException, ReflectiveOperationException {
        Surface surface = new Surface();
        JavaSurface.addTo(surface);
        CamelSurface.addTo(surface);
        CommandSurface.addTo(surface);
        HttpSurface.addTo(surface);
        return surface;
    }

    static Surface parse(List<String> lines) {
        Surface surface = new Surface();
        for (String line : lines) {
            String[] halves = line.split(ARROW, 2);
            surface.add(halves[0], halves.length == 1 ? List.of() : List.of(halves[1].split(SEPARATOR)));
        }
        return surface;
    }

    void add(String subject, String... items) {
        add(subject, List.of(items));
    }

    void add(String subject, Collection<String> items) {
        subjects.computeIfAbsent(subject, absent -> new TreeSet<>()).addAll(items);
    }

    /** Notes all that a user must supply, which may be nothing. */
    void require(String subject, Collection<String> items) {
        add(subject + REQUIRES, items);
    }

    List<String> lines() {
        return subjects.entrySet().stream()
                .map(line -> line.getKey()
                        + (line.getValue().isEmpty() ? "" : ARROW + String.join(SEPARATOR, line.getValue())))
                .toList();
    }

    /** Returns each way in which a user of the released surface would be let down by this one. */
    List<String> breaksOf(Surface released) {
        List<String> breaks = new ArrayList<>();
        released.subjects.forEach((subject, then) -> {
            Set<String> now = subjects.get(subject);
            if (now == null) {
                breaks.add("gone: " + subject);
            } else if (subject.endsWith(REQUIRES)) {
                now.stream()
                        .filter(item -> !then.contains(item))
                        .forEach(item -> breaks.add("new: " + subject + ARROW + item));
            } else {
                then.stream()
                        .filter(item -> !now.contains(item))
                        .forEach(item -> breaks.add("gone: " + subject + ARROW + item));
            }
        });
        return breaks;
    }
}
