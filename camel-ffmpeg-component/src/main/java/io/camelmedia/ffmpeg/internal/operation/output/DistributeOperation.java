package io.camelmedia.ffmpeg.internal.operation.output;

import io.camelmedia.api.MediaException;
import io.camelmedia.api.OutputException;
import io.camelmedia.ffmpeg.FfmpegEndpoint;
import io.camelmedia.ffmpeg.FleetOptions;
import io.camelmedia.ffmpeg.internal.ExchangeWatcher;
import io.camelmedia.ffmpeg.internal.Template;
import io.camelmedia.ffmpeg.internal.TerminalRunner;
import io.camelmedia.ffmpeg.internal.operation.Operation;
import io.camelmedia.ffmpeg.internal.sink.SinkEndpoints;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.base.text.Causes;
import io.camelmedia.internal.base.text.Names;
import io.camelmedia.internal.base.text.Secrets;
import io.camelmedia.internal.base.text.Urls;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.fleet.Coordinator;
import io.camelmedia.internal.output.packaging.Packager;
import io.camelmedia.internal.output.presentation.PackageSpec;
import io.camelmedia.internal.process.StreamPlan;
import io.camelmedia.internal.source.file.FileSource;
import java.net.URI;
import java.nio.file.Path;
import java.util.function.UnaryOperator;
import org.apache.camel.CamelContext;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/** {@code ffmpeg:distribute}: has workers make the segments, and publishes the manifests. */
public final class DistributeOperation implements Operation {
    private final FfmpegEndpoint endpoint;
    private final TerminalRunner runner;
    private final Publishing publishing;
    private final PackageSpec spec;
    private final Endpoint tasks;
    private final Endpoint results;
    private final long chunkDuration;
    private final long patience;
    private final @Nullable Template inputUrl;

    public DistributeOperation(FfmpegEndpoint endpoint) {
        this.endpoint = endpoint;
        FleetOptions options = endpoint.getFleet();
        CamelContext context = endpoint.getCamelContext();
        if (Values.plain(endpoint.getPackaging().getEncryption()).equals("aes-128")) {
            throw new IllegalArgumentException(
                    "ffmpeg:distribute has no aes-128, since its keys would travel in the tasks; use encryption=cenc, or ffmpeg:package");
        }
        runner = endpoint.runner();
        publishing = new Publishing(endpoint);
        spec = publishing.spec("4s");
        tasks = context.getEndpoint(endpoint.required(options.getTasks(), "tasks", "seda:tasks"));
        results = context.getEndpoint(endpoint.required(options.getResults(), "results", "seda:results"));
        chunkDuration =
                Values.duration("chunkDuration", options.getChunkDuration(), 200 * Time.MILLISECOND, Time.NEVER);
        patience = Values.duration("resultTimeout", options.getResultTimeout(), Time.SECOND, Time.NEVER);
        inputUrl = options.getInputUrl() == null ? null : new Template(context, options.getInputUrl());
    }

    @Override
    public void start(Resources untilStopped) throws Exception {
        endpoint.getComponent().results().listen(results, untilStopped);
    }

    @Override
    public void process(Exchange exchange) {
        StreamPlan plan = runner.take(exchange);
        if (plan.transcode() != null && plan.transcode().video().processor() != null) {
            throw new MediaException("A frameProcessor cannot travel to workers; use ffmpeg:package");
        }
        URI url = locate(exchange, plan);
        Packager.Destination destination = publishing.destination(exchange, plan);
        runner.complete(
                exchange,
                plan,
                destination.name(),
                (job, meter) -> publishing.publish(
                        destination,
                        job,
                        () -> new Coordinator(
                                        spec,
                                        chunkDuration,
                                        patience,
                                        task -> send(task, job),
                                        endpoint.getComponent().results().mailbox())
                                .run(plan, url, plan.info(), destination, job, meter)));
    }

    private URI locate(Exchange exchange, StreamPlan plan) {
        if (!(plan.input().source() instanceof FileSource file)) {
            throw new MediaException(plan.input().label()
                    + " is not one file, so workers cannot each read a range of it; use ffmpeg:package");
        }
        if (inputUrl == null) {
            return file.location()
                    .orElseThrow(() -> new MediaException(plan.input().label()
                            + " came as bytes, which workers cannot reach; say where they find it with inputUrl"));
        }
        boolean onHost = inputUrl.literalPrefix().matches("(?is)https?://.*");
        String text = inputUrl.evaluate(exchange, onHost ? Names::encode : UnaryOperator.identity());
        return text.matches("(?is)https?://.*")
                ? Urls.parse(text)
                : Path.of(text).toAbsolutePath().normalize().toUri();
    }

    private void send(String task, Job job) {
        Exception failure = endpoint.getComponent()
                .template()
                .send(tasks, exchange -> {
                    exchange.setProperty(ExchangeWatcher.OF_A_JOB, true);
                    exchange.getMessage().setBody(task);
                })
                .getException();
        if (failure != null) {
            throw new OutputException(
                    "A task of " + job.label() + " could not be sent to " + SinkEndpoints.place(tasks) + ": "
                            + Secrets.redact(Causes.describe(failure)),
                    Secrets.safeCause(failure));
        }
    }
}
