package io.camelmedia.ffmpeg.internal.transport;

import io.camelmedia.ffmpeg.internal.Jobs;
import io.camelmedia.ffmpeg.internal.SourceConsumer;
import io.camelmedia.ffmpeg.internal.StreamBody;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.process.StreamPlan;
import io.camelmedia.internal.source.live.Ingest;
import io.camelmedia.internal.stream.Input;
import io.camelmedia.internal.stream.transport.Connection;
import io.camelmedia.internal.stream.transport.Dialer;
import io.camelmedia.internal.stream.transport.Session;
import io.camelmedia.internal.stream.transport.SessionConnector;
import io.camelmedia.internal.stream.transport.Sessions;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.apache.camel.Endpoint;
import org.apache.camel.Processor;
import org.jspecify.annotations.Nullable;

/** A consumer that has one peer at a time, and begins an exchange for each stream that it gets from there. */
public final class ClientConsumer extends SourceConsumer {
    /**
     * Makes one that has not started.
     *
     * @param events null if the protocol reports no connections
     * @param dialers makes the dialer of each stream, with a monitor that lasts as long
     */
    public <C extends Connection> ClientConsumer(
            Endpoint endpoint,
            Processor processor,
            TransportSettings settings,
            @Nullable ConnectionEvents<C> events,
            Function<Monitor, Dialer<C>> dialers) {
        super(endpoint, processor, (exchange, statistics, again) -> {
            Jobs jobs = Jobs.of(exchange.getContext());
            AtomicReference<Map<String, Object>> headers = new AtomicReference<>(Map.of());
            Input.Lease lease = jobs.open(exchange, settings.label(), job -> {
                Resources owned = new Resources();
                Monitor monitor = owned.own(new Monitor(exchange.getContext(), settings.label(), settings.events()));
                Sessions<C> sessions = new Sessions<>();
                if (events != null) {
                    sessions = SessionReporter.sessions(settings.label(), monitor, events, owned);
                    statistics.describe("connections", sessions::statistics);
                }
                Dialer<C> dialer = dialers.apply(monitor);
                owned.own(dialer::close);
                dialer.details().forEach(statistics::describe);
                return Ingest.start(
                        connector(dialer, sessions, settings, jobs, headers, owned),
                        settings.toIngest(jobs.limits(), true),
                        statistics,
                        job.sibling());
            });
            StreamPlan plan = StreamBody.adopt(exchange, settings.streamName(), lease);
            exchange.getMessage().getHeaders().putAll(headers.get());
            return plan;
        });
    }

    /** Returns what dials again after each break, and notes each connection's headers. It takes over the resources. */
    private static <C extends Connection> SessionConnector<C> connector(
            Dialer<C> dialer,
            Sessions<C> sessions,
            TransportSettings settings,
            Jobs jobs,
            AtomicReference<Map<String, Object>> headers,
            Resources owned) {
        return new SessionConnector<>(jobs.limits(), settings.timeout()) {
            @Override
            protected Session<C> next(Job job, BooleanSupplier interrupted) throws IOException {
                C connection = dialer.dial(interrupted);
                headers.set(connection.headers());
                return sessions.open(connection, settings.streamName());
            }

            @Override
            public boolean listens() {
                return dialer.listens();
            }

            @Override
            public void close() {
                owned.close();
            }
        };
    }
}
