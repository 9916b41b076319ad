package io.camelmedia.ffmpeg.internal.transport;

import io.camelmedia.ffmpeg.internal.StreamProducer;
import io.camelmedia.ffmpeg.internal.Template;
import io.camelmedia.ffmpeg.internal.TerminalRunner;
import io.camelmedia.internal.base.job.Resources;
import java.util.function.Function;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;

/** A producer that sends each exchange's stream to peers, and completes when that has ended. */
abstract class TransportProducer extends StreamProducer {
    final TerminalRunner runner;

    /** What is closed when the producer stops. */
    final Resources running = new Resources();

    TransportProducer(Endpoint endpoint) {
        super(endpoint);
        runner = new TerminalRunner(endpoint.getCamelContext());
    }

    /** Parses an option that may hold Simple expressions. Only the route's own text is evaluated, never what that yields. */
    protected final Function<Exchange, String> expression(String text) {
        return new Template(getEndpoint().getCamelContext(), text)::evaluate;
    }

    /** Returns whether an option is the same for every exchange. */
    protected final boolean isConstant(String text) {
        return !new Template(getEndpoint().getCamelContext(), text).dynamic();
    }

    @Override
    protected void doStop() throws Exception {
        running.close();
        super.doStop();
    }
}
