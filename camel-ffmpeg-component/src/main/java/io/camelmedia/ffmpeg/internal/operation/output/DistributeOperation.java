package io.camelmedia.ffmpeg.internal.operation.output;

import io.camelmedia.api.MediaException;
import io.camelmedia.api.OutputException;
import io.camelmedia.ffmpeg.internal.ExchangeWatcher;
import io.camelmedia.ffmpeg.internal.Template;
import io.camelmedia.ffmpeg.internal.TerminalRunner;
import io.camelmedia.ffmpeg.internal.operation.ComponentState;
import io.camelmedia.ffmpeg.internal.operation.Operation;
import io.camelmedia.ffmpeg.internal.operation.OperationContext;
import io.camelmedia.ffmpeg.internal.operation.OperationType;
import io.camelmedia.ffmpeg.internal.operation.OptionSet;
import io.camelmedia.ffmpeg.internal.operation.Options;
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
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/** {@code ffmpeg:distribute}: has workers make the segments, and publishes the manifests. */
public final class DistributeOperation implements Operation {
    private static final OptionSet OPTIONS = PublishSettings.OPTIONS
            .with("tasks", "results", "chunkDuration", "resultTimeout", "inputUrl")
            .and(OptionSet.SINK_RETRIES)
            .shared("iFramePlaylists", "Whether HLS gets I-frame playlists for trick play.")
            .shared(
                    "sink",
                    "The endpoint that gets the manifests. It is required, and must be the place that the workers write to. Wrap one that has options of its own in RAW().")
            .shared(
                    "segmentDuration",
                    "The length of a segment to aim for. Segments begin on keyframes. By default it is 4s.")
            .shared(
                    "formats",
                    "The manifests to write: hls, dash or hls,dash. By default they are both, or hls alone with segmentFormat=ts.")
            .shared(
                    "encryption",
                    "How to encrypt the segments: none, or cenc for CMAF under your key. For aes-128, use ffmpeg:package.")
            .shared(
                    "key",
                    "With cenc, the key, as 32 hexadecimal digits. It does not travel in the tasks, so give each worker the same one.")
            .shared("keyUrl", "With cenc, the URL from which HLS players get the key. It is optional.");
    public static final OperationType TYPE = new OperationType("distribute", OPTIONS, DistributeOperation::new);

    private final ComponentState component;
    private final TerminalRunner runner;
    private final PublishSettings publishing;
    private final PackageSpec spec;
    private final Endpoint tasks;
    private final Endpoint results;
    private final long chunkDuration;
    private final long patience;
    private final @Nullable Template inputUrl;

    DistributeOperation(OperationContext context) {
        component = context.component();
        Options options = context.options();
        if (Values.plain(options.text("encryption")).equals("aes-128")) {
            throw new IllegalArgumentException(
                    "ffmpeg:distribute has no aes-128, since its keys would travel in the tasks; use encryption=cenc, or ffmpeg:package");
        }
        runner = context.runner();
        publishing = new PublishSettings(context);
        spec = publishing.spec("4s");
        tasks = context.camel().getEndpoint(options.required("tasks", "seda:tasks"));
        results = context.camel().getEndpoint(options.required("results", "seda:results"));
        chunkDuration = options.duration("chunkDuration", 200 * Time.MILLISECOND);
        patience = options.duration("resultTimeout", Time.SECOND);
        inputUrl = context.optionalTemplate("inputUrl");
    }

    @Override
    public void start(Resources untilStopped) throws Exception {
        component.results().listen(results, untilStopped);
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
                                        component.results().dispatcher())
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
        Exception failure = component
                .template()
                .get()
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
