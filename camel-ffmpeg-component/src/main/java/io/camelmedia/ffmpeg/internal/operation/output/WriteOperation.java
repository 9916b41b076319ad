package io.camelmedia.ffmpeg.internal.operation.output;

import io.camelmedia.api.MediaException;
import io.camelmedia.api.OutputException;
import io.camelmedia.api.WriteResult;
import io.camelmedia.ffmpeg.internal.StreamBody;
import io.camelmedia.ffmpeg.internal.TerminalRunner;
import io.camelmedia.ffmpeg.internal.operation.Location;
import io.camelmedia.ffmpeg.internal.operation.Operation;
import io.camelmedia.ffmpeg.internal.operation.OperationContext;
import io.camelmedia.ffmpeg.internal.operation.OperationType;
import io.camelmedia.ffmpeg.internal.operation.OptionSet;
import io.camelmedia.ffmpeg.internal.operation.Options;
import io.camelmedia.ffmpeg.internal.operation.ServerOptions;
import io.camelmedia.internal.av.ContainerFormat;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.text.Urls;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.output.file.FileOutput;
import io.camelmedia.internal.output.file.UsualCodecs;
import io.camelmedia.internal.output.naming.DerivedNames;
import io.camelmedia.internal.output.naming.FileProvenance;
import io.camelmedia.internal.output.naming.ProvenanceStore;
import io.camelmedia.internal.output.naming.RemoteProvenance;
import io.camelmedia.internal.output.push.PushFormat;
import io.camelmedia.internal.output.push.PushOutput;
import io.camelmedia.internal.output.push.UdpRelay;
import io.camelmedia.internal.process.StreamPlan;
import io.camelmedia.internal.protocol.LiveUrl;
import io.camelmedia.internal.stream.InputPath;
import io.camelmedia.internal.stream.Output;
import io.camelmedia.internal.stream.fanout.LiveSource;
import io.camelmedia.internal.stream.fanout.Statistics;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/** {@code ffmpeg:write}: writes one file, or pushes to a server. */
public final class WriteOperation implements Operation {
    private static final OptionSet OPTIONS = OptionSet.of("lead", "keepFolders", "progress", "username", "password")
            .shared("rtspTransport", "How an RTSP push carries its media: tcp, udp, or auto for TCP.")
            .shared(
                    "url",
                    "Where to write, which is required: a path, or an http, https, rtmp, rtmps, rtsp, rtsps, udp or rtp URL to push to. It may be a Simple expression.")
            .shared(
                    "allowedFolder",
                    "The folder that a url with an expression may write in. By default it is the folder that url begins with.")
            .own(
                    "allowedProtocols",
                    "The protocols that a url with an expression may use. By default only the one that url begins with is allowed.")
            .shared(
                    "format",
                    "FFmpeg's name for the container, such as mp4, matroska, webm or mpegts. By default it follows from the extension or the protocol of url.")
            .shared("timeout", "How long a server may take nothing before its connection counts as lost.")
            .shared("retryFor", "How long a push tries to connect to its server again.");
    public static final OperationType TYPE = new OperationType("write", OPTIONS, WriteOperation::new);

    private final TerminalRunner runner;
    private final Location location;
    private final DerivedNames derivedNames;
    private final ServerOptions server;
    private final PushOutput.Settings settings;
    private final @Nullable ContainerFormat format;

    WriteOperation(OperationContext context) {
        runner = context.runner();
        Options options = context.options();
        String url = options.required("url", "out/clip.mp4");
        location = new Location(context, url, true);
        derivedNames = context.component().derivedNames();
        options.refuseKeepFoldersUnlessUsed("url", location.template());
        server = ServerOptions.of(options);
        settings = new PushOutput.Settings(
                options.duration("timeout", 100 * Time.MILLISECOND),
                Time.micros(context.retries().patience()),
                options.duration("lead", 0));
        String named = options.optional("format");
        if (named != null) {
            format = ContainerFormat.find(Values.plain(named))
                    .orElseThrow(() ->
                            Values.invalid("format", named, "name a container such as mp4, matroska, webm or mpegts"));
        } else {
            format = url.endsWith("}") || !location.scheme().equals("file")
                    ? null
                    : byExtension(url).orElseThrow(() -> new IllegalArgumentException(noFormat(url)));
        }
        if (!location.scheme().equals("file") && !url.contains("{")) {
            pushFormat(server.url(Urls.parse(url)));
        }
    }

    private static Optional<ContainerFormat> byExtension(String path) {
        return path.contains(".")
                ? ContainerFormat.find(Values.plain(path.substring(path.lastIndexOf('.') + 1)))
                : Optional.empty();
    }

    private static String noFormat(String path) {
        return "ffmpeg:write cannot tell a single-file format from " + Values.printable(path)
                + "; end it in .mp4, .mkv, .webm or .ts, or set format; for HLS and DASH use ffmpeg:package";
    }

    private PushFormat pushFormat(LiveUrl url) {
        String implied = url.container();
        String chosen = Optional.ofNullable(format)
                .or(() -> implied == null ? byExtension(Urls.fileName(url.uri())) : Optional.empty())
                .map(ContainerFormat::name)
                .orElse(null);
        if (chosen != null
                && !(implied == null ? Set.of("mpegts", "flv").contains(chosen) : implied.endsWith(chosen))) {
            throw new IllegalArgumentException(url.scheme() + " cannot stream " + chosen + "; "
                    + (implied == null ? "end url in .ts or .flv" : "remove format"));
        }
        return new PushFormat(implied != null ? implied : Objects.requireNonNullElse(chosen, "mpegts"));
    }

    @Override
    public void process(Exchange exchange) {
        StreamPlan plan = runner.take(exchange);
        Location.Target target = location.resolve(exchange);
        String name = StreamBody.name(exchange, plan);
        Path file = target.file();
        if (target.uri().getScheme().equalsIgnoreCase("udp") && plan.transport().isPresent()) {
            runner.relay(
                    exchange,
                    plan,
                    name,
                    new UdpRelay(
                            server.url(target.uri()), plan.live().orElseThrow().statistics()));
            return;
        }
        if (file == null) {
            LiveUrl url = server.url(target.uri());
            PushFormat carried = pushFormat(url);
            Statistics statistics = plan.live().map(LiveSource::statistics).orElse(null);
            // A server keeps what comes over HTTP under its path. Other pushes are only watched.
            ProvenanceStore marks = url.scheme().startsWith("http") ? new RemoteProvenance(target.uri()) : null;
            write(
                    exchange,
                    plan.fittedTo(carried),
                    name,
                    marks,
                    job -> new PushOutput(name, url, carried, settings, statistics, job));
            return;
        }
        if (plan.input().source().reads(file)) {
            throw new OutputException(file + " is the input; write to another file");
        }
        ContainerFormat container = format != null
                ? format
                : byExtension(file.toString()).orElseThrow(() -> new MediaException(noFormat(file.toString())));
        write(
                exchange,
                plan.fittedTo(new UsualCodecs(container)),
                name,
                new FileProvenance(file),
                job -> new FileOutput(name, file, container, job));
    }

    private void write(
            Exchange exchange,
            StreamPlan plan,
            String name,
            @Nullable ProvenanceStore marks,
            Function<Job, Output<WriteResult>> output) {
        if (marks == null) {
            runner.run(exchange, plan, name, output);
            return;
        }
        InputPath namedAfter = StreamBody.namedAfter(exchange, plan, location.template());
        runner.complete(
                exchange,
                plan,
                name,
                (job, meter) -> derivedNames.write(
                        namedAfter, marks, job, () -> TerminalRunner.play(plan, output, job, meter)));
    }
}
