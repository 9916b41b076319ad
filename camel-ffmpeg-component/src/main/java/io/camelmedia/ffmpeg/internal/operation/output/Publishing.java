package io.camelmedia.ffmpeg.internal.operation.output;

import io.camelmedia.ffmpeg.FfmpegEndpoint;
import io.camelmedia.ffmpeg.PackageOptions;
import io.camelmedia.ffmpeg.internal.StreamBody;
import io.camelmedia.ffmpeg.internal.Template;
import io.camelmedia.ffmpeg.internal.sink.EndpointSink;
import io.camelmedia.ffmpeg.internal.sink.SinkAddress;
import io.camelmedia.ffmpeg.internal.sink.SinkEndpoints;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.text.Names;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.output.encryption.Encryption;
import io.camelmedia.internal.output.naming.DerivedNames;
import io.camelmedia.internal.output.naming.SinkMark;
import io.camelmedia.internal.output.packaging.Packager;
import io.camelmedia.internal.output.presentation.PackageSpec;
import io.camelmedia.internal.output.presentation.SegmentFormat;
import io.camelmedia.internal.output.sink.Sink;
import io.camelmedia.internal.process.StreamPlan;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/** The options that say what is published and where, checked. Packaging and distributing share them. */
public final class Publishing {
    private final PackageOptions options;
    private final Encryption encryption;
    private final Sink sink;
    private final @Nullable Sink keySink;
    private final int parallelUploads;
    private final @Nullable Template name;
    private final DerivedNames derivedNames;

    public Publishing(FfmpegEndpoint endpoint) {
        options = endpoint.getPackaging();
        encryption = EncryptionSettings.of(endpoint);
        parallelUploads = parallelUploads(endpoint);
        name = name(endpoint);
        derivedNames = endpoint.getComponent().derivedNames();
        if (options.isFlat()) {
            refuseKeepFolders(endpoint, "flat=true");
        }
        SinkAddress media = sinkEndpoint(endpoint);
        sink = sink(endpoint, media);
        keySink = encryption instanceof Encryption.Aes128 ? sink(endpoint, keyEndpoint(endpoint, media)) : null;
    }

    /** Returns the option that names the output, if there is one. */
    public static @Nullable Template name(FfmpegEndpoint endpoint) {
        String text = endpoint.getCommon().getName();
        if (text == null) {
            return null;
        }
        Template template = new Template(endpoint.getCamelContext(), text);
        Names.fault(text).filter(fault -> !template.dynamic()).ifPresent(fault -> {
            throw Values.invalid("name", text, fault);
        });
        if (!template.usesName()) {
            refuseKeepFolders(endpoint, "a name that is not built on ${header.CamelMediaName}");
        }
        return template;
    }

    /** Fails if the URI asks for folders in a name that is not used. */
    public static void refuseKeepFolders(FfmpegEndpoint endpoint, String what) {
        if (endpoint.getCommon().isKeepFolders()) {
            endpoint.refuse(List.of("keepFolders"), what);
        }
    }

    public static int parallelUploads(FfmpegEndpoint endpoint) {
        return Values.inRange("parallelUploads", endpoint.getPackaging().getParallelUploads(), 1, 64);
    }

    public static SinkAddress sinkEndpoint(FfmpegEndpoint endpoint) {
        return SinkEndpoints.address(
                endpoint.getCamelContext(),
                "sink",
                endpoint.required(endpoint.getPackaging().getSink(), "sink", "file:streams"));
    }

    public Sink.Kind sinkKind() {
        return sink.kind();
    }

    public Packager.Destination destination(Exchange exchange, StreamPlan plan) {
        return new Packager.Destination(
                sink,
                keySink,
                name != null ? name.evaluate(exchange) : StreamBody.name(exchange, plan),
                parallelUploads,
                options.isFlat() ? null : StreamBody.namedAfter(exchange, plan, name));
    }

    /** Does the work that publishes a finite input, unless one from another folder has its name. */
    public <R> R publish(Packager.Destination destination, Job job, Supplier<R> work) {
        Names.require(destination.name(), job.label());
        return derivedNames.write(destination.namedAfter(), SinkMark.ofStream(sink, destination.name()), job, work);
    }

    public static Sink sink(FfmpegEndpoint endpoint, SinkAddress target) {
        if (target.endpoint() instanceof FfmpegEndpoint own
                && own.getOperation().equals("origin")) {
            return own.getComponent().origin();
        }
        return new EndpointSink(
                target, endpoint.getComponent()::template, endpoint.getCommon().toRetries());
    }

    private static SinkAddress keyEndpoint(FfmpegEndpoint endpoint, SinkAddress media) {
        SinkAddress keys = SinkEndpoints.address(
                endpoint.getCamelContext(),
                "keySink",
                Objects.requireNonNull(endpoint.getPackaging().getKeySink()));
        if (keys.place().startsWith(media.place())) {
            throw new IllegalArgumentException(
                    "keySink is inside sink, where whoever can get the segments could get their keys; give the keys a place of their own");
        }
        return keys;
    }

    public PackageSpec spec(String usualDuration) {
        boolean ts = Values.oneOf("segmentFormat", options.getSegmentFormat(), List.of("cmaf", "ts"))
                .equals("ts");
        boolean aes = encryption instanceof Encryption.Aes128;
        List<String> formats =
                Values.list(Objects.requireNonNullElse(options.getFormats(), ts || aes ? "hls" : "hls,dash"));
        formats.forEach(format -> Values.oneOf("formats", format, List.of("hls", "dash")));
        boolean hls = formats.contains("hls");
        boolean dash = formats.contains("dash");
        boolean iFrames = Objects.requireNonNullElse(options.getIFramePlaylists(), !aes);
        refuseIf(ts && dash, "DASH needs CMAF segments; remove segmentFormat=ts, or set formats=hls");
        refuseIf(aes && dash, "DASH has no AES-128; set formats=hls, or use encryption=cenc");
        refuseIf(
                ts && encryption instanceof Encryption.Cenc,
                "encryption=cenc needs CMAF segments; remove segmentFormat=ts, or use encryption=aes-128");
        refuseIf(
                aes && iFrames,
                "I-frame playlists cannot point into segments that AES-128 encrypts whole; remove iFramePlaylists, or use encryption=cenc");
        return new PackageSpec(
                hls,
                dash,
                ts ? SegmentFormat.TS : SegmentFormat.CMAF,
                Values.duration(
                        "segmentDuration",
                        Objects.requireNonNullElse(options.getSegmentDuration(), usualDuration),
                        200 * Time.MILLISECOND,
                        60 * Time.SECOND),
                options.getBaseUrl() == null ? null : url("baseUrl", options.getBaseUrl(), true),
                options.isFlat(),
                hls && iFrames,
                encryption);
    }

    public static void refuseIf(boolean impossible, String advice) {
        if (impossible) {
            throw new IllegalArgumentException(advice);
        }
    }

    /** Checks a URL that goes into a manifest. That of a folder can have no query, and gets its closing slash. */
    public static String url(String option, String text, boolean folder) {
        IllegalArgumentException invalid =
                new IllegalArgumentException(option + " is not valid: write a URL with no password"
                        + (folder ? " or query" : "") + ", such as https://example.com/media/");
        try {
            URI url = new URI(folder && !text.endsWith("/") ? text + "/" : text);
            if (!text.matches("(?i)(https?://[^/]|/" + (option.equals("keyUrl") ? "|\\.\\./" : "") + ").*")
                    || (folder && url.getRawQuery() != null)
                    || url.getRawFragment() != null
                    || url.getRawUserInfo() != null) {
                throw invalid;
            }
            return url.toASCIIString();
        } catch (URISyntaxException e) {
            throw invalid;
        }
    }
}
