package io.camelmedia.app.internal.web;

import io.camelmedia.internal.base.text.Json;
import io.vertx.ext.web.RoutingContext;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Server-sent events. A client that does not keep up is disconnected, and no thread waits for any. */
public final class EventStream {
    private static final int MOST_CLIENTS = 100;
    private static final int MOST_UNSENT_BYTES = 1 << 20;

    private final Set<RoutingContext> clients = ConcurrentHashMap.newKeySet();

    public void subscribe(RoutingContext client) {
        if (clients.size() >= MOST_CLIENTS) {
            new Problem(503, null, "There are already " + MOST_CLIENTS + " clients of the events").send(client);
            return;
        }
        client.response()
                .setChunked(true)
                .setWriteQueueMaxSize(MOST_UNSENT_BYTES)
                .putHeader("Content-Type", "text/event-stream")
                .closeHandler(closed -> clients.remove(client));
        client.response().write(": connected\n\n");
        clients.add(client);
    }

    public void publish(String type, Object data) {
        write("event: " + type + "\ndata: " + Json.write(data) + "\n\n");
    }

    /** Keeps proxies from closing a quiet stream. */
    public void ping() {
        write(":\n\n");
    }

    private void write(String text) {
        clients.removeIf(client -> !delivered(text, client));
    }

    private static boolean delivered(String text, RoutingContext client) {
        try {
            if (client.response().writeQueueFull()) {
                client.request().connection().close();
                return false;
            }
            client.response().write(text);
            return true;
        } catch (IllegalStateException e) {
            return false;
        }
    }
}
