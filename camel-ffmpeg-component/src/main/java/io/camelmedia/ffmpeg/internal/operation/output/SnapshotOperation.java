package io.camelmedia.ffmpeg.internal.operation.output;

import io.camelmedia.api.InvalidMediaException;
import io.camelmedia.api.JobCancelledException;
import io.camelmedia.api.OutputException;
import io.camelmedia.api.SnapshotResult;
import io.camelmedia.ffmpeg.internal.StreamBody;
import io.camelmedia.ffmpeg.internal.Template;
import io.camelmedia.ffmpeg.internal.TerminalRunner;
import io.camelmedia.ffmpeg.internal.Warnings;
import io.camelmedia.ffmpeg.internal.operation.Operation;
import io.camelmedia.ffmpeg.internal.operation.OperationContext;
import io.camelmedia.ffmpeg.internal.operation.OperationType;
import io.camelmedia.ffmpeg.internal.operation.OptionSet;
import io.camelmedia.ffmpeg.internal.operation.Options;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Retries;
import io.camelmedia.internal.base.text.Names;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.output.naming.DerivedNames;
import io.camelmedia.internal.output.naming.ProvenanceStore;
import io.camelmedia.internal.output.naming.SinkProvenance;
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
    /** The default quality of JPEG and WebP. */
    public static final int QUALITY = 85;

    private static final OptionSet OPTIONS = OptionSet.of("at", "every", "quality", "file", "keepFolders")
            .and(OptionSet.SINK_RETRIES)
            .own(
                    "format",
                    "jpeg",
                    "What to make: a jpeg, png or webp image, an animated gif, or a storyboard of tiles with its WebVTT file.")
            .own(
                    "size",
                    "A box that the image fits in, such as 640x360, or its short side, such as 360p. By default a still keeps the size of the video, a GIF fits in 480x480 and a tile in 160x160.")
            .own("start", "Where in the media a GIF begins, such as 90s or 1:30. It takes the place of at.")
            .own("duration", "3s", "How long a GIF lasts, up to 60s.")
            .own("fps", "10", "The frames per second of a GIF, up to 50.")
            .shared(
                    "sink",
                    "The endpoint that gets the images, such as file:stills. It is required with every, file or format=storyboard. A single image becomes the body, with or without it.")
            .shared(
                    "name",
                    "The folder in the sink that gets the images. It may be a Simple expression. By default it is the header CamelMediaName.");
    public static final OperationType TYPE = new OperationType("snapshot", OPTIONS, SnapshotOperation::new);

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

    SnapshotOperation(OperationContext context) {
        runner = context.runner();
        derivedNames = context.component().derivedNames();
        Options options = context.options();
        format = Values.oneOf(
                "format",
                Values.plain(options.text("format")).replace("jpg", "jpeg"),
                List.of("jpeg", "png", "webp", GIF, STORYBOARD));
        boolean still = !format.equals(GIF) && !format.equals(STORYBOARD);
        options.refuse(
                format.equals(GIF) ? List.of("every", "quality") : List.of("duration", "fps", "start"),
                "format=" + format);
        if (options.given("start")) {
            options.refuse(List.of("at"), "start");
        }
        at = Objects.requireNonNullElse(
                options.parse(options.given("start") ? "start" : "at", StillTime::parse), StillTime.AUTO);
        every = options.optional("every") == null || format.equals(GIF)
                ? 0
                : options.duration("every", 10 * Time.MILLISECOND);
        duration = options.duration("duration", 10 * Time.MILLISECOND, 60 * Time.SECOND);
        rate = Values.frameRate("fps", options.text("fps"));
        Options.refuseIf(rate.value() > 50, "Browsers play no GIF faster than fps=50");
        style = style(options, format, still);
        if (many()) {
            options.refuse(
                    format.equals(STORYBOARD) ? List.of("at", "file") : List.of("at"),
                    every > 0 ? "every" : "format=storyboard");
        }
        sink = many() || options.given("sink") || options.given("file") ? context.sink() : null;
        name = PublishSettings.name(context);
        file = context.optionalTemplate("file");
    }

    private static StillMaker.Style style(Options options, String format, boolean still) {
        String size = options.text("size", still ? "65536x65536" : format.equals(GIF) ? "480x480" : PackageStills.TILE);
        return new StillMaker.Style(
                still ? ImageFormat.valueOf(format.toUpperCase(Locale.ROOT)) : ImageFormat.JPEG,
                Ladder.ofSize(size).rungs().get(0),
                options.number("quality", 1, 100));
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
        LastImage last = new LastImage();
        InputPath namedAfter = StreamBody.namedAfter(exchange, plan, file != null ? file : name);
        runner.complete(exchange, plan, chosen, (job, meter) -> {
            if (sink == null) {
                return capture(plan, chosen, fixed, last, job);
            }
            // Stills often join a packaged stream in its folder.
            if (fixed == null) {
                DerivedNames.check(namedAfter, SinkProvenance.ofStream(sink, chosen), job);
            }
            ProvenanceStore output = SinkProvenance.ofStills(sink, fixed == null ? chosen : fixed);
            return derivedNames.add(namedAfter, output, job, () -> capture(plan, chosen, fixed, last, job));
        });
        if (!many()) {
            // The input's own would be wrong for the image.
            exchange.getMessage()
                    .removeHeaders(
                            "(?i)Content-Length|CamelFileLength|Camel(AwsS3|GoogleCloudStorage|AzureStorageBlob)Content.*");
            exchange.getMessage().setHeader(Exchange.CONTENT_TYPE, last.type);
        }
    }

    private Object capture(StreamPlan plan, String chosen, @Nullable String fixed, LastImage last, Job job) {
        FrameDispatcher.run(
                plan,
                length -> maker(plan, length, (own, type, bytes) -> {
                    last.note(fixed != null ? fixed : chosen + "/" + own, type, bytes);
                    if (sink != null) {
                        String caching = fixed != null && many() ? OutputFile.UNCACHED : OutputFile.REPLACEABLE;
                        store(sink, new OutputFile(chosen, last.path, type, caching), bytes, plan, job);
                    }
                }),
                job);
        if (last.path.isEmpty()) {
            throw plan.live().isPresent()
                    ? new JobCancelledException(job.label() + " ended before its still was taken")
                    : new InvalidMediaException(
                            InvalidMediaException.Reason.DAMAGED,
                            job.label() + " has no video frame that can be decoded; export or upload it again");
        }
        return many() ? new SnapshotResult(chosen, last.images, last.path) : last.bytes;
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

    private StillMaker maker(StreamPlan plan, long length, StillMaker.Output output) {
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
    private static final class LastImage {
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
