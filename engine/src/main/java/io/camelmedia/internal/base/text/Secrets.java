package io.camelmedia.internal.base.text;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Keeps the passwords and signatures that URLs carry out of messages. */
public final class Secrets {
    private static final Pattern USER = Pattern.compile("(?<=://)[^/\\s]*@");
    private static final Pattern QUERY = Pattern.compile("(://[^\\s?]*)\\?\\S*");

    private Secrets() {}

    /** Removes the user and the query from every URL in a text. */
    public static String redact(String text) {
        return QUERY.matcher(USER.matcher(text).replaceAll("")).replaceAll("$1");
    }

    /** Returns an endpoint's URI without its options, if one of them is a URL with a user or a query. */
    public static String withoutInnerUrls(String uri) {
        String[] halves = uri.split("\\?", 2);
        return halves.length > 1 && halves[1].matches("(?is).*(://|%3A%2F%2F).*(\\?|%3F|@|%40).*") ? halves[0] : uri;
    }

    /** Returns a failure to keep as a cause, or null if logging it would show such a URL. */
    public static @Nullable Throwable safeCause(Throwable failure) {
        boolean safe = Causes.chain(failure).stream()
                .map(String::valueOf)
                .allMatch(text -> redact(text).equals(text));
        return safe ? failure : null;
    }
}
