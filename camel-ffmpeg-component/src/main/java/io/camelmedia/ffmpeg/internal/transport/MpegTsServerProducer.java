package io.camelmedia.ffmpeg.internal.transport;

import io.camelmedia.internal.process.StreamPlan;
import io.camelmedia.internal.stream.server.MpegTsOffer;
import io.camelmedia.internal.stream.server.SharedPorts;
import io.camelmedia.internal.stream.transport.MpegTsConnection;
import java.time.Duration;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;

/** Offers each exchange's stream as MPEG-TS to the readers of a shared port. */
public final class MpegTsServerProducer<C extends MpegTsConnection, E> extends ServerProducer<C, E> {
    private final Duration retryFor;

    /** The last argument is how long a finite stream waits for a reader. */
    public MpegTsServerProducer(
            Endpoint endpoint,
            TransportSettings settings,
            ConnectionEvents<C> events,
            SharedPorts<C, E> ports,
            E protocol,
            Duration retryFor) {
        super(endpoint, settings, events, ports, protocol);
        this.retryFor = retryFor;
    }

    @Override
    protected void send(Exchange exchange, StreamPlan plan, String name) {
        sendMpegTs(
                exchange,
                plan,
                name,
                retryFor,
                (feed, job) -> new MpegTsOffer<>(readers(), name, feed, job, lossCounter(plan)));
    }
}
