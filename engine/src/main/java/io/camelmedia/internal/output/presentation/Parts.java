package io.camelmedia.internal.output.presentation;

import java.util.List;
import java.util.Map;

/**
 * The partial segments that low-latency playlists list, for the newest segments and the one in the making. They are numbered on
 * through the segments, so the next one's name is always known.
 *
 * @param target the part target in microseconds, or 0 if there are no parts
 * @param tag what the names of new parts begin with
 * @param counts by track, how many there have been
 * @param listed by segment number, and by track
 */
public record Parts(long target, String tag, Map<String, Long> counts, Map<Integer, Map<String, List<Part>>> listed) {
    public static final Parts NONE = new Parts(0, "", Map.of(), Map.of());

    /** Its duration is in microseconds. */
    public record Part(String file, long duration, boolean independent) {}

    public Parts {
        counts = Map.copyOf(counts);
        listed = Map.copyOf(listed);
    }

    public List<Part> of(int segment, String id) {
        return listed.getOrDefault(segment, Map.of()).getOrDefault(id, List.of());
    }

    public String nextFile(String id) {
        return tag + "-p" + counts.getOrDefault(id, 0L) + ".m4s";
    }
}
