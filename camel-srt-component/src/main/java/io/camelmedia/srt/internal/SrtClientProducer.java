package io.camelmedia.srt.internal;

import io.camelmedia.ffmpeg.internal.StreamBody;
import io.camelmedia.ffmpeg.internal.StreamProducer;
import io.camelmedia.ffmpeg.internal.Template;
import io.camelmedia.ffmpeg.internal.TerminalRunner;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.output.push.MpegTsOutput;
import io.camelmedia.internal.process.StreamPlan;
import io.camelmedia.internal.stream.relay.ReconnectingSender;
import io.camelmedia.internal.stream.relay.TransportOutput;
import io.camelmedia.srt.internal.socket.SocketOptions;
import io.camelmedia.srt.internal.socket.SrtTarget;
import java.util.Objects;
import org.apache.camel.CamelContext;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/** Sends each exchange's stream as MPEG-TS: the very bytes that came, if no stage lies between. */
public final class SrtClientProducer extends StreamProducer {
    private final SrtSettings settings;
    private final Ports ports;
    private final TerminalRunner runner;
    private final @Nullable Template name;
    private final @Nullable Template streamId;
    private final Resources running = new Resources();
    private volatile @Nullable Readers readers;

    public SrtClientProducer(Endpoint endpoint, SrtSettings settings, Ports ports) {
        super(endpoint);
        this.settings = settings;
        this.ports = ports;
        runner = new TerminalRunner(endpoint.getCamelContext());
        name = template(settings.name());
        streamId = template(settings.socket().streamId());
    }

    private @Nullable Template template(@Nullable String text) {
        return text == null ? null : new Template(getEndpoint().getCamelContext(), text);
    }

    @Override
    protected void doStart() throws Exception {
        super.doStart();
        CamelContext context = getEndpoint().getCamelContext();
        Readers desk = new Readers(settings, running.own(new Connections(context, settings)));
        readers = desk;
        if (settings.target().shared()) {
            Resources admitting = new Resources();
            ports.join(desk, context.getExecutorServiceManager(), admitting, running);
            running.own(desk.connections()::hangUpAll);
            running.own(admitting);
        }
    }

    @Override
    protected void doStop() throws Exception {
        running.close();
        super.doStop();
    }

    @Override
    protected void run(Exchange exchange) {
        StreamPlan plan = runner.take(exchange);
        String chosen = name == null ? StreamBody.name(exchange, plan) : name.evaluate(exchange);
        SocketOptions socket = settings.socket().withStreamId(streamId == null ? null : streamId.evaluate(exchange));
        Runnable onLoss =
                () -> plan.live().ifPresent(source -> source.statistics().countDroppedGops(1, true));
        Readers desk = Objects.requireNonNull(readers);
        SrtTarget target = settings.target();
        TransportOutput output = (feed, job) -> target.shared()
                ? desk.offer(chosen, feed, job, onLoss)
                : new ReconnectingSender(
                        feed,
                        target.toString(),
                        job,
                        interrupted -> desk.connections().opened(target.dial(socket, interrupted), chosen),
                        onLoss,
                        problem -> plan.live()
                                .ifPresent(source -> source.statistics().reportOutput(this, problem)));
        if (plan.transport().isPresent()) {
            runner.relay(exchange, plan, chosen, output);
        } else {
            runner.run(
                    exchange,
                    plan.fittedTo(MpegTsOutput.FORMAT),
                    chosen,
                    job -> new MpegTsOutput(chosen, output, plan.live().isPresent() ? null : settings.patience(), job));
        }
    }
}
