package io.camelmedia.app.internal.queue;

import io.camelmedia.internal.base.text.Causes;
import io.camelmedia.internal.base.text.Json;
import io.camelmedia.internal.base.text.Secrets;
import java.util.UUID;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.camel.CamelContext;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.RuntimeCamelException;
import org.apache.camel.component.kafka.KafkaConstants;
import org.apache.camel.support.ProcessorEndpoint;
import org.apache.camel.support.service.ServiceSupport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends the events of jobs in order, from a thread of its own, and never fails a job. While the topic works, a job waits a moment for
 * its last event, so that this is there before the job is committed. While it does not, no job waits.
 */
public final class EventSender extends ServiceSupport {
    private static final Logger LOG = LoggerFactory.getLogger(EventSender.class);
    private static final int MOST_UNSENT = 1000;

    /** Progress is soon out of date, and leaves the rest of the queue to the ends of jobs. */
    private static final int MOST_UNSENT_PROGRESS = 32;

    private static final long PATIENCE_SECONDS = 3;
    private static final long IDLE_SECONDS = 10;

    private final String topic;
    private final String uri;
    private final ProducerTemplate template;
    private final ThreadPoolExecutor sender;
    private final AtomicBoolean failing = new AtomicBoolean();

    private EventSender(CamelContext context, String topic, String uri) {
        this.topic = topic;
        this.uri = uri;
        template = context.createProducerTemplate();
        sender = new ThreadPoolExecutor(
                1,
                1,
                IDLE_SECONDS,
                TimeUnit.SECONDS,
                new ArrayBlockingQueue<>(MOST_UNSENT),
                task -> context.getExecutorServiceManager().newThread("Media-events", task));
        sender.allowCoreThreadTimeOut(true);
    }

    /** Returns an endpoint that takes a job's progress, its result, or its exchange once it is given up. */
    public static Endpoint endpoint(CamelContext context, String topic, String uri) {
        EventSender events = new EventSender(context, topic, uri);
        try {
            context.addService(events);
        } catch (Exception e) {
            throw RuntimeCamelException.wrapRuntimeException(e);
        }
        return new ProcessorEndpoint("media-events:" + UUID.randomUUID(), context, events::offer);
    }

    private void offer(Exchange exchange) {
        try {
            Messages.Event event = Messages.event(exchange);
            boolean last = event.progress() == null;
            if (last || (!failing.get() && sender.getQueue().size() < MOST_UNSENT_PROGRESS)) {
                Future<?> sent = sender.submit(() -> send(event));
                if (last && !failing.get()) {
                    sent.get(PATIENCE_SECONDS, TimeUnit.SECONDS);
                }
            }
        } catch (TimeoutException e) {
            warn("it has taken none for " + PATIENCE_SECONDS + "s");
        } catch (RejectedExecutionException e) {
            warn("too many are waiting");
        } catch (ExecutionException | RuntimeException e) {
            warn(Causes.describe(e));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** The name is the key, so that one job's events stay in order. */
    private void send(Messages.Event event) {
        try {
            template.sendBodyAndHeader(uri, Json.write(event), KafkaConstants.KEY, event.name());
            if (failing.getAndSet(false)) {
                LOG.info("The topic {} takes events again", topic);
            }
        } catch (RuntimeException e) {
            if (!sender.isShutdown()) {
                warn(Causes.describe(e));
            }
        }
    }

    private void warn(String why) {
        if (!failing.getAndSet(true)) {
            LOG.warn(
                    "Events do not reach the topic {}, and jobs go on without them: {}; check that it exists, and may be written",
                    topic,
                    Secrets.redact(why));
        }
    }

    @Override
    protected void doStop() {
        int unsent = sender.shutdownNow().size();
        if (unsent > 0 && failing.get()) {
            LOG.warn("{} events were never sent to the topic {}", unsent, topic);
        }
        template.stop();
    }
}
