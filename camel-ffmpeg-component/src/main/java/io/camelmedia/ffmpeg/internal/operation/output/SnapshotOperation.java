package io.camelmedia.ffmpeg.internal.operation.output;

import io.camelmedia.api.InvalidMediaException;
import io.camelmedia.api.JobCancelledException;
import io.camelmedia.api.OutputException;
import io.camelmedia.api.SnapshotResult;
import io.camelmedia.ffmpeg.CommonOptions;
import io.camelmedia.ffmpeg.FfmpegEndpoint;
import io.camelmedia.ffmpeg.FrameOptions;
import io.camelmedia.ffmpeg.internal.StreamBody;
import io.camelmedia.ffmpeg.internal.Template;
import io.camelmedia.ffmpeg.internal.TerminalRunner;
import io.camelmedia.ffmpeg.internal.Warnings;
import io.camelmedia.ffmpeg.internal.operation.Operation;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Retries;
import io.camelmedia.internal.base.text.Names;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.output.naming.DerivedNames;
import io.camelmedia.internal.output.naming.MarkStore;
import io.camelmedia.internal.output.naming.SinkMark;
import io.camelmedia.internal.output.sink.OutputFile;
import io.camelmedia.internal.output.sink.Payload;
import io.camelmedia.internal.output.sink.Sink;
import io.camelmedia.internal.process.StreamPlan;
import io.camelmedia.internal.process.images.ImageFormat;
import io.camelmedia.internal.process.stills.FrameDispatcher;
import io.camelmedia.internal.process.stills.Gif;
import io.camelmedia.internal.process.stills.Poster;
import io.camelmedia.internal.process.stills.StillMaker;
import io.camelmedia.internal.process.stills.StillSeries;
import io.camelmedia.internal.process.stills.StillTime;
import io.camelmedia.internal.process.stills.Storyboard;
import io.camelmedia.internal.process.transcode.Ladder;
import io.camelmedia.internal.stream.InputPath;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/** {@code ffmpeg:snapshot}: takes a poster, a GIF, a series of stills or a storyboard. */
public final class SnapshotOperation implements Operation {
    private static final String GIF = "gif";
    private static final String STORYBOARD = "storyboard";

    private final Warnings warnings = new Warnings("A still was lost");
    private final TerminalRunner runner;
    private final DerivedNames derivedNames;
    private final String format;
    private final StillMaker.Style style;
    private final StillTime at;
    private final long every;
    private final long duration;
    private final Rational rate;
    private final @Nullable Sink sink;
    private final @Nullable Template name;
    private final @Nullable Template file;

    public SnapshotOperation(FfmpegEndpoint endpoint) {
        runner = endpoint.runner();
        derivedNames = endpoint.getComponent().derivedNames();
        FrameOptions options = endpoint.getFrames();
        CommonOptions common = endpoint.getCommon();
        format = Values.oneOf(
                "format",
                Values.plain(endpoint.own("format", common.getFormat(), "jpeg")).replace("jpg", "jpeg"),
                List.of("jpeg", "png", "webp", GIF, STORYBOARD));
        boolean still = !format.equals(GIF) && !format.equals(STORYBOARD);
        endpoint.refuse(
                format.equals(GIF) ? List.of("every", "quality") : List.of("duration", "fps", "start"),
                "format=" + format);
        if (endpoint.given("start")) {
            endpoint.refuse(List.of("at"), "start");
        }
        String when = endpoint.given("start") ? common.getStart() : options.getAt();
        at = when == null ? StillTime.AUTO : StillTime.parse(endpoint.given("start") ? "start" : "at", when);
        every = options.getEvery() == null || format.equals(GIF)
                ? 0
                : Values.duration("every", options.getEvery(), 10 * Time.MILLISECOND, Time.NEVER);
        duration = Values.duration(
                "duration",
                endpoint.own("duration", common.getDuration(), "3s"),
                10 * Time.MILLISECOND,
                60 * Time.SECOND);
        rate = Values.frameRate("fps", endpoint.own("fps", options.getFps(), "10"));
        Publishing.refuseIf(rate.value() > 50, "Browsers play no GIF faster than fps=50");
        style = style(endpoint, format, still);
        if (many()) {
            endpoint.refuse(
                    format.equals(STORYBOARD) ? List.of("at", "file") : List.of("at"),
                    every > 0 ? "every" : "format=storyboard");
        }
        sink = many() || endpoint.given("sink") || endpoint.given("file")
                ? Publishing.sink(endpoint, Publishing.sinkEndpoint(endpoint))
                : null;
        name = Publishing.name(endpoint);
        file = options.getFile() == null ? null : new Template(endpoint.getCamelContext(), options.getFile());
    }

    private static StillMaker.Style style(FfmpegEndpoint endpoint, String format, boolean still) {
        String size = Objects.requireNonNullElse(
                endpoint.getVideo().getSize(), still ? "65536x65536" : format.equals(GIF) ? "480x480" : Stills.TILE);
        return new StillMaker.Style(
                still ? ImageFormat.valueOf(format.toUpperCase(Locale.ROOT)) : ImageFormat.JPEG,
                Ladder.ofSize(size).rungs().get(0),
                Values.inRange("quality", endpoint.getFrames().getQuality(), 1, 100));
    }

    private boolean many() {
        return every > 0 || format.equals(STORYBOARD);
    }

    @Override
    public void process(Exchange exchange) {
        StreamPlan plan = runner.take(exchange);
        String chosen = name != null ? name.evaluate(exchange) : StreamBody.name(exchange, plan);
        String fixed = file == null ? null : file.evaluate(exchange);
        if (sink != null) {
            Names.require(fixed == null ? chosen : fixed, plan.input().label());
        }
        Taken taken = new Taken();
        InputPath namedAfter = StreamBody.namedAfter(exchange, plan, file != null ? file : name);
        runner.complete(exchange, plan, chosen, (job, meter) -> {
            if (sink == null) {
                return take(plan, chosen, fixed, taken, job);
            }
            // Stills often join a packaged stream in its folder.
            if (fixed == null) {
                DerivedNames.check(namedAfter, SinkMark.ofStream(sink, chosen), job);
            }
            MarkStore output = SinkMark.ofStills(sink, fixed == null ? chosen : fixed);
            return derivedNames.add(namedAfter, output, job, () -> take(plan, chosen, fixed, taken, job));
        });
        if (!many()) {
            // The input's own would be wrong for the image.
            exchange.getMessage()
                    .removeHeaders(
                            "(?i)Content-Length|CamelFileLength|Camel(AwsS3|GoogleCloudStorage|AzureStorageBlob)Content.*");
            exchange.getMessage().setHeader(Exchange.CONTENT_TYPE, taken.type);
        }
    }

    private Object take(StreamPlan plan, String chosen, @Nullable String fixed, Taken taken, Job job) {
        FrameDispatcher.run(
                plan,
                length -> viewer(plan, length, (own, type, bytes) -> {
                    taken.note(fixed != null ? fixed : chosen + "/" + own, type, bytes);
                    if (sink != null) {
                        String caching = fixed != null && many() ? OutputFile.UNCACHED : OutputFile.REPLACEABLE;
                        store(sink, new OutputFile(chosen, taken.path, type, caching), bytes, plan, job);
                    }
                }),
                job);
        if (taken.path.isEmpty()) {
            throw plan.live().isPresent()
                    ? new JobCancelledException(job.label() + " ended before its picture was taken")
                    : new InvalidMediaException(
                            InvalidMediaException.Reason.DAMAGED,
                            job.label() + " has no picture that can be decoded; export or upload it again");
        }
        return many() ? new SnapshotResult(chosen, taken.images, taken.path) : taken.bytes;
    }

    /** A live series goes on without a still that its sink will not take. */
    private void store(Sink to, OutputFile where, byte[] bytes, StreamPlan plan, Job job) {
        boolean endless = every > 0 && !format.equals(STORYBOARD) && plan.live().isPresent();
        try {
            (endless ? to.impatient() : to).put(where, Payload.inMemory(bytes), job);
        } catch (OutputException e) {
            if (!endless || e.getCause() == null || !Retries.passing(e.getCause())) {
                throw e;
            }
            warnings.accept(String.valueOf(e.getMessage()));
        }
    }

    private StillMaker viewer(StreamPlan plan, long length, StillMaker.Output output) {
        String label = plan.input().label();
        if (format.equals(GIF)) {
            return new Gif(
                    at.auto() && length != Time.NONE
                            ? Math.max(0, Math.min(at.in(length, label), length - duration))
                            : at.in(length, label),
                    duration,
                    rate,
                    style,
                    output);
        }
        if (format.equals(STORYBOARD)) {
            return new Storyboard(every > 0 ? every : Storyboard.usualInterval(length), style, output);
        }
        return every > 0
                ? new StillSeries(every, plan.live().isPresent(), style, output)
                : new Poster(at, length, label, style, output);
    }

    /** The last file that was made, and the count of images. */
    private static final class Taken {
        String path = "";
        String type = "";
        byte[] bytes = {};
        int images;

        void note(String where, String contentType, byte[] content) {
            path = where;
            type = contentType;
            bytes = content;
            images += contentType.startsWith("image/") ? 1 : 0;
        }
    }
}
