package io.camelmedia.ffmpeg.internal.operation.source;

import io.camelmedia.api.InvalidMediaException;
import io.camelmedia.ffmpeg.internal.InputPaths;
import io.camelmedia.ffmpeg.internal.Jobs;
import io.camelmedia.ffmpeg.internal.RouteSource;
import io.camelmedia.ffmpeg.internal.StreamBody;
import io.camelmedia.ffmpeg.internal.Template;
import io.camelmedia.ffmpeg.internal.operation.Location;
import io.camelmedia.ffmpeg.internal.operation.Operation;
import io.camelmedia.ffmpeg.internal.operation.OperationContext;
import io.camelmedia.ffmpeg.internal.operation.OperationType;
import io.camelmedia.ffmpeg.internal.operation.OptionSet;
import io.camelmedia.ffmpeg.internal.operation.Options;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Size;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Retries;
import io.camelmedia.internal.base.text.Urls;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.process.StreamPlan;
import io.camelmedia.internal.process.transcode.LadderPlanner;
import io.camelmedia.internal.protocol.LiveUrl;
import io.camelmedia.internal.source.fetch.OpenResource;
import io.camelmedia.internal.source.file.FileSource;
import io.camelmedia.internal.source.manifest.InputDownloader;
import io.camelmedia.internal.source.network.DeviceSource;
import io.camelmedia.internal.source.pattern.TestPattern;
import io.camelmedia.internal.stream.Input;
import io.camelmedia.internal.stream.InputPath;
import io.camelmedia.internal.stream.Source;
import io.camelmedia.internal.stream.fanout.LiveSource;
import io.camelmedia.internal.stream.fanout.Statistics;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/** {@code ffmpeg:source}: opens a file, a URL, a manifest, a live stream, a device or the test pattern. */
public final class SourceOperation implements Operation, RouteSource {
    private static final OptionSet OPTIONS = OptionSet.of("listen", "loop", "live", "reconnectGrace", "maxLag")
            .with("username", "password")
            .shared(
                    "rtspTransport",
                    "How RTSP carries its media: tcp, udp, or auto for TCP, and UDP from a server that has no TCP.")
            .shared(
                    "url",
                    "What to open, which is required: a path; an http, https, rtmp, rtmps, rtsp, rtsps, udp or rtp URL; an HLS or DASH manifest; an SDP file; a device such as v4l2:/dev/video0; or test, for a moving pattern with a tone. It may be a Simple expression.")
            .shared(
                    "allowedFolder",
                    "The folder that a url with an expression may read from. By default it is the folder that url begins with.")
            .shared(
                    "allowedProtocols",
                    "The protocols that a url with an expression may open, and that a redirect or a manifest may lead to. By default only the one that url begins with is allowed: file if there is a folder, and otherwise https. A url that begins with http://, or an https one with no expression, allows both http and https.")
            .own(
                    "name",
                    "The name of the stream. It may be a Simple expression. By default it comes from the end of url.")
            .shared("realtime", "Whether to play a file, or a test pattern that has a duration, as a live stream.")
            .shared("timeout", "How long a live source may send nothing before its connection counts as lost.")
            .shared(
                    "retryFor",
                    "How long a download is tried again after a time-out, a lost connection, a 429 or a 5xx.")
            .shared(
                    "requestTimeout",
                    "How long a server may stay silent during a download before the request is tried again.")
            .shared("duration", "How long the test pattern lasts. By default it is an endless live stream.")
            .own("size", "The frame size of a device or of the test pattern. The pattern's default is 1280x720.")
            .own("frameRate", "The frames per second of a device or of the test pattern. The pattern's default is 30.")
            .own(
                    "videoBitrate",
                    "The video bit rate of the test pattern, such as 2500k. By default it suits the size and the frame rate.");
    public static final OperationType TYPE =
            new OperationType("source", OPTIONS, SourceOperation::new, SourceOperation::new);

    private static final String TEST = "test";

    private final Jobs jobs;
    private final LiveSources live;
    private final Function<Exchange, Opening> opening;
    private final @Nullable Template name;

    /**
     * A source that is about to be opened.
     *
     * @param path where it comes from, or null if it is live for certain
     */
    private record Opening(
            String name, String label, @Nullable InputPath path, BiFunction<Job, LiveSources.Caller, Source> source) {
        Opening(String name, String label, BiFunction<Job, LiveSources.Caller, Source> source) {
            this(name, label, null, source);
        }
    }

    SourceOperation(OperationContext context) {
        Options options = context.options();
        jobs = context.jobs();
        live = new LiveSources(options, jobs.limits());
        String url = options.required("url", "clip.mp4");
        name = options.parse("name", (option, any) -> new Template(context.camel(), options.required(option, "clip")));
        String driver = url.split(":", 2)[0];
        if (url.equals(TEST)) {
            options.refuse(List.of("listen"), "url=test");
            TestPattern pattern = pattern(options);
            opening = exchange -> new Opening(
                    TEST,
                    pattern.label(),
                    (job, caller) -> pattern.duration() == Time.NEVER || live.realtime()
                            ? live.replay(pattern, job, caller)
                            : pattern);
        } else if (DeviceSource.DRIVERS.contains(driver)) {
            options.refuse(List.of("videoBitrate", "duration", "listen", "realtime", "loop"), "a device");
            DeviceSource device =
                    device(options, driver, url.substring(driver.length()).replaceFirst("^:(//)?", ""));
            opening = exchange -> new Opening("camera", url, (job, caller) -> live.start(device, job, caller));
        } else {
            options.refuse(
                    List.of("size", "frameRate", "videoBitrate", "duration"),
                    option -> "ffmpeg:source takes " + option + " only with url=test"
                            + (option.equals("size") || option.equals("frameRate") ? " or a device" : "")
                            + "; change a file with ffmpeg:transcode");
            Location location = new Location(context, url, false);
            live.check(location.scheme(), url);
            opening = exchange -> at(live.resolve(location, exchange), context.retries());
        }
    }

    private DeviceSource device(Options options, String driver, String which) {
        if (which.isBlank()) {
            throw new IllegalArgumentException(
                    "url names no device; write v4l2:/dev/video0, dshow:video=Webcam or avfoundation:0:0");
        }

        return new DeviceSource(
                driver,
                which,
                options.parse("size", Values::size),
                options.parse("frameRate", Values::frameRate),
                jobs.limits());
    }

    private Opening at(Location.Target target, Retries retries) {
        LiveUrl url = live.url(target.uri());
        String fileName = Urls.fileName(target.uri());
        Path file = target.file();
        if (LiveUrl.SCHEMES.contains(url.scheme())
                || live.listens()
                || (file != null && target.trusted() && fileName.endsWith(".sdp"))) {
            return new Opening(url.streamName(), live.label(url), (job, caller) -> live.connect(url, job, caller));
        }
        InputPath path = InputPaths.ofSource(target.uri(), file, target.access().folder());
        return new Opening(path.name(), Values.printable(fileName), path, (job, caller) -> {
            if (file != null && !InputDownloader.namedAsManifest(fileName)) {
                return finite(live.realtime() ? FileSource.of(file) : FileSource.ofWhole(file), job, caller);
            }
            if (live.expected(caller)) {
                return live.pull(url.uri(), target.access(), null, job, caller);
            }
            OpenResource opened = OpenResource.at(url.uri(), target.access(), retries, job);
            if (live.allowed() && opened.looksEndless()) {
                return live.pull(url.uri(), target.access(), opened, job, caller);
            }
            return InputDownloader.fetch(opened, jobs.limits())
                    .map(fetched -> finite(fetched, job, caller))
                    .orElseGet(() -> {
                        if (!live.allowed()) {
                            throw new InvalidMediaException(
                                    InvalidMediaException.Reason.UNSUPPORTED,
                                    url + " is a live stream, and this route has live=false");
                        }
                        return live.pull(url.uri(), target.access(), null, job, caller);
                    });
        });
    }

    private Source finite(Source source, Job job, LiveSources.Caller caller) {
        return live.realtime() ? live.replay(source, job, caller) : source;
    }

    private TestPattern pattern(Options options) {
        String sizeText = options.text("size", "1280x720");
        Size size = Values.size("size", sizeText);
        Size most = jobs.limits().maxSize();
        if (size.width() % 2 != 0
                || size.height() % 2 != 0
                || size.shortSide() < 16
                || size.width() > most.width()
                || size.height() > most.height()) {
            throw Values.invalid("size", sizeText, "the test pattern needs even sides from 16x16 to " + most);
        }
        Rational rate = Values.frameRate("frameRate", options.text("frameRate", "30"));
        Long bitRate = options.parse("videoBitrate", Values::bitRate);
        long duration = options.optional("duration") == null
                ? Time.NEVER
                : options.duration(
                        "duration", rate.inverse().toMicros(1), jobs.limits().maxDuration());
        return new TestPattern(
                size, rate, bitRate != null ? bitRate : LadderPlanner.usualBitRate(size, rate), duration);
    }

    @Override
    public void process(Exchange exchange) {
        open(exchange, new LiveSources.Caller(new Statistics(), false, false));
    }

    @Override
    public StreamPlan open(Exchange exchange, Statistics statistics, boolean again) {
        return open(exchange, new LiveSources.Caller(statistics, true, again));
    }

    private StreamPlan open(Exchange exchange, LiveSources.Caller caller) {
        Opening chosen = opening.apply(exchange);
        Function<Job, Source> source = job -> chosen.source.apply(job, caller);
        boolean finite =
                !caller.consumer() && !live.expected(caller) && (chosen.path != null || chosen.name.equals(TEST));
        Input.Lease lease =
                finite ? jobs.openFinite(exchange, chosen.label, source) : jobs.open(exchange, chosen.label, source);
        if (!(lease.input().source() instanceof LiveSource)) {
            lease.input().cameFrom(chosen.path);
        }
        StreamBody.hold(exchange, lease);
        StreamPlan plan = StreamPlan.of(name == null ? chosen.name : name.evaluate(exchange), lease.input());
        StreamBody.set(exchange, plan);
        return plan;
    }
}
