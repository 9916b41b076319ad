package io.camelmedia.ffmpeg.internal.operation.recording;

import io.camelmedia.api.MediaException;
import io.camelmedia.api.OutputException;
import io.camelmedia.api.RecordResult;
import io.camelmedia.ffmpeg.FfmpegEndpoint;
import io.camelmedia.ffmpeg.RecordOptions;
import io.camelmedia.ffmpeg.internal.RecordHealth;
import io.camelmedia.ffmpeg.internal.StreamBody;
import io.camelmedia.ffmpeg.internal.TerminalRunner;
import io.camelmedia.ffmpeg.internal.operation.Operation;
import io.camelmedia.ffmpeg.internal.operation.output.Publishing;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.catalog.Catalog;
import io.camelmedia.internal.catalog.Recording;
import io.camelmedia.internal.catalog.RecordingFormat;
import io.camelmedia.internal.output.file.ContainerCodecs;
import io.camelmedia.internal.output.naming.FileMark;
import io.camelmedia.internal.output.record.Recorder;
import io.camelmedia.internal.output.record.RecordingMaintenance;
import io.camelmedia.internal.process.StreamPlan;
import io.camelmedia.internal.stream.InputPath;
import io.camelmedia.internal.stream.Output;
import java.io.IOException;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;

/** {@code ffmpeg:record}: writes a stream to a folder of recordings. */
public final class RecordOperation implements Operation {
    private final FfmpegEndpoint endpoint;
    private final TerminalRunner runner;
    private final RecordingQuery asked;
    private final Catalog catalog;
    private final Recorder.Settings settings;

    private final Pattern include;
    private final RecordingMaintenance housekeeping;
    private final RecordHealth health;

    public RecordOperation(FfmpegEndpoint endpoint) {
        this.endpoint = endpoint;
        RecordOptions options = endpoint.getRecording();
        runner = endpoint.runner();
        asked = new RecordingQuery(endpoint);
        if (endpoint.given("name") && !asked.name.usesName()) {
            Publishing.refuseKeepFolders(endpoint, "a name that is not built on ${header.CamelMediaName}");
        }
        catalog = new Catalog(asked.directory);
        RecordingFormat format = RecordingFormat.parse(
                endpoint.own("format", endpoint.getCommon().getFormat(), "mp4"));
        settings = new Recorder.Settings(
                format,
                new ContainerCodecs(format.format(), false),
                Values.duration("fileDuration", options.getFileDuration(), 200 * Time.MILLISECOND, 3600 * Time.SECOND));

        include = RecordOptions.pattern("include", Objects.requireNonNullElse(options.getInclude(), "(?s).*"));
        housekeeping = new RecordingMaintenance(
                catalog,
                options.toRetention(),
                endpoint.given("sink") ? Publishing.sink(endpoint, Publishing.sinkEndpoint(endpoint)) : null);
        health = new RecordHealth(catalog.root());
    }

    @Override
    public void start(Resources untilStopped) {
        CamelContext context = endpoint.getCamelContext();
        housekeeping.start(new Job("the recordings", context.getExecutorServiceManager()::newThread), untilStopped);
        health.register(context, untilStopped);
    }

    @Override
    public void process(Exchange exchange) {
        StreamPlan plan = runner.take(exchange);
        String name = endpoint.given("name") ? asked.name(exchange) : StreamBody.name(exchange, plan);
        if (!include.matcher(name).matches()) {
            exchange.getMessage().setBody(new RecordResult(name, 0, 0, null, null));
            return;
        }
        Recording reels = catalog.stream(name);
        long start = asked.range(exchange).from();
        if (start > 0 && plan.live().isPresent()) {
            throw new MediaException(
                    plan.input().label() + " is live, so it is recorded at the present time; remove start");
        }
        try {
            if (plan.live().isPresent()) {
                runner.run(exchange, plan, name, job -> new Recorder(reels, settings, Time.NONE, housekeeping, job));
            } else {
                InputPath namedAfter =
                        StreamBody.namedAfter(exchange, plan, endpoint.given("name") ? asked.name : null);
                Function<Job, Output<RecordResult>> recorder =
                        job -> new Recorder(reels, settings, start > 0 ? start : Time.wallClock(), housekeeping, job);
                StreamPlan fitted = plan.fittedTo(settings.codecs());
                runner.complete(
                        exchange,
                        fitted,
                        name,
                        (job, meter) -> endpoint.getComponent()
                                .derivedNames()
                                .add(
                                        namedAfter,
                                        new FileMark(reels.folder()),
                                        job,
                                        () -> TerminalRunner.play(fitted, recorder, job, meter)));
            }
        } catch (OutputException e) {
            if (e.getCause() instanceof IOException) {
                health.fail(
                        name,
                        e,
                        () -> plan.live().filter(live -> !live.released()).isPresent());
            }
            throw e;
        }
    }
}
