package io.camelmedia.internal.output.presentation;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Keeps a live stream's {@link Parts} as they are stored, listed, unlisted and deleted. */
public final class LiveParts {
    /** Parts are listed for the segments in this many target durations, as the specification advises. */
    private static final int LISTED_TARGETS = 3;

    private final Map<String, Long> counts = new HashMap<>();
    /** By segment number, and by track. Its values are immutable, so snapshots share them. */
    private final NavigableMap<Integer, Map<String, List<Parts.Part>>> listed = new TreeMap<>();

    private final Deque<List<String>> unlisted = new ArrayDeque<>();
    private String tag = LiveWindow.randomWord();
    private long target;

    public Parts snapshot() {
        return new Parts(target, tag, counts, listed);
    }

    /** Returns the part target in microseconds, or 0 if there are no parts. */
    public long target() {
        return target;
    }

    public void noteTarget(long wanted) {
        target = Math.max(target, wanted);
    }

    /** Withdraws the hinted names, since a player would take what came under them for more of the same. */
    public void breakOff() {
        tag = LiveWindow.randomWord();
    }

    public String nextFile(String id) {
        return snapshot().nextFile(id);
    }

    /** Lists the part that was stored under {@link #nextFile}. */
    public void add(int segment, String id, long duration, boolean independent) {
        Map<String, List<Parts.Part>> ofSegment = new HashMap<>(listed.getOrDefault(segment, Map.of()));
        List<Parts.Part> ofTrack = new ArrayList<>(ofSegment.getOrDefault(id, List.of()));
        ofTrack.add(new Parts.Part(nextFile(id), duration, independent));
        ofSegment.put(id, List.copyOf(ofTrack));
        listed.put(segment, Map.copyOf(ofSegment));
        counts.merge(id, 1L, Long::sum);
    }

    /** Stops listing the parts of old segments, and returns those that have been unlisted as long again, as track/file. */
    public List<String> retire(int newestSegment) {
        while (!listed.isEmpty() && listed.firstKey() <= newestSegment - LISTED_TARGETS) {
            unlisted.add(paths(listed.pollFirstEntry().getValue()));
        }
        List<String> expired = new ArrayList<>();
        while (unlisted.size() > LISTED_TARGETS) {
            expired.addAll(unlisted.remove());
        }
        return expired;
    }

    /** Returns the parts that {@link #retire} has yet to return. */
    public List<String> remaining() {
        return Stream.concat(unlisted.stream(), listed.values().stream().map(LiveParts::paths))
                .flatMap(List::stream)
                .toList();
    }

    private static List<String> paths(Map<String, List<Parts.Part>> ofSegment) {
        return ofSegment.entrySet().stream()
                .flatMap(track -> track.getValue().stream().map(part -> track.getKey() + "/" + part.file()))
                .toList();
    }
}
