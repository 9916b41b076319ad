package io.camelmedia.ffmpeg.internal.operation.output;

import io.camelmedia.api.MediaException;
import io.camelmedia.api.OutputException;
import io.camelmedia.api.WriteResult;
import io.camelmedia.ffmpeg.FfmpegEndpoint;
import io.camelmedia.ffmpeg.LiveOptions;
import io.camelmedia.ffmpeg.internal.StreamBody;
import io.camelmedia.ffmpeg.internal.TerminalRunner;
import io.camelmedia.ffmpeg.internal.operation.Location;
import io.camelmedia.ffmpeg.internal.operation.Operation;
import io.camelmedia.internal.av.ContainerFormat;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.text.Urls;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.output.file.FileOutput;
import io.camelmedia.internal.output.file.UsualCodecs;
import io.camelmedia.internal.output.naming.DerivedNames;
import io.camelmedia.internal.output.naming.FileMark;
import io.camelmedia.internal.output.naming.MarkStore;
import io.camelmedia.internal.output.naming.RemoteMark;
import io.camelmedia.internal.output.push.PushFormat;
import io.camelmedia.internal.output.push.PushOutput;
import io.camelmedia.internal.output.push.UdpRelay;
import io.camelmedia.internal.process.StreamPlan;
import io.camelmedia.internal.protocol.LiveUrl;
import io.camelmedia.internal.source.fetch.AccessPolicy;
import io.camelmedia.internal.stream.InputPath;
import io.camelmedia.internal.stream.Output;
import io.camelmedia.internal.stream.fanout.LiveSource;
import io.camelmedia.internal.stream.fanout.Statistics;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/** {@code ffmpeg:write}: writes one file, or pushes to a server. */
public final class WriteOperation implements Operation {
    private static final List<String> PROTOCOLS = Stream.concat(
                    AccessPolicy.PROTOCOLS.stream(), LiveUrl.SCHEMES.stream())
            .toList();

    private final TerminalRunner runner;
    private final Location location;
    private final DerivedNames derivedNames;
    private final LiveOptions live;
    private final PushOutput.Settings settings;
    private final @Nullable ContainerFormat format;

    public WriteOperation(FfmpegEndpoint endpoint) {
        runner = endpoint.runner();
        String url = endpoint.required(endpoint.getCommon().getUrl(), "url", "out/clip.mp4");
        location = new Location(endpoint, url, PROTOCOLS);
        derivedNames = endpoint.getComponent().derivedNames();
        if (!location.template().usesName()) {
            Publishing.refuseKeepFolders(endpoint, "a url that is not built on ${header.CamelMediaName}");
        }
        live = endpoint.getLiveOptions();
        live.check();
        settings = new PushOutput.Settings(
                live.timeoutMicros(),
                Time.micros(endpoint.getCommon().toRetries().patience()),
                Values.duration("lead", live.getLead()));
        String named = endpoint.getCommon().getFormat();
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
            pushFormat(live.toUrl(Urls.parse(url)));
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
        String asked = Optional.ofNullable(format)
                .or(() -> implied == null ? byExtension(Urls.fileName(url.uri())) : Optional.empty())
                .map(ContainerFormat::name)
                .orElse(null);
        if (asked != null && !(implied == null ? Set.of("mpegts", "flv").contains(asked) : implied.endsWith(asked))) {
            throw new IllegalArgumentException(url.scheme() + " cannot stream " + asked + "; "
                    + (implied == null ? "end url in .ts or .flv" : "remove format"));
        }
        return new PushFormat(implied != null ? implied : Objects.requireNonNullElse(asked, "mpegts"));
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
                            live.toUrl(target.uri()), plan.live().orElseThrow().statistics()));
            return;
        }
        if (file == null) {
            LiveUrl url = live.toUrl(target.uri());
            PushFormat carried = pushFormat(url);
            Statistics statistics = plan.live().map(LiveSource::statistics).orElse(null);
            // A server keeps what comes over HTTP under its path. Other pushes are only watched.
            MarkStore output = url.scheme().startsWith("http") ? new RemoteMark(target.uri()) : null;
            write(
                    exchange,
                    plan.fittedTo(carried),
                    name,
                    output,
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
                new FileMark(file),
                job -> new FileOutput(name, file, container, job));
    }

    private void write(
            Exchange exchange,
            StreamPlan plan,
            String name,
            @Nullable MarkStore output,
            Function<Job, Output<WriteResult>> terminal) {
        if (output == null) {
            runner.run(exchange, plan, name, terminal);
            return;
        }
        InputPath namedAfter = StreamBody.namedAfter(exchange, plan, location.template());
        runner.complete(
                exchange,
                plan,
                name,
                (job, meter) -> derivedNames.write(
                        namedAfter, output, job, () -> TerminalRunner.play(plan, terminal, job, meter)));
    }
}
