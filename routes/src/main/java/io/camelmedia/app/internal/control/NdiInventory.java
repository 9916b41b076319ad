package io.camelmedia.app.internal.control;

import io.camelmedia.app.internal.store.Database;
import io.camelmedia.app.internal.web.Api;
import io.camelmedia.app.internal.web.ApiRequest;
import io.camelmedia.app.internal.web.EventStream;
import io.camelmedia.app.internal.web.Fields;
import io.camelmedia.app.internal.web.Problem;
import io.camelmedia.internal.base.text.Digests;
import io.camelmedia.internal.catalog.Timestamps;
import io.camelmedia.ndi.api.NdiSource;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The NDI sources that this machine or a remote finder has seen, and what operators call them. */
final class NdiInventory {
    private static final long FRESH_MILLIS = 5_000;

    /** A time of last sight that is older than this on the disk is written again. */
    private static final long STORED_MILLIS = 60_000;

    private static final int MOST = 5_000;

    private final Database database;
    private final EventStream events;
    private final Map<String, StoredSource> sources = new ConcurrentHashMap<>();
    private final Set<String> announced = new HashSet<>();
    private volatile @Nullable String problem;

    /** A source as it is stored. Times are milliseconds since 1970. */
    record StoredSource(
            String id, String name, @Nullable String displayName, String address, long firstSeen, long lastSeen) {
        boolean visible() {
            return System.currentTimeMillis() - lastSeen <= FRESH_MILLIS;
        }

        String shown() {
            return Objects.requireNonNullElse(displayName, name);
        }
    }

    private record View(
            String id,
            String name,
            String displayName,
            String address,
            boolean visible,
            String firstSeen,
            String lastSeen) {}

    private record Count(long total, long visible, @Nullable String problem) {}

    NdiInventory(Database database, EventStream events) {
        this.database = database;
        this.events = events;
        sources.putAll(database.all(Database.Table.NDI_SOURCES, StoredSource.class));
    }

    void addTo(Api api) {
        api.add(
                "GET",
                "/ndi/sources",
                call -> call.page(
                        sources.values().stream()
                                .filter(source -> call.flag("visible")
                                        .map(wanted -> wanted == source.visible())
                                        .orElse(true))
                                .toList(),
                        Map.of(
                                "name",
                                Comparator.comparing(StoredSource::shown, String.CASE_INSENSITIVE_ORDER),
                                "lastSeen",
                                Comparator.comparingLong(StoredSource::lastSeen)),
                        "name",
                        NdiInventory::view));
        api.add("POST", "/ndi/sources", this::take);
        api.add("GET", "/ndi/sources/count", call -> count());
        api.add("GET", "/ndi/sources/{id}", call -> view(get(call.id())));
        api.add("PUT", "/ndi/sources/{id}", this::rename);
        api.add("DELETE", "/ndi/sources/{id}", this::remove);
    }

    /** Says why this machine finds none itself. */
    void blind(String why) {
        problem = why;
    }

    private Count count() {
        return new Count(
                sources.size(),
                sources.values().stream().filter(StoredSource::visible).count(),
                problem);
    }

    private StoredSource get(String id) {
        return Optional.ofNullable(sources.get(id)).orElseThrow(() -> Problem.missing("NDI source"));
    }

    private static View view(StoredSource source) {
        return new View(
                source.id,
                source.name,
                source.shown(),
                source.address,
                source.visible(),
                Timestamps.text(source.firstSeen * 1000),
                Timestamps.text(source.lastSeen * 1000));
    }

    private Object take(ApiRequest call) {
        Fields body = call.body();
        List<NdiSource> found = new ArrayList<>();
        long now = System.currentTimeMillis();
        for (Fields source : body.list("sources", 1000)) {
            found.add(new NdiSource(
                    source.required(
                            "name", field -> source.text(field, "\\P{Cc}{1,500}", "must be 1 to 500 characters")),
                    source.required(
                            "address",
                            field -> source.text(field, "[\\w.:\\[\\]-]{3,260}", "must be a host and a port")),
                    true,
                    now,
                    now));
            source.finish("visible", "firstSeen", "lastSeen");
        }
        body.finish();
        see(found);
        return count();
    }

    /** Takes what a finder sees, and announces what has come and gone. */
    synchronized void see(List<NdiSource> found) {
        Map<String, StoredSource> seen = new HashMap<>();
        Map<String, StoredSource> changed = new HashMap<>();
        for (NdiSource source : found.stream().filter(NdiSource::visible).toList()) {
            String id = Digests.of(source.name()).substring(0, 16);
            StoredSource old = sources.get(id);
            if (old != null || sources.size() + changed.size() < MOST) {
                StoredSource now = new StoredSource(
                        id,
                        source.name(),
                        old == null ? null : old.displayName,
                        source.address(),
                        old == null ? source.firstSeen() : old.firstSeen,
                        source.lastSeen());
                seen.put(id, now);
                if (old == null
                        || !old.address.equals(now.address)
                        || old.lastSeen / STORED_MILLIS != now.lastSeen / STORED_MILLIS) {
                    changed.put(id, now);
                }
            }
        }
        if (!changed.isEmpty()) {
            database.put(Database.Table.NDI_SOURCES, changed);
        }
        sources.putAll(seen);
        sources.values().stream()
                .filter(source -> source.visible() ? announced.add(source.id) : announced.remove(source.id))
                .forEach(source -> events.publish("ndi", view(source)));
    }

    private synchronized Object rename(ApiRequest call) {
        StoredSource old = get(call.id());
        Fields body = call.body();
        String name = body.text("displayName", "\\P{Cc}{0,200}", "must be at most 200 characters")
                .filter(text -> !text.isBlank())
                .orElse(null);
        body.finish("id", "name", "address", "visible", "firstSeen", "lastSeen");
        StoredSource renamed = new StoredSource(old.id, old.name, name, old.address, old.firstSeen, old.lastSeen);
        database.put(Database.Table.NDI_SOURCES, old.id, renamed);
        sources.put(old.id, renamed);
        return view(renamed);
    }

    private synchronized Object remove(ApiRequest call) {
        database.delete(Database.Table.NDI_SOURCES, get(call.id()).id);
        sources.remove(call.id());
        announced.remove(call.id());
        return Api.Reply.NOTHING;
    }
}
