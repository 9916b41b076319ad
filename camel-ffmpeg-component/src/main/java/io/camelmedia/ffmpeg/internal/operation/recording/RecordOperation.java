package io.camelmedia.ffmpeg.internal.operation.recording;

import io.camelmedia.api.MediaException;
import io.camelmedia.api.OutputException;
import io.camelmedia.api.RecordResult;
import io.camelmedia.ffmpeg.internal.RecordHealth;
import io.camelmedia.ffmpeg.internal.StreamBody;
import io.camelmedia.ffmpeg.internal.Template;
import io.camelmedia.ffmpeg.internal.TerminalRunner;
import io.camelmedia.ffmpeg.internal.operation.Operation;
import io.camelmedia.ffmpeg.internal.operation.OperationContext;
import io.camelmedia.ffmpeg.internal.operation.OperationType;
import io.camelmedia.ffmpeg.internal.operation.OptionSet;
import io.camelmedia.ffmpeg.internal.operation.Options;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.catalog.Catalog;
import io.camelmedia.internal.catalog.Recording;
import io.camelmedia.internal.catalog.RecordingFormat;
import io.camelmedia.internal.catalog.Retention;
import io.camelmedia.internal.output.file.ContainerCodecs;
import io.camelmedia.internal.output.naming.FileProvenance;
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
    private static final OptionSet OPTIONS = OptionSet.of(
                    "fileDuration", "include", "maxAge", "maxTotalSize", "keepFolders")
            .and(OptionSet.SINK_RETRIES)
            .shared("directory", "The folder to record to. It is required.")
            .own(
                    "name",
                    "The name to record the stream under. It may be a Simple expression. By default it is the header CamelMediaName.")
            .own("format", "mp4", "The container of the files: mp4, ts or flv.")
            .own(
                    "start",
                    "The date and time at which a finite input is recorded, in ISO 8601 or Unix seconds. It may be a Simple expression. By default it is the present time, as it always is for a live stream.")
            .shared("zone", "The time zone, such as Europe/Paris, of a start that has no offset.")
            .own(
                    "sink",
                    "An endpoint that gets a copy of each finished file, as an archive. Wrap one that has options of its own in RAW().");
    public static final OperationType TYPE = new OperationType("record", OPTIONS, RecordOperation::new);

    private final OperationContext context;
    private final boolean named;
    private final TerminalRunner runner;
    private final RecordingQuery query;
    private final Catalog catalog;
    private final Recorder.Settings settings;
    private final Pattern include;
    private final RecordingMaintenance maintenance;
    private final RecordHealth health;

    RecordOperation(OperationContext context) {
        this.context = context;
        Options options = context.options();
        named = options.optional("name") != null;
        runner = context.runner();
        query = new RecordingQuery(context, new Template(context.camel(), ""));
        options.refuseKeepFoldersUnlessUsed("name", query.name);
        catalog = new Catalog(query.directory);
        RecordingFormat format = RecordingFormat.parse(options.text("format"));
        settings = new Recorder.Settings(
                format,
                new ContainerCodecs(format.format(), false),
                options.duration("fileDuration", 200 * Time.MILLISECOND, 3600 * Time.SECOND));
        include = RecordingOptions.pattern("include", options.text("include", "(?s).*"));
        maintenance = new RecordingMaintenance(
                catalog,
                new Retention(
                        Objects.requireNonNullElse(options.parse("maxAge", Values::age), Time.NEVER),
                        Objects.requireNonNullElse(options.parse("maxTotalSize", Values::bytes), Long.MAX_VALUE)),
                options.optional("sink") == null ? null : context.sink());
        health = new RecordHealth(catalog.root());
    }

    @Override
    public void start(Resources untilStopped) {
        CamelContext camel = context.camel();
        maintenance.start(new Job("the recordings", camel.getExecutorServiceManager()::newThread), untilStopped);
        health.register(camel, untilStopped);
    }

    @Override
    public void process(Exchange exchange) {
        StreamPlan plan = runner.take(exchange);
        String name = named ? query.name(exchange) : StreamBody.name(exchange, plan);
        if (!include.matcher(name).matches()) {
            exchange.getMessage().setBody(new RecordResult(name, 0, 0, null, null));
            return;
        }
        Recording recording = catalog.stream(name);
        long start = query.range(exchange).from();
        if (start > 0 && plan.live().isPresent()) {
            throw new MediaException(
                    plan.input().label() + " is live, so it is recorded at the present time; remove start");
        }
        try {
            if (plan.live().isPresent()) {
                runner.run(exchange, plan, name, job -> new Recorder(recording, settings, Time.NONE, maintenance, job));
            } else {
                InputPath namedAfter = StreamBody.namedAfter(exchange, plan, named ? query.name : null);
                Function<Job, Output<RecordResult>> recorder = job ->
                        new Recorder(recording, settings, start > 0 ? start : Time.wallClock(), maintenance, job);
                StreamPlan fitted = plan.fittedTo(settings.codecs());
                runner.complete(
                        exchange,
                        fitted,
                        name,
                        (job, meter) -> context.component()
                                .derivedNames()
                                .add(
                                        namedAfter,
                                        new FileProvenance(recording.folder()),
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
