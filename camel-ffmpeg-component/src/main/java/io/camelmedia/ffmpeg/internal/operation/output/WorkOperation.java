package io.camelmedia.ffmpeg.internal.operation.output;

import io.camelmedia.api.JobCancelledException;
import io.camelmedia.api.MediaException;
import io.camelmedia.ffmpeg.FfmpegEndpoint;
import io.camelmedia.ffmpeg.PackageOptions;
import io.camelmedia.ffmpeg.internal.Jobs;
import io.camelmedia.ffmpeg.internal.StreamBody;
import io.camelmedia.ffmpeg.internal.operation.Operation;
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
    private static final Logger LOG = LoggerFactory.getLogger(WorkOperation.class);

    private final Jobs jobs;
    private final Worker worker;

    public WorkOperation(FfmpegEndpoint endpoint) {
        jobs = endpoint.jobs();
        PackageOptions packaging = endpoint.getPackaging();
        worker = new Worker(
                new AllowedInputs(
                        endpoint.required(endpoint.getFleet().getInputs(), "inputs", "/shared/uploads"),
                        endpoint.getCommon().toRetries()),
                Publishing.sink(endpoint, Publishing.sinkEndpoint(endpoint)),
                Publishing.parallelUploads(endpoint),
                jobs.limits(),
                packaging.getKey() == null ? null : EncryptionSettings.hex("key", packaging.getKey()),
                endpoint.getFleet().isTrustTasks());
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
