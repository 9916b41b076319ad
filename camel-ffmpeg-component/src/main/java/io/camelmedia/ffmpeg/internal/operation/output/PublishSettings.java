package io.camelmedia.ffmpeg.internal.operation.output;

import io.camelmedia.ffmpeg.internal.StreamBody;
import io.camelmedia.ffmpeg.internal.Template;
import io.camelmedia.ffmpeg.internal.operation.OperationContext;
import io.camelmedia.ffmpeg.internal.operation.OptionSet;
import io.camelmedia.ffmpeg.internal.operation.Options;
import io.camelmedia.ffmpeg.internal.sink.SinkAddress;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.text.Names;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.output.encryption.Encryption;
import io.camelmedia.internal.output.naming.DerivedNames;
import io.camelmedia.internal.output.naming.SinkProvenance;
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
final class PublishSettings {
    static final OptionSet OPTIONS = OptionSet.of("segmentFormat", "baseUrl", "flat", "keyId")
            .with("keepFolders", "parallelUploads", "progress")
            .shared(
                    "name",
                    "The name of the stream, and of its folder in the sink. It may be a Simple expression. By default it is the header CamelMediaName, which for a file is its base name.");

    private final Options options;
    private final Encryption encryption;
    private final Sink sink;
    private final @Nullable Sink keySink;
    private final int parallelUploads;
    private final @Nullable Template name;
    private final DerivedNames derivedNames;

    PublishSettings(OperationContext context) {
        options = context.options();
        encryption = EncryptionSettings.of(options);
        parallelUploads = parallelUploads(options);
        name = name(context);
        derivedNames = context.component().derivedNames();
        if (options.flag("flat")) {
            options.refuseKeepFolders("flat=true");
        }
        SinkAddress media = context.sinkAddress("sink", "file:streams");
        sink = context.sink(media);
        keySink = encryption instanceof Encryption.Aes128 ? context.sink(keyAddress(context, media)) : null;
    }

    /** Returns the option that names the output, if there is one. */
    static @Nullable Template name(OperationContext context) {
        String text = context.options().optional("name");
        if (text == null) {
            return null;
        }
        Template template = context.template("name");
        Names.fault(text).filter(fault -> !template.dynamic()).ifPresent(fault -> {
            throw Values.invalid("name", text, fault);
        });
        context.options().refuseKeepFoldersUnlessUsed("name", template);
        return template;
    }

    static int parallelUploads(Options options) {
        return options.number("parallelUploads", 1, 64);
    }

    Sink.Kind sinkKind() {
        return sink.kind();
    }

    Packager.Destination destination(Exchange exchange, StreamPlan plan) {
        return new Packager.Destination(
                sink,
                keySink,
                name != null ? name.evaluate(exchange) : StreamBody.name(exchange, plan),
                parallelUploads,
                options.flag("flat") ? null : StreamBody.namedAfter(exchange, plan, name));
    }

    /** Does the work that publishes a finite input, unless one from another folder has its name. */
    <R> R publish(Packager.Destination destination, Job job, Supplier<R> work) {
        Names.require(destination.name(), job.label());
        return derivedNames.write(
                destination.namedAfter(), SinkProvenance.ofStream(sink, destination.name()), job, work);
    }

    private static SinkAddress keyAddress(OperationContext context, SinkAddress media) {
        SinkAddress keys = context.sinkAddress("keySink", "file:keys");
        if (keys.place().startsWith(media.place())) {
            throw new IllegalArgumentException(
                    "keySink is inside sink, where whoever can get the segments could get their keys; give the keys a place of their own");
        }
        return keys;
    }

    PackageSpec spec(String usualDuration) {
        boolean ts = options.oneOf("segmentFormat", "cmaf", "ts").equals("ts");
        boolean aes = encryption instanceof Encryption.Aes128;
        List<String> formats = Values.list(options.text("formats", ts || aes ? "hls" : "hls,dash"));
        formats.forEach(format -> Values.oneOf("formats", format, List.of("hls", "dash")));
        boolean hls = formats.contains("hls");
        boolean dash = formats.contains("dash");
        boolean iFrames = Objects.requireNonNullElse(options.get("iFramePlaylists", Boolean.class), !aes);
        Options.refuseIf(ts && dash, "DASH needs CMAF segments; remove segmentFormat=ts, or set formats=hls");
        Options.refuseIf(aes && dash, "DASH has no AES-128; set formats=hls, or use encryption=cenc");
        Options.refuseIf(
                ts && encryption instanceof Encryption.Cenc,
                "encryption=cenc needs CMAF segments; remove segmentFormat=ts, or use encryption=aes-128");
        Options.refuseIf(
                aes && iFrames,
                "I-frame playlists cannot point into segments that AES-128 encrypts whole; remove iFramePlaylists, or use encryption=cenc");
        return new PackageSpec(
                hls,
                dash,
                ts ? SegmentFormat.TS : SegmentFormat.CMAF,
                Values.duration(
                        "segmentDuration",
                        options.text("segmentDuration", usualDuration),
                        200 * Time.MILLISECOND,
                        60 * Time.SECOND),
                options.parse("baseUrl", (option, text) -> url(option, text, true)),
                options.flag("flat"),
                hls && iFrames,
                encryption);
    }

    /** Checks a URL that goes into a manifest. That of a folder can have no query, and gets its closing slash. */
    static String url(String option, String text, boolean folder) {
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
