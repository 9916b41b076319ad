package io.camelmedia.ffmpeg.internal.transport;

import io.camelmedia.ffmpeg.internal.ExchangeWatcher;
import io.camelmedia.ffmpeg.internal.SourceHealth;
import io.camelmedia.ffmpeg.internal.StreamBody;
import io.camelmedia.ffmpeg.internal.Warnings;
import io.camelmedia.ffmpeg.internal.monitor.Beans;
import io.camelmedia.ffmpeg.internal.monitor.SourceMeters;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.base.text.Causes;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.apache.camel.CamelContext;
import org.apache.camel.Endpoint;
import org.apache.camel.ProducerTemplate;
import org.jspecify.annotations.Nullable;

/**
 * Where a transport makes things known: its {@code events} endpoint, JMX and Micrometer. No call waits. Events go out in order, from
 * a thread of its own and a bounded queue, so that a slow endpoint delays no media.
 */
public final class Monitor implements AutoCloseable {
    private static final int MOST_UNSENT = 4096;
    private static final long LAST_MILLIS = 300;

    private final CamelContext context;
    private final Warnings warnings;
    private final @Nullable Endpoint target;
    private final ProducerTemplate template;
    private final ThreadPoolExecutor sender;

    /** Takes what the log calls the endpoint, and the URI of the endpoint that gets events, if there is one. */
    public Monitor(CamelContext context, String label, @Nullable String eventsUri) {
        this.context = context;
        warnings = new Warnings(label);
        target = eventsUri == null ? null : context.getEndpoint(eventsUri);
        template = context.createProducerTemplate();
        sender = new ThreadPoolExecutor(
                0,
                1,
                10,
                TimeUnit.SECONDS,
                new ArrayBlockingQueue<>(MOST_UNSENT),
                task -> context.getExecutorServiceManager().newThread("Media-events", task),
                (task, pool) -> {
                    if (!pool.isShutdown()) {
                        warn("the events endpoint is so far behind that an event was dropped");
                    }
                });
    }

    /** Sends an event about the stream of this name. */
    public void event(String name, Object event) {
        Endpoint to = target;
        if (to != null) {
            sender.execute(() -> {
                Exception failure = template.send(to, exchange -> {
                            exchange.setProperty(ExchangeWatcher.OF_A_JOB, true);
                            exchange.getMessage().setBody(event);
                            exchange.getMessage().setHeader(StreamBody.NAME, name);
                        })
                        .getException();
                if (failure != null) {
                    warn("an event could not be sent: " + Causes.describe(failure));
                }
            });
        }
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
        sender.shutdown();
        try {
            if (!sender.awaitTermination(LAST_MILLIS, TimeUnit.MILLISECONDS)) {
                sender.shutdownNow();
            }
        } catch (InterruptedException e) {
            sender.shutdownNow();
            Thread.currentThread().interrupt();
        }
        template.stop();
    }
}
