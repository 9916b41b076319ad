package io.camelmedia.ffmpeg.internal.transport;

import io.camelmedia.ffmpeg.internal.StreamBody;
import io.camelmedia.internal.output.push.MpegTsOutput;
import io.camelmedia.internal.process.StreamPlan;
import io.camelmedia.internal.stream.relay.TransportOutput;
import io.camelmedia.internal.stream.transport.Connection;
import io.camelmedia.internal.stream.transport.Sessions;
import java.time.Duration;
import java.util.function.Function;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/** A producer whose peers are sessions: it names each stream, and reports its connections. */
abstract class SessionProducer<C extends Connection> extends TransportProducer {
    final TransportSettings settings;
    private final ConnectionEvents<C> events;
    private final @Nullable Function<Exchange, String> name;
    private volatile Sessions<C> sessions = new Sessions<>();

    SessionProducer(Endpoint endpoint, TransportSettings settings, ConnectionEvents<C> events) {
        super(endpoint);
        this.settings = settings;
        this.events = events;
        name = settings.name() == null ? null : expression(settings.name());
    }

    /** Sends a stream under a name, and makes the result the exchange's body. */
    protected abstract void send(Exchange exchange, StreamPlan plan, String name);

    final Sessions<C> sessions() {
        return sessions;
    }

    @Override
    protected void doStart() throws Exception {
        super.doStart();
        Monitor monitor =
                running.own(new Monitor(getEndpoint().getCamelContext(), settings.label(), settings.events()));
        sessions = SessionReporter.sessions(settings.label(), monitor, events, running);
    }

    @Override
    protected final void run(Exchange exchange) {
        StreamPlan plan = runner.take(exchange);
        send(exchange, plan, name == null ? StreamBody.name(exchange, plan) : name.apply(exchange));
    }

    /** Sends MPEG-TS: the very bytes that came, if no stage lies between. A finite stream waits so long for a reader. */
    final void sendMpegTs(
            Exchange exchange, StreamPlan plan, String stream, Duration retryFor, TransportOutput output) {
        if (plan.transport().isPresent()) {
            runner.relay(exchange, plan, stream, output);
        } else {
            runner.run(
                    exchange,
                    plan.fittedTo(MpegTsOutput.FORMAT),
                    stream,
                    job -> new MpegTsOutput(stream, output, plan.live().isPresent() ? null : retryFor, job));
        }
    }

    /** Returns what counts a GOP that a reader had no room for. */
    static Runnable lossCounter(StreamPlan plan) {
        return () -> plan.live().ifPresent(source -> source.statistics().countDroppedGops(1, true));
    }
}
