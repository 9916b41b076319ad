package io.camelmedia.ndi.internal.runtime;

import com.sun.jna.Pointer;
import io.camelmedia.api.MediaException;
import io.camelmedia.internal.base.NativeHandle;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;

/**
 * Looks for sources. One thread uses it.
 *
 * <p>All NDI programs on a machine share the port on which it is asked directly, and each of the runtime's finders stays with the
 * one that happened to answer. So with extra addresses, new finders are tried all the time, and those kept that see something more.
 */
public final class Finder implements AutoCloseable {
    private static final int WAIT_MILLIS = 100;
    private static final int MOST_KEPT = 32;
    private static final long EAGER_NANOS = TimeUnit.SECONDS.toNanos(5);
    private static final long TRIAL_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

    private final Search search;
    private final Instance first;
    private final List<Instance> others = new ArrayList<>();

    private record Instance(Pointer finder, NativeHandle handle, long made) {
        static Instance of(Search search) {
            try (Struct settings = new Struct()) {
                Pointer made = Ndi.api()
                        .findCreateV2(settings.flag(true).text(search.groups()).text(search.extraIps()).bytes);
                if (made == null) {
                    throw new MediaException("The NDI runtime cannot look for sources; check groups and extraIps");
                }
                return new Instance(made, new NativeHandle(() -> Ndi.api().findDestroy(made)), System.nanoTime());
            }
        }

        /** Returns whether it sees a source that was not among those found. */
        boolean addTo(Map<String, String> found) {
            int before = found.size();
            int[] count = new int[1];
            Pointer sources = Ndi.api().findGetCurrentSources(finder, count);
            for (long i = 0; sources != null && i < count[0]; i++) {
                found.putIfAbsent(
                        Struct.text(sources.getLong(2 * i * Long.BYTES)),
                        Struct.text(sources.getLong((2 * i + 1) * Long.BYTES)));
            }
            return found.size() > before;
        }
    }

    public Finder(Search search) {
        this.search = search;
        first = Instance.of(search);
    }

    /** Waits a moment for a change, and returns the address of each source by its name. */
    public Map<String, String> poll() {
        Ndi.api().findWaitForSources(first.finder, WAIT_MILLIS);
        Map<String, String> found = new TreeMap<>();
        first.addTo(found);
        long now = System.nanoTime();
        others.removeIf(other -> {
            boolean useless = !other.addTo(found) && now - other.made > TRIAL_NANOS;
            if (useless) {
                other.handle.close();
            }
            return useless;
        });
        boolean due =
                now - first.made < EAGER_NANOS || others.stream().allMatch(other -> now - other.made > TRIAL_NANOS);
        if (search.extraIps() != null && due && others.size() < MOST_KEPT) {
            others.add(Instance.of(search));
        }
        return found;
    }

    @Override
    public void close() {
        others.forEach(other -> other.handle.close());
        first.handle.close();
    }
}
