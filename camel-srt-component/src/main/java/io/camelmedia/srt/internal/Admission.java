package io.camelmedia.srt.internal;

import io.camelmedia.srt.api.SrtAuthorizer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Who a listener lets in.
 *
 * @param allowed the names that peers may ask for, in which a star is any text; none allows all
 * @param takeOver whether a second publisher of a name replaces the first, rather than being refused
 */
public record Admission(
        List<String> allowed, int maxConnections, @Nullable SrtAuthorizer authorizer, boolean takeOver) {
    /** Returns whether knowing a name may be what gets a peer in. */
    boolean guardsNames() {
        return !allowed.isEmpty() || authorizer != null;
    }

    boolean allows(String name) {
        return allowed.isEmpty() || allowed.stream().anyMatch(pattern -> matches(pattern, name));
    }

    private static boolean matches(String pattern, String name) {
        String[] pieces = pattern.split("\\*", -1);
        if (pieces.length == 1 || !name.startsWith(pieces[0])) {
            return pattern.equals(name);
        }
        int at = pieces[0].length();
        for (int i = 1; i < pieces.length - 1 && at >= 0; i++) {
            int found = name.indexOf(pieces[i], at);
            at = found < 0 ? -1 : found + pieces[i].length();
        }
        return at >= 0 && name.substring(at).endsWith(pieces[pieces.length - 1]);
    }
}
