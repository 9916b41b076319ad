package io.camelmedia.ffmpeg.internal.operation.output;

import io.camelmedia.api.JobCancelledException;
import io.camelmedia.api.MediaException;
import io.camelmedia.ffmpeg.internal.Jobs;
import io.camelmedia.ffmpeg.internal.StreamBody;
import io.camelmedia.ffmpeg.internal.operation.Operation;
import io.camelmedia.ffmpeg.internal.operation.OperationContext;
import io.camelmedia.ffmpeg.internal.operation.OperationType;
import io.camelmedia.ffmpeg.internal.operation.OptionSet;
import io.camelmedia.ffmpeg.internal.operation.Options;
import io.camelmedia.internal.base.text.Json;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.fleet.AllowedInputs;
import io.camelmedia.internal.fleet.Result;
import io.camelmedia.internal.fleet.Task;
import io.camelmedia.internal.fleet.Worker;
import java.util.Objects;
import org.apache.camel.Exchange;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** {@code ffmpeg:work}: carries out the task in the body, and leaves its result there, also if it has failed. */
public final class WorkOperation implements Operation {
    private static final OptionSet OPTIONS = OptionSet.of("inputs", "trustTasks", "parallelUploads")
            .shared(
                    "sink",
                    "The endpoint that gets the segments. It is required, and must be the place that ffmpeg:distribute writes to. Wrap one that has options of its own in RAW().")
            .shared(
                    "key",
                    "The key for tasks that have encryption=cenc, as 32 hexadecimal digits. It must be the one that ffmpeg:distribute has.")
            .shared(
                    "retryFor",
                    "How long a request for the input or to the sink is tried again after a time-out, a lost connection, a 429 or a 5xx.")
            .shared(
                    "requestTimeout",
                    "How long the sink may take over one file, or the input's server may stay silent, before the request is tried again.");
    public static final OperationType TYPE = new OperationType("work", OPTIONS, WorkOperation::new);

    private static final Logger LOG = LoggerFactory.getLogger(WorkOperation.class);

    private final Jobs jobs;
    private final Worker worker;

    WorkOperation(OperationContext context) {
        Options options = context.options();
        jobs = context.jobs();
        worker = new Worker(
                new AllowedInputs(options.required("inputs", "/shared/uploads"), context.retries()),
                context.sink(),
                PublishSettings.parallelUploads(options),
                jobs.limits(),
                options.parse("key", EncryptionSettings::hex),
                options.flag("trustTasks"));
    }

    @Override
    public void process(Exchange exchange) {
        Task task = Task.parse(Objects.toString(exchange.getMessage().getBody(String.class), ""));
        Result result;
        try {
            result = jobs.finish(exchange, Values.printable(task.name()), job -> worker.run(task, job));
        } catch (JobCancelledException e) {
            throw e;
        } catch (MediaException e) {
            LOG.warn("Part {} of {} failed: {}", task.number(), Values.printable(task.name()), e.getMessage());
            result = Result.failure(task, e);
        }
        exchange.getMessage().setBody(Json.write(result));
        exchange.getMessage().setHeader(StreamBody.NAME, task.name());
    }
}
