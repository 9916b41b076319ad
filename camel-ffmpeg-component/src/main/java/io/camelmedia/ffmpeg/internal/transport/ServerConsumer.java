package io.camelmedia.ffmpeg.internal.transport;

import io.camelmedia.api.MediaException;
import io.camelmedia.ffmpeg.internal.Jobs;
import io.camelmedia.ffmpeg.internal.SourceConsumer;
import io.camelmedia.ffmpeg.internal.SourceHealth;
import io.camelmedia.ffmpeg.internal.StreamBody;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.process.StreamPlan;
import io.camelmedia.internal.source.live.Ingest;
import io.camelmedia.internal.stream.Input;
import io.camelmedia.internal.stream.fanout.LiveSource;
import io.camelmedia.internal.stream.fanout.Statistics;
import io.camelmedia.internal.stream.server.Publication;
import io.camelmedia.internal.stream.server.Publishers;
import io.camelmedia.internal.stream.server.SharedPorts;
import io.camelmedia.internal.stream.transport.Connection;
import io.camelmedia.internal.stream.transport.Sessions;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.apache.camel.CamelContext;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;
import org.apache.camel.support.DefaultConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A consumer that listens on a shared port, and begins an exchange, on a thread of its own, for each stream that is published.
 *
 * @param <E> what the protocol knows of an endpoint
 */
public final class ServerConsumer<C extends Connection, E> extends DefaultConsumer {
    private static final long STOP_MILLIS = 1_500;
    private static final long PREDECESSOR_MILLIS = 10_000;

    private final TransportSettings settings;
    private final ConnectionEvents<C> events;
    private final SharedPorts<C, E> ports;
    private final E protocol;
    private final CamelContext context;
    private final Jobs jobs;
    private final Resources admitting = new Resources();
    private final Resources running = new Resources();
    private final Set<LiveSource> sources = ConcurrentHashMap.newKeySet();
    private volatile Statistics statistics = new Statistics();
    private volatile BooleanSupplier idle = () -> true;
    private volatile boolean stopping;

    public ServerConsumer(
            Endpoint endpoint,
            Processor processor,
            TransportSettings settings,
            ConnectionEvents<C> events,
            SharedPorts<C, E> ports,
            E protocol) {
        super(endpoint, processor);
        this.settings = settings;
        this.events = events;
        this.ports = ports;
        this.protocol = protocol;
        context = endpoint.getCamelContext();
        jobs = Jobs.of(context);
    }

    @Override
    protected void doStart() throws Exception {
        super.doStart();
        stopping = false;
        Monitor monitor = running.own(new Monitor(context, settings.label(), settings.events()));
        Sessions<C> sessions = SessionReporter.sessions(settings.label(), monitor, events, running);
        statistics = new Statistics();
        statistics.enter(Statistics.State.LISTENING, null);
        statistics.describe("connections", sessions::statistics);
        SourceHealth.monitor(this, statistics, running);
        Publishers<C> publishers = new Publishers<>(
                new Publishers.Settings(
                        settings.label(),
                        ports.admission(protocol),
                        settings.streamName(),
                        jobs.limits(),
                        settings.timeout()),
                sessions,
                task -> context.getExecutorServiceManager().newThread("Media-source", task),
                stream -> route(stream, monitor));
        idle = publishers::idle;
        admitting.own(publishers::stop);
        ports.join(protocol, publishers, admitting, running);
    }

    @Override
    protected void doStop() throws Exception {
        stopping = true;
        admitting.close();
        Time.waitUntil(STOP_MILLIS, idle);
        // Another route may have been handed a stream.
        sources.forEach(ServerConsumer::release);
        running.close();
        statistics.enter(Statistics.State.IDLE, null);
        super.doStop();
    }

    /** Sends one stream's exchange down the route, and waits for the stream to end. */
    private void route(Publication<C> stream, Monitor monitor) {
        try (Resources held = new Resources()) {
            Exchange exchange = createExchange(false);
            LiveSource source = open(exchange, stream, statistics.branch(held), monitor);
            if (source == null) {
                releaseExchange(exchange, false);
                return;
            }
            sources.add(source);
            held.own(() -> sources.remove(source));
            // The routes that it sends to may still be starting, and the last stream of its name may still be
            // finishing.
            Time.waitUntil(
                    PREDECESSOR_MILLIS, () -> stopping || (!context.isStarting() && stream.predecessorFinished()));
            SourceConsumer.process(this, exchange);
            while (!stopping && !source.released() && !source.feed().ended()) {
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(Job.POLL_MILLIS));
            }
            if (stopping) {
                release(source);
            }
        }
    }

    /** Waits for media, and makes the stream the exchange's body. Returns null if none comes. */
    private @Nullable LiveSource open(Exchange exchange, Publication<C> stream, Statistics own, Monitor monitor) {
        try {
            Input.Lease lease = jobs.open(
                    exchange,
                    Values.printable(stream.name()),
                    job -> Ingest.start(stream, settings.toIngest(jobs.limits(), false), own, job.sibling()));
            stream.markStarted();
            StreamPlan plan = StreamBody.adopt(exchange, stream.name(), lease);
            exchange.getMessage().getHeaders().putAll(stream.publisher().headers());
            return plan.live().orElseThrow();
        } catch (MediaException e) {
            if (!stopping) {
                C publisher = stream.publisher();
                monitor.warn(publisher.peer() + " was dropped, and must send " + publisher.expectedMedia() + ": "
                        + e.getMessage());
            }
            return null;
        }
    }

    private static void release(LiveSource source) {
        if (!source.released()) {
            source.release();
        }
    }
}
