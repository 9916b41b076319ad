package io.camelmedia.ffmpeg.internal.recordings;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.camelmedia.api.InvalidMediaException;
import io.camelmedia.api.OutputException;
import io.camelmedia.internal.base.files.TempFiles;
import io.camelmedia.internal.base.files.TempFolder;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.text.Causes;
import io.camelmedia.internal.base.text.Names;
import io.camelmedia.internal.catalog.Catalog;
import io.camelmedia.internal.catalog.Recording;
import io.camelmedia.internal.catalog.RecordingFormat;
import io.camelmedia.internal.catalog.RecordingReader;
import io.camelmedia.internal.catalog.TimeRange;
import io.camelmedia.internal.output.file.FileOutput;
import io.camelmedia.internal.output.hls.HlsWriter;
import io.camelmedia.internal.output.origin.OriginRequest;
import io.camelmedia.internal.output.origin.OriginServer;
import io.camelmedia.internal.output.presentation.Presentation;
import io.camelmedia.internal.output.sink.Payload;
import io.camelmedia.internal.process.Pipeline;
import io.camelmedia.internal.process.ProgressMeter;
import io.camelmedia.internal.process.StreamPlan;
import io.camelmedia.internal.process.join.ConvertedSource;
import io.camelmedia.internal.source.recording.RecordingSource;
import io.camelmedia.internal.stream.Input;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.ZoneId;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Answers requests for a range of a recording: {@code name.mp4}, {@code .flv}, {@code .ts} or {@code .m3u8}, with a start and an end. */
public final class RangeServer {
    private static final Pattern PATH =
            Pattern.compile("(.+?)(?:/(?:master|index)\\.(m3u8)|\\.(m3u8|mp4|flv|ts))", Pattern.DOTALL);
    private static final Set<String> OWN_PARAMETERS = Set.of("start", "end");
    private static final int MOST_AT_ONCE = 8;
    private static final long PATIENCE_SECONDS = 5;

    private final Catalog catalog;
    private final UnaryOperator<String> names;
    private final ZoneId zone;
    private final Limits limits;
    private final Semaphore working = new Semaphore(MOST_AT_ONCE);

    /** Takes what maps a requested name to a recorded one, and the zone of times that have no offset. */
    public RangeServer(Catalog catalog, UnaryOperator<String> names, ZoneId zone, Limits limits) {
        this.catalog = catalog;
        this.names = names;
        this.zone = zone;
        this.limits = limits;
    }

    /** Returns whether the folder holds recordings, or the request asks for a range of an archive of them. */
    public boolean serves(OriginRequest request) {
        return catalog.exists()
                || request.parameter("start").isPresent()
                || request.parameter("zero").isPresent();
    }

    /** Runs on the job's own thread. It takes the headers that every answer has. */
    public OriginServer.Response answer(OriginRequest request, Map<String, String> headers, Job job) {
        try {
            if (!working.tryAcquire(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
                return OriginServer.refusal(503, "Too many ranges are being made; try again", headers);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw job.cancelled();
        }
        try {
            headers.put("Cache-Control", "private, no-cache");
            return new OriginServer.Response(200, headers, body(request, headers, job));
        } catch (IllegalArgumentException e) {
            return OriginServer.refusal(400, String.valueOf(e.getMessage()), headers);
        } catch (InvalidMediaException e) {
            return OriginServer.refusal(
                    e.reason() == InvalidMediaException.Reason.EMPTY ? 404 : 422,
                    String.valueOf(e.getMessage()),
                    headers);
        } catch (IOException e) {
            throw new OutputException("A range could not be kept in the temporary folder: " + Causes.describe(e), e);
        } finally {
            working.release();
        }
    }

    private Object body(OriginRequest request, Map<String, String> headers, Job job) throws IOException {
        String file = request.file().orElse("");
        Matcher path = PATH.matcher(file);
        if (file.endsWith("/" + RangeSegment.FILE) && request.parameter("zero").isPresent()) {
            return segment(
                    catalog.stream(names.apply(file.substring(0, file.lastIndexOf('/')))), request, headers, job);
        }
        if (!path.matches() || request.parameter("start").isEmpty()) {
            throw new IllegalArgumentException("Ask for a name with .m3u8, .mp4, .flv or .ts, and ?start= with a time");
        }
        TimeRange range = TimeRange.parse(
                request.parameter("start").get(), request.parameter("end").orElse(null), zone);
        RecordingSource recorded = new RecordingSource(catalog.stream(names.apply(path.group(1))), range, limits);
        if (path.group(2) == null && !path.group(3).equals("m3u8")) {
            RecordingFormat container = RecordingFormat.parse(path.group(3));
            Object body = export(recorded, container, job);
            headers.put("Content-Type", container.contentType);
            return body;
        }
        // Whatever else the query has, such as a signature, goes with each segment.
        String folder =
                path.group(2) != null ? "" : "./" + Names.encode(path.group(1).replaceFirst(".*/", "")) + "/";
        Presentation presentation = RangePresentation.of(
                recorded, folder + RangeSegment.FILE + "?" + request.queryWithout(OWN_PARAMETERS), job);
        headers.put("Content-Type", HlsWriter.CONTENT_TYPE);
        return UTF_8.encode(HlsWriter.media(presentation, RangePresentation.TRACK));
    }

    private Object segment(Recording recording, OriginRequest request, Map<String, String> headers, Job job)
            throws IOException {
        TimeRange range = new TimeRange(number(request, "from"), number(request, "until"));
        try (RecordingReader reader = recording
                        .file(request.parameter("file").orElse(""))
                        .flatMap(file -> RecordingReader.open(file, limits, job::advance))
                        .orElseThrow(() -> recording.nothingIn(range));
                Payload segment = RangeSegment.make(reader, range, number(request, "zero"), job)) {
            headers.put("Content-Type", RecordingFormat.TS.contentType);
            return segment.open();
        }
    }

    private static long number(OriginRequest request, String name) {
        return Long.parseLong(request.parameter(name)
                .filter(text -> text.matches("\\d{1,17}"))
                .orElseThrow(() ->
                        new IllegalArgumentException("The segment's " + name + " is not as its playlist gave it")));
    }

    /** A file with its index first can be sought in wherever it is saved, so it is written whole before it is sent. */
    private InputStream export(RecordingSource recorded, RecordingFormat container, Job job) throws IOException {
        limits.checkSpooled(recorded.label(), recorded.sizeBytes());
        Path file = TempFolder.file("." + container.extension());
        try (Input.Lease lease = Input.open(ConvertedSource.of(recorded), limits, job);
                FileOutput output = new FileOutput(recorded.recording().name(), file, container.format(), job)) {
            Pipeline.run(
                    StreamPlan.of(recorded.recording().name(), lease.input()).fittedTo(output.codecs()),
                    output,
                    job,
                    new ProgressMeter(""));
            return Files.newInputStream(file, StandardOpenOption.DELETE_ON_CLOSE);
        } catch (RuntimeException | IOException e) {
            TempFiles.delete(file);
            throw e;
        }
    }
}
