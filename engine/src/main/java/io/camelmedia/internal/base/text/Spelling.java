package io.camelmedia.internal.base.text;

import java.util.Collection;
import java.util.Comparator;
import java.util.Optional;
import java.util.TreeSet;

/** Advice for a word that is not one of those there are. */
public final class Spelling {
    private Spelling() {}

    /** Returns a question with the nearest word if one is near, and the list of all. */
    public static String advice(String word, Collection<String> known) {
        return nearest(word, known)
                        .map(near -> "did you mean " + near + "? It takes ")
                        .orElse("it takes ")
                + String.join(", ", new TreeSet<>(known));
    }

    public static Optional<String> nearest(String word, Collection<String> known) {
        String plain = Values.plain(word.substring(0, Math.min(word.length(), 100)));
        return known.stream()
                .filter(other -> distance(plain, Values.plain(other)) <= Math.max(1, Math.min(3, other.length() / 3)))
                .min(Comparator.comparingInt(other -> distance(plain, Values.plain(other))));
    }

    /** Counts the letters to add, drop, change or swap with their neighbours. */
    private static int distance(String a, String b) {
        int[][] cost = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                cost[i][j] = i == 0 || j == 0
                        ? i + j
                        : Math.min(
                                Math.min(cost[i - 1][j], cost[i][j - 1]) + 1,
                                cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1));
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
                }
            }
        }
        return cost[a.length()][b.length()];
    }
}
