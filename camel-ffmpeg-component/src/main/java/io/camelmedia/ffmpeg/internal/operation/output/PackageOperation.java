package io.camelmedia.ffmpeg.internal.operation.output;

import io.camelmedia.api.MediaException;
import io.camelmedia.api.PackageResult;
import io.camelmedia.ffmpeg.internal.TerminalRunner;
import io.camelmedia.ffmpeg.internal.operation.Operation;
import io.camelmedia.ffmpeg.internal.operation.OperationContext;
import io.camelmedia.ffmpeg.internal.operation.OperationType;
import io.camelmedia.ffmpeg.internal.operation.OptionSet;
import io.camelmedia.ffmpeg.internal.operation.Options;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.files.LocalFolders;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Retries;
import io.camelmedia.internal.base.job.Scheduler;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.fleet.ResumablePackage;
import io.camelmedia.internal.output.encryption.Encryption;
import io.camelmedia.internal.output.packaging.OnDemandPackage;
import io.camelmedia.internal.output.packaging.PackageShare;
import io.camelmedia.internal.output.packaging.Packager;
import io.camelmedia.internal.output.presentation.LiveSpec;
import io.camelmedia.internal.output.presentation.PackageSpec;
import io.camelmedia.internal.output.presentation.SegmentFormat;
import io.camelmedia.internal.output.sink.Sink;
import io.camelmedia.internal.process.JobPortion;
import io.camelmedia.internal.process.Pipeline;
import io.camelmedia.internal.process.ProgressMeter;
import io.camelmedia.internal.process.StreamPlan;
import io.camelmedia.internal.process.pertitle.PerTitle;
import io.camelmedia.internal.process.stills.OutputWithStills;
import io.camelmedia.internal.stream.fanout.LiveSource;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/** {@code ffmpeg:package}: publishes HLS and DASH to a sink. */
public final class PackageOperation implements Operation {
    private static final OptionSet OPTIONS = PublishSettings.OPTIONS
            .with("keySink", "keyRotation", "key", "iFramePlaylists", "checkpoint", "poster", "storyboard")
            .with("window", "lowLatency", "partDuration", "maxBacklog", "utcTimingUrl", "stateFolder")
            .and(OptionSet.SINK_RETRIES)
            .shared(
                    "sink",
                    "The endpoint that gets each segment and manifest, such as file:streams. It is required. Wrap one that has options of its own in RAW().")
            .shared(
                    "segmentDuration",
                    "The length of a segment to aim for. Segments begin on keyframes. By default it is 4s, or 2s for a live stream.")
            .shared(
                    "formats",
                    "The manifests to write: hls, dash or hls,dash. By default they are both, or hls alone with segmentFormat=ts or encryption=aes-128.")
            .shared(
                    "encryption",
                    "How to encrypt the segments: none, aes-128 for HLS under random keys, or cenc for CMAF under your key.")
            .shared(
                    "keyUrl",
                    "With aes-128, the URL at which the root of keySink is served. With cenc it is optional, and is the URL from which HLS players get the key.");
    public static final OperationType TYPE = new OperationType("package", OPTIONS, PackageOperation::new);

    private final TerminalRunner runner;
    private final PublishSettings publishing;
    private final PackageSpec spec;
    private final PackageSpec liveSpec;
    private final LiveSpec window;
    private final Scheduler timer;
    private final PackageStills stills;
    private final @Nullable Path checkpoints;

    PackageOperation(OperationContext context) {
        Options options = context.options();
        runner = context.runner();
        publishing = new PublishSettings(context);
        spec = publishing.spec("4s");
        liveSpec = publishing.spec("2s");
        window = window(options, context.retries(), liveSpec.segmentDuration());
        stills = new PackageStills(options);
        timer = context.component().timer();
        checkpoints = options.parse(
                "checkpoint", (name, any) -> LocalFolders.of(name, options.required(name, "checkpoints")));
        if (window.partDuration() > 0) {
            Options.refuseIf(
                    publishing.sinkKind() != Sink.Kind.MEMORY,
                    "lowLatency needs sink=ffmpeg:origin, since only ffmpeg:serve can hold a request until a part exists");
            Options.refuseIf(
                    !spec.hls()
                            || spec.segmentFormat() == SegmentFormat.TS
                            || spec.encryption() instanceof Encryption.Aes128,
                    "lowLatency needs HLS in CMAF segments; remove formats=dash, segmentFormat=ts or encryption=aes-128");
        } else {
            options.refuse(List.of("partDuration"), "lowLatency=false");
        }
    }

    private static LiveSpec window(Options options, Retries retries, long segmentDuration) {
        // A wrong one is refused even where it is not used.
        options.duration("partDuration", 0);
        Path state = options.parse("stateFolder", LocalFolders::of);
        String user = System.getProperty("user.name").replaceAll("\\W", "_");
        return new LiveSpec(
                Set.of("event", "0").contains(Values.plain(options.text("window")))
                        ? Time.NEVER
                        : options.duration("window", Time.SECOND),
                options.flag("lowLatency")
                        ? options.duration(
                                "partDuration",
                                50 * Time.MILLISECOND,
                                Math.max(200 * Time.MILLISECOND, segmentDuration))
                        : 0,
                Values.bytes("maxBacklog", options.text("maxBacklog")),
                options.parse("utcTimingUrl", (name, text) -> PublishSettings.url(name, text, false)),
                state != null ? state : Path.of(System.getProperty("java.io.tmpdir"), "camel-media-live-" + user),
                retries.patience());
    }

    @Override
    public void process(Exchange exchange) {
        StreamPlan plan = runner.take(exchange);
        Packager.Destination destination = publishing.destination(exchange, plan);
        LiveSource live = plan.live().orElse(null);
        if (live != null) {
            Packager.LiveContext context = new Packager.LiveContext(
                    live.statistics(), timer, plan.input().limits().maxDuration());
            runner.run(
                    exchange,
                    plan,
                    destination.name(),
                    job -> Packager.live(liveSpec, window, destination, context, job));
            return;
        }
        if (checkpoints != null
                && stills.wanted()
                && plan.transcode() != null
                && plan.transcode().video().altersFrames()) {
            throw new MediaException(
                    "A resumed job would take its poster and storyboard from frames that no filter has changed; remove checkpoint, or take them with ffmpeg:snapshot");
        }
        runner.complete(exchange, plan, destination.name(), (job, meter) -> {
            String fingerprint = checkpoints == null ? plan.fingerprint() : plan.checksum(job::advance);
            return publishing.publish(destination, job, () -> publish(plan, destination, fingerprint, job, meter));
        });
    }

    private PackageResult publish(
            StreamPlan plan, Packager.Destination destination, String fingerprint, Job job, ProgressMeter meter) {
        PackageShare<PackageResult> share = checkpoints == null
                ? new OnDemandPackage(spec, destination, plan.info(), fingerprint, job)
                : new ResumablePackage(spec, destination, plan.info(), fingerprint, checkpoints, job);
        try (Packager<PackageResult> packager = Packager.onDemand(spec, share, job);
                OutputWithStills<PackageResult> withStills = new OutputWithStills<>(
                        packager,
                        plan,
                        stills.makers(spec, destination, job),
                        share.remainder().isEmpty(),
                        job)) {
            withStills.prepare();
            return Pipeline.run(
                    PerTitle.resolve(plan, spec.needs(), job),
                    new JobPortion.RemainingTracks(share.remainder()),
                    withStills,
                    job,
                    meter);
        }
    }
}
