package io.camelmedia.ffmpeg.internal;

import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.fleet.ResultDispatcher;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.apache.camel.Consumer;
import org.apache.camel.Endpoint;
import org.apache.camel.support.service.ServiceHelper;

/** Consumes workers' results: one consumer for each endpoint, however many steps of a context distribute through it. */
public final class Results {
    private final ResultDispatcher dispatcher = new ResultDispatcher();
    private final Map<String, Consumer> consumers = new HashMap<>();
    private final Map<String, Integer> users = new HashMap<>();

    public ResultDispatcher dispatcher() {
        return dispatcher;
    }

    /** Consumes from an endpoint until the resources are closed. */
    public synchronized void listen(Endpoint from, Resources until) throws Exception {
        String uri = from.getEndpointUri();
        if (!consumers.containsKey(uri)) {
            Consumer consumer = from.createConsumer(exchange ->
                    dispatcher.deliver(Objects.toString(exchange.getMessage().getBody(String.class), "")));
            ServiceHelper.startService(from, consumer);
            consumers.put(uri, consumer);
        }
        users.merge(uri, 1, Integer::sum);
        until.own(() -> leave(uri));
    }

    private synchronized void leave(String uri) {
        if (users.merge(uri, -1, Integer::sum) == 0) {
            users.remove(uri);
            ServiceHelper.stopAndShutdownService(consumers.remove(uri));
        }
    }
}
