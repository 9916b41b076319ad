package io.camelmedia.ffmpeg.internal;

import io.camelmedia.internal.base.text.Causes;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.apache.camel.CamelContext;
import org.apache.camel.Endpoint;
import org.apache.camel.ProducerTemplate;
import org.jspecify.annotations.Nullable;

/** Sends events to an endpoint in order, from a thread of its own and a bounded queue, so that a slow one delays no media. */
public final class Events implements AutoCloseable {
    private static final int MOST_UNSENT = 4096;
    private static final long LAST_MILLIS = 300;

    private final @Nullable Endpoint target;
    private final java.util.function.Consumer<String> warn;
    private final ProducerTemplate template;
    private final ThreadPoolExecutor sender;

    /** Takes the endpoint's URI, or null to send nothing, and who is told of an event that is lost. */
    public Events(CamelContext context, @Nullable String uri, java.util.function.Consumer<String> warn) {
        this.warn = warn;
        target = uri == null ? null : context.getEndpoint(uri);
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
                        warn.accept("the events endpoint is so far behind that an event was dropped");
                    }
                });
    }

    public void send(String name, Object event) {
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
                    warn.accept("an event could not be sent: " + Causes.describe(failure));
                }
            });
        }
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
