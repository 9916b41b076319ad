package io.camelmedia.ffmpeg.internal.transport;

import io.camelmedia.ffmpeg.internal.Events;
import io.camelmedia.ffmpeg.internal.SourceHealth;
import io.camelmedia.ffmpeg.internal.Warnings;
import io.camelmedia.ffmpeg.internal.monitor.Beans;
import io.camelmedia.ffmpeg.internal.monitor.SourceMeters;
import io.camelmedia.internal.base.job.Resources;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.camel.CamelContext;
import org.jspecify.annotations.Nullable;

/** Where a transport makes things known: its {@code events} endpoint, JMX and Micrometer. No call waits. */
public final class Monitor implements AutoCloseable {
    private final CamelContext context;
    private final Warnings warnings;
    private final Events events;

    /** Takes what the log calls the endpoint, and the URI of the endpoint that gets events, if there is one. */
    public Monitor(CamelContext context, String label, @Nullable String eventsUri) {
        this.context = context;
        warnings = new Warnings(label);
        events = new Events(context, eventsUri, warnings);
    }

    /** Sends an event about the stream of this name. */
    public void event(String name, Object body) {
        events.send(name, body);
    }

    /** Logs what a peer can cause at will, and so not every time. */
    void warn(String what) {
        warnings.accept(what);
    }

    /** Shows an MXBean and gauges, with these labels and the context's name, until the resources are closed. */
    public void expose(
            String type,
            Object bean,
            Map<String, Supplier<Number>> gauges,
            Map<String, String> labels,
            Resources until) {
        Map<String, String> all = new HashMap<>(labels);
        all.put("context", context.getName());
        Beans.register(bean, type, all, until);
        SourceHealth.meterRegistries(context).ifPresent(found -> SourceMeters.gauges(found, gauges, all, until));
    }

    @Override
    public void close() {
        events.close();
    }
}
