package io.camelmedia.ffmpeg.internal.transport;

import io.camelmedia.internal.process.StreamPlan;
import io.camelmedia.internal.stream.transport.Dialer;
import io.camelmedia.internal.stream.transport.MpegTsConnection;
import io.camelmedia.internal.stream.transport.ReconnectingSender;
import io.camelmedia.internal.stream.transport.Sessions;
import java.time.Duration;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;

/** Sends each exchange's stream as MPEG-TS to one peer at a time, and dials again after each break. */
public abstract class MpegTsClientProducer<C extends MpegTsConnection> extends SessionProducer<C> {
    private final Duration retryFor;

    /** The last argument is how long a finite stream waits for a peer. */
    protected MpegTsClientProducer(
            Endpoint endpoint, TransportSettings settings, ConnectionEvents<C> events, Duration retryFor) {
        super(endpoint, settings, events);
        this.retryFor = retryFor;
    }

    /** Returns what connects an exchange's stream to its peer. */
    protected abstract Dialer<C> dialer(Exchange exchange);

    @Override
    protected final void send(Exchange exchange, StreamPlan plan, String name) {
        Dialer<C> dialer = dialer(exchange);
        Sessions<C> sessions = sessions();
        sendMpegTs(
                exchange,
                plan,
                name,
                retryFor,
                (feed, job) -> new ReconnectingSender(
                        feed,
                        settings.label(),
                        job,
                        interrupted -> sessions.open(dialer.dial(interrupted), name),
                        lossCounter(plan),
                        problem -> plan.live()
                                .ifPresent(source -> source.statistics().reportOutput(this, problem))));
    }
}
