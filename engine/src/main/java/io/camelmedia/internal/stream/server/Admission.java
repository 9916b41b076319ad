package io.camelmedia.internal.stream.server;

import java.util.List;

/**
 * Whom one endpoint of a server admits.
 *
 * @param allowedNames the names that peers may ask for, in which a star is any text; none allows all
 * @param takeOver whether a second publisher of a name replaces the first, rather than being refused
 * @param authorizes whether a route's own code is asked about each peer
 */
public record Admission(List<String> allowedNames, int maxConnections, boolean takeOver, boolean authorizes) {
    /** Returns whether knowing a name may be what gets a peer in. */
    boolean guardsNames() {
        return !allowedNames.isEmpty() || authorizes;
    }

    boolean allows(String name) {
        return allowedNames.isEmpty() || allowedNames.stream().anyMatch(pattern -> matches(pattern, name));
    }

    private static boolean matches(String pattern, String name) {
        String[] literals = pattern.split("\\*", -1);
        if (literals.length == 1 || !name.startsWith(literals[0])) {
            return pattern.equals(name);
        }
        int at = literals[0].length();
        for (int i = 1; i < literals.length - 1 && at >= 0; i++) {
            int found = name.indexOf(literals[i], at);
            at = found < 0 ? -1 : found + literals[i].length();
        }
        return at >= 0 && name.substring(at).endsWith(literals[literals.length - 1]);
    }
}
