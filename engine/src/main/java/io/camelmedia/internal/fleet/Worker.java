package io.camelmedia.internal.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.camelmedia.api.MediaException;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.base.text.Json;
import io.camelmedia.internal.output.packaging.Packager;
import io.camelmedia.internal.output.presentation.PackageSpec;
import io.camelmedia.internal.output.sink.Payload;
import io.camelmedia.internal.output.sink.Sink;
import io.camelmedia.internal.process.Pipeline;
import io.camelmedia.internal.process.ProgressMeter;
import io.camelmedia.internal.process.StreamPlan;
import io.camelmedia.internal.stream.Input;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Carries out tasks. A part is followed into the sink by its receipt, and a task that finds its receipt there is not done again.
 *
 * @param key for cenc, since no task carries one
 * @param freeform whether a task may bring filters and encoder options
 */
public record Worker(
        AllowedInputs inputs,
        Sink sink,
        int parallelUploads,
        Limits limits,
        @Nullable String key,
        boolean freeform) {
    private static final Logger LOG = LoggerFactory.getLogger(Worker.class);

    /** Kafka takes a megabyte unless it is told otherwise. */
    private static final int LONGEST_MESSAGE = 512 << 10;

    public Result run(Task task, Job job) {
        PackagePart.StoredTracks made = receipt(task, sink, job).orElseGet(() -> make(task, job));
        return new Result(
                Task.VERSION,
                task.run(),
                task.number(),
                Json.write(made).length() > LONGEST_MESSAGE ? null : made,
                null,
                null);
    }

    static Optional<PackagePart.StoredTracks> receipt(Task task, Sink sink, Job job) {
        return sink.read(task.receipt(), job)
                .flatMap(bytes -> Json.read(UTF_8.decode(bytes).toString(), PackagePart.StoredTracks.class));
    }

    private PackagePart.StoredTracks make(Task task, Job job) {
        if (task.transcode() != null && task.transcode().freeform() && !freeform) {
            throw new MediaException(
                    "The job has filters or encoder options, which can read and write files; to take them from tasks, give ffmpeg:work trustTasks=true");
        }
        LOG.info("{}: making part {}", job.label(), task.number());
        PackageSpec spec = task.packaging().toSpec(key);
        try (Resources resources = new Resources()) {
            Input input = resources
                    .own(Input.open(inputs.open(task.input(), resources, job), limits, job))
                    .input();
            List<StreamInfo> streams = task.input().tracks().stream()
                    .map(track -> input.probe().streams().get(track.index()))
                    .toList();
            Packager.Destination destination = new Packager.Destination(sink, null, task.name(), parallelUploads);
            Packager<PackagePart.StoredTracks> packager =
                    resources.own(Packager.onDemand(spec, WorkerShare.of(spec, destination, task.part(), job), job));
            PackagePart.StoredTracks made = Pipeline.run(
                    new StreamPlan(task.name(), input, streams, task.transcode()),
                    task.portion(),
                    packager,
                    job,
                    new ProgressMeter(""));
            sink.put(task.receipt(), Payload.inMemory(Json.write(made).getBytes(UTF_8)), job);
            return made;
        }
    }

    @Override
    public String toString() {
        return "Worker[" + sink.place() + "]";
    }
}
