package io.camelmedia.ndi.internal;

import io.camelmedia.ndi.api.NdiSource;
import io.camelmedia.ndi.api.NdiSourceEvent;
import io.camelmedia.ndi.internal.runtime.Finder;
import io.camelmedia.ndi.internal.runtime.Search;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.apache.camel.CamelContext;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps an inventory up to date on a thread of its own, which also tells the listener of each change. */
final class Discovery implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Discovery.class);
    private static final long STOP_MILLIS = 1_500;

    private final SourceRegistry inventory = new SourceRegistry();
    private final Thread thread;
    private volatile boolean closed;

    Discovery(CamelContext context, Search search, BiConsumer<NdiSourceEvent, List<NdiSource>> listener) {
        search.limitation().ifPresent(limitation -> LOG.warn("Nothing may be found: {}", limitation));
        Finder finder = new Finder(search);
        thread = context.getExecutorServiceManager().newThread("Media-discover", () -> {
            try (finder) {
                while (!closed) {
                    Map<String, String> found = finder.poll();
                    // The routes that it sends to may still be starting.
                    if (!context.isStarting()) {
                        inventory
                                .update(found, System.currentTimeMillis())
                                .forEach(event -> listener.accept(event, inventory.list()));
                    }
                }
            }
        });
        thread.start();
    }

    List<NdiSource> sources() {
        return inventory.list();
    }

    @Override
    public void close() {
        closed = true;
        try {
            thread.join(STOP_MILLIS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
