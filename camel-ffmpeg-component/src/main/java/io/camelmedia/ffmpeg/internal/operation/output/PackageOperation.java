package io.camelmedia.ffmpeg.internal.operation.output;

import io.camelmedia.api.MediaException;
import io.camelmedia.api.PackageResult;
import io.camelmedia.ffmpeg.FfmpegEndpoint;
import io.camelmedia.ffmpeg.internal.TerminalRunner;
import io.camelmedia.ffmpeg.internal.operation.Operation;
import io.camelmedia.internal.base.files.LocalFolders;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Scheduler;
import io.camelmedia.internal.output.encryption.Encryption;
import io.camelmedia.internal.output.packaging.LivePackager;
import io.camelmedia.internal.output.packaging.Packager;
import io.camelmedia.internal.output.presentation.LiveSpec;
import io.camelmedia.internal.output.presentation.PackageSpec;
import io.camelmedia.internal.output.presentation.SegmentFormat;
import io.camelmedia.internal.output.sink.Sink;
import io.camelmedia.internal.process.Pipeline;
import io.camelmedia.internal.process.Portion;
import io.camelmedia.internal.process.ProgressMeter;
import io.camelmedia.internal.process.StreamPlan;
import io.camelmedia.internal.process.pertitle.PerTitle;
import io.camelmedia.internal.process.stills.OutputWithStills;
import io.camelmedia.internal.stream.fanout.LiveSource;
import java.nio.file.Path;
import java.util.List;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/** {@code ffmpeg:package}: publishes HLS and DASH to a sink. */
public final class PackageOperation implements Operation {

    private final TerminalRunner runner;
    private final Publishing publishing;
    private final PackageSpec spec;
    private final PackageSpec liveSpec;
    private final LiveSpec window;
    private final Scheduler timer;
    private final Stills stills;
    private final @Nullable Path checkpoints;

    public PackageOperation(FfmpegEndpoint endpoint) {
        runner = endpoint.runner();
        publishing = new Publishing(endpoint);
        spec = publishing.spec("4s");
        liveSpec = publishing.spec("2s");
        window = endpoint.getWindowOptions().toSpec(endpoint.getCommon().toRetries(), liveSpec.segmentDuration());
        stills = new Stills(endpoint.getFrames());
        timer = endpoint.getComponent()::schedule;
        String folder = endpoint.getPackaging().getCheckpoint();
        checkpoints = folder == null
                ? null
                : LocalFolders.of("checkpoint", endpoint.required(folder, "checkpoint", "checkpoints"));
        if (window.partDuration() > 0) {
            Publishing.refuseIf(
                    publishing.sinkKind() != Sink.Kind.MEMORY,
                    "lowLatency needs sink=ffmpeg:origin, since only ffmpeg:serve can hold a request until a part exists");
            Publishing.refuseIf(
                    !spec.hls()
                            || spec.segmentFormat() == SegmentFormat.TS
                            || spec.encryption() instanceof Encryption.Aes128,
                    "lowLatency needs HLS in CMAF segments; remove formats=dash, segmentFormat=ts or encryption=aes-128");
        } else {
            endpoint.refuse(List.of("partDuration"), "lowLatency=false");
        }
    }

    @Override
    public void process(Exchange exchange) {
        StreamPlan plan = runner.take(exchange);
        Packager.Destination destination = publishing.destination(exchange, plan);
        LiveSource live = plan.live().orElse(null);
        if (live != null) {
            LivePackager.Setting setting = new LivePackager.Setting(
                    live.statistics(), timer, plan.input().limits().maxDuration());
            runner.run(
                    exchange,
                    plan,
                    destination.name(),
                    job -> new LivePackager(liveSpec, window, destination, setting, job));
            return;
        }
        if (checkpoints != null
                && stills.wanted()
                && plan.transcode() != null
                && plan.transcode().video().retouches()) {
            throw new MediaException(
                    "A resumed job would take its poster and storyboard from pictures that no filter has changed; remove checkpoint, or take them with ffmpeg:snapshot");
        }
        runner.complete(exchange, plan, destination.name(), (job, meter) -> {
            String fingerprint = checkpoints == null ? plan.fingerprint() : plan.checksum(job::advance);
            return publishing.publish(destination, job, () -> publish(plan, destination, fingerprint, job, meter));
        });
    }

    private PackageResult publish(
            StreamPlan plan, Packager.Destination destination, String fingerprint, Job job, ProgressMeter meter) {
        try (Packager packager = new Packager(spec, destination, plan.info(), fingerprint, checkpoints, job);
                OutputWithStills<PackageResult> illustrated = new OutputWithStills<>(
                        packager,
                        plan,
                        stills.viewers(spec, destination, job),
                        packager.remainder().isEmpty(),
                        job)) {
            illustrated.prepare();
            return Pipeline.run(
                    PerTitle.resolve(plan, spec.needs(), job),
                    new Portion.Remainder(packager.remainder()),
                    illustrated,
                    job,
                    meter);
        }
    }
}
