package io.camelmedia.ffmpeg.internal.transport;

import io.camelmedia.ffmpeg.internal.Jobs;
import io.camelmedia.ffmpeg.internal.RouteSource;
import io.camelmedia.ffmpeg.internal.SourceConsumer;
import io.camelmedia.ffmpeg.internal.StreamBody;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.process.StreamPlan;
import io.camelmedia.internal.source.live.Ingest;
import io.camelmedia.internal.stream.Input;
import io.camelmedia.internal.stream.fanout.Statistics;
import io.camelmedia.internal.stream.transport.Connection;
import io.camelmedia.internal.stream.transport.Dialer;
import io.camelmedia.internal.stream.transport.DialingConnector;
import io.camelmedia.internal.stream.transport.Sessions;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.apache.camel.CamelContext;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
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
        super(endpoint, processor, new DialedSource<>(Jobs.of(endpoint.getCamelContext()), settings, events, dialers));
    }

    private record DialedSource<C extends Connection>(
            Jobs jobs,
            TransportSettings settings,
            @Nullable ConnectionEvents<C> events,
            Function<Monitor, Dialer<C>> dialers)
            implements RouteSource {
        @Override
        public StreamPlan open(Exchange exchange, Statistics statistics, boolean again) {
            AtomicReference<DialingConnector<C>> made = new AtomicReference<>();
            Input.Lease lease = jobs.open(exchange, settings.label(), job -> {
                DialingConnector<C> connector = connector(exchange.getContext(), statistics);
                made.set(connector);
                return Ingest.start(connector, settings.toIngest(jobs.limits(), true), statistics, job.sibling());
            });
            StreamPlan plan = StreamBody.adopt(exchange, settings.streamName(), lease);
            exchange.getMessage()
                    .getHeaders()
                    .putAll(Objects.requireNonNull(made.get()).headers());
            return plan;
        }

        private DialingConnector<C> connector(CamelContext context, Statistics statistics) {
            Resources owned = new Resources();
            Monitor monitor = owned.own(new Monitor(context, settings.label(), settings.events()));
            Sessions<C> sessions = new Sessions<>();
            if (events != null) {
                sessions = SessionReporter.sessions(settings.label(), monitor, events, owned);
                statistics.describe("connections", sessions::statistics);
            }
            Dialer<C> dialer = dialers.apply(monitor);
            dialer.details().forEach(statistics::describe);
            return new DialingConnector<>(
                    dialer, sessions, settings.streamName(), jobs.limits(), settings.timeout(), owned);
        }
    }
}
