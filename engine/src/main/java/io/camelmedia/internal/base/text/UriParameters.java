package io.camelmedia.internal.base.text;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Splits a query where Camel would, and decodes nothing. Joining the parts gives the query back. */
public final class UriParameters {
    private UriParameters() {}

    /** The text between two ampersands. */
    public record Parameter(String text) {
        public String name() {
            return text.split("=", 2)[0];
        }

        /** Camel ignores case and dashes in the name of an option. */
        public boolean is(String option) {
            return name().replace("-", "").equalsIgnoreCase(option);
        }

        public boolean raw() {
            return text.matches("(?s)[^=]*=RAW(\\(.*\\)|\\{.*})");
        }

        /** Returns the value, less the {@code RAW()} around it. */
        public String value() {
            String value = text.substring(Math.min(text.length(), name().length() + 1));
            return raw() ? value.substring("RAW(".length(), value.length() - 1) : value;
        }

        @Override
        public String toString() {
            return name();
        }
    }

    public static List<Parameter> split(String query) {
        List<Parameter> parameters = new ArrayList<>();
        for (int start = 0; start <= query.length(); ) {
            int end = end(query, start);
            parameters.add(new Parameter(query.substring(start, end)));
            start = end + 1;
        }
        return parameters;
    }

    private static int end(String query, int start) {
        int next = query.indexOf('&', start);
        int value = query.indexOf('=', start) + 1;
        if (value > 0 && value <= next && (query.startsWith("RAW(", value) || query.startsWith("RAW{", value))) {
            int close = query.indexOf(query.startsWith("RAW(", value) ? ")&" : "}&", value);
            next = close < 0 ? -1 : close + 1;
        }
        return next < 0 ? query.length() : next;
    }

    public static String join(List<Parameter> parameters) {
        return parameters.stream().map(Parameter::text).collect(Collectors.joining("&"));
    }
}
