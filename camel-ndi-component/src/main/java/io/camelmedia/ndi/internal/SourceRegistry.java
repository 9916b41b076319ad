package io.camelmedia.ndi.internal;

import io.camelmedia.ndi.api.NdiSource;
import io.camelmedia.ndi.api.NdiSourceEvent;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The sources that have been seen. Times are milliseconds since 1970. Safe for many threads. */
final class SourceRegistry {
    static final long FRESH_MILLIS = 5_000;
    static final int MOST_STALE = 1_000;

    private final Map<String, NdiSource> sources = new TreeMap<>();

    /** Takes the address of each source that is there now, and returns what has changed. */
    synchronized List<NdiSourceEvent> update(Map<String, String> found, long now) {
        List<NdiSourceEvent> events = new ArrayList<>();
        found.forEach((name, address) -> {
            NdiSource old = sources.get(name);
            NdiSource seen = new NdiSource(name, address, true, old == null ? now : old.firstSeen(), now);
            sources.put(name, seen);
            if (old == null || !old.visible()) {
                events.add(new NdiSourceEvent(NdiSourceEvent.Type.APPEARED, seen));
            } else if (!old.address().equals(address)) {
                events.add(new NdiSourceEvent(NdiSourceEvent.Type.ADDRESS_CHANGED, seen));
            }
        });
        sources.replaceAll((name, source) -> {
            if (!source.visible() || now - source.lastSeen() <= FRESH_MILLIS) {
                return source;
            }
            NdiSource stale = new NdiSource(name, source.address(), false, source.firstSeen(), source.lastSeen());
            events.add(new NdiSourceEvent(NdiSourceEvent.Type.GONE, stale));
            return stale;
        });
        if (sources.size() > MOST_STALE) {
            list().stream()
                    .filter(source -> !source.visible())
                    .sorted(Comparator.comparingLong(NdiSource::lastSeen).reversed())
                    .skip(MOST_STALE)
                    .forEach(source -> sources.remove(source.name()));
        }
        return events;
    }

    /** Returns them by name. */
    synchronized List<NdiSource> list() {
        return List.copyOf(sources.values());
    }
}
