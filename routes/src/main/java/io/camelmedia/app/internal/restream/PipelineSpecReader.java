package io.camelmedia.app.internal.restream;

import io.camelmedia.app.internal.web.Fields;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.text.Names;
import io.camelmedia.internal.catalog.Timestamps;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads a pipeline from a request. A secret that comes back as it was shown keeps its stored value.
 *
 * @param host where a listener that gives only its port listens
 * @param old the pipeline that is being replaced, if any
 */
record PipelineSpecReader(String host, @Nullable PipelineSpec old) {
    private static final List<String> INPUTS =
            List.of("srt", "rtmp", "rtsp", "udp", "http", "hls", "dash", "ndi", "pipeline", "test");
    private static final List<String> OUTPUTS = List.of("player", "recording", "srt", "udp", "rtmp", "rtsp", "ndi");
    private static final int MOST_OUTPUTS = 16;
    private static final String WORD = "[\\w@.,/]{1,200}";
    private static final String NO_BRACES = "[^{}\\p{Cc}]{1,500}";

    PipelineSpec read(Fields body, String id) {
        String name = body.required("name", body::text).strip();
        if (name.length() > 60
                || Names.fault(name).isPresent()
                || Names.encode(name).length()
                                + 2
                                        * name.chars()
                                                .filter(c -> c == '/' || c == '.')
                                                .count()
                        > 250) {
            throw body.invalid(
                    "name",
                    "must be 1 to 60 characters, fewer in other scripts, with no backslash, control character or part that is only dots");
        }
        List<Fields> outputs = body.list("outputs", MOST_OUTPUTS);
        PipelineSpec spec = new PipelineSpec(
                id,
                name,
                old == null ? Timestamps.text(Time.wallClock()) : old.created(),
                body.flag("active").orElse(old == null || old.active()),
                body.flag("public").orElse(false),
                StoredLinks.input(link(body.required("input", body::object), true), old == null ? null : old.input()),
                body.object("transcode").map(PipelineSpecReader::transcode).orElse(null),
                StoredLinks.outputs(
                        outputs.stream().map(output -> link(output, false)).toList(),
                        old == null ? List.of() : old.outputs()));
        body.finish("id", "created", "state", "problem", "statistics", "playback");
        for (String single : List.of("player", "recording")) {
            if (spec.outputs().stream()
                            .filter(output -> output.type().equals(single))
                            .count()
                    > 1) {
                throw body.invalid("outputs", "can have only one " + single);
            }
        }
        return spec;
    }

    private static PipelineSpec.Transcode transcode(Fields fields) {
        PipelineSpec.Transcode transcode = new PipelineSpec.Transcode(
                fields.text("ladder", WORD, "must be auto, or rungs such as 720p,360p")
                        .orElse(null),
                fields.oneOf("videoCodec", List.of("h264", "hevc", "copy")).orElse(null),
                fields.text("videoBitrate", WORD, "must be a bit rate such as 2500k")
                        .orElse(null),
                fields.text("frameRate", WORD, "must be a rate such as 25 or 29.97")
                        .orElse(null),
                fields.text("audioBitrate", WORD, "must be a bit rate such as 128k")
                        .orElse(null));
        fields.finish();
        return transcode;
    }

    /** Returns it as it was written, with any masks. */
    private PipelineSpec.Link link(Fields fields, boolean input) {
        String type = fields.required("type", field -> fields.oneOf(field, input ? INPUTS : OUTPUTS));
        PipelineSpec.Link link = switch (type) {
            case "test", "recording" -> new PipelineSpec.Link(type, null, false, null, null, null, null, null);
            case "player" -> new PipelineSpec.Link(type, null, false, null, player(fields), null, null, null);
            case "pipeline" ->
                new PipelineSpec.Link(
                        type, null, false, null, null, fields.required("source", fields::text), null, null);
            case "ndi" ->
                new PipelineSpec.Link(
                        type,
                        null,
                        false,
                        null,
                        null,
                        fields.required(
                                "source",
                                field -> fields.text(
                                        field,
                                        "(?!\\s*(discover)?\\s*$)" + NO_BRACES,
                                        "must be the name of an NDI source, with no braces")),
                        input
                                ? fields.text("address", "[\\w.:\\[\\]-]{3,260}", "must be a host and a port")
                                        .orElse(null)
                                : null,
                        null);
            default -> networked(fields, type, input);
        };
        String id = input ? null : fields.text("id").orElse(null);
        fields.finish("connectUrl", "problem");
        return link.withId(id);
    }

    private static PipelineSpec.Player player(Fields fields) {
        PipelineSpec.Player player = new PipelineSpec.Player(
                fields.flag("lowLatency").orElse(false), fields.flag("encrypt").orElse(false));
        if (player.lowLatency() && player.encrypt()) {
            throw fields.invalid("encrypt", "cannot go with lowLatency");
        }
        return player;
    }

    static String usualPath(String type) {
        return switch (type) {
            case "rtmp" -> "/live/stream";
            case "rtsp", "http" -> "/stream";
            default -> "";
        };
    }

    private PipelineSpec.Link networked(Fields fields, String type, boolean input) {
        Integer port = fields.whole("port", 1, 65_535).orElse(null);
        String given = fields.text("url").map(String::strip).orElse(null);
        if ((port == null) == (given == null)) {
            throw fields.invalid(
                    "url",
                    port == null
                            ? "or else a port to listen on must be given"
                            : "or a port to listen on may be given, but not both");
        }
        boolean listen = fields.flag("listen").orElse(port != null) || (input && type.equals("udp"));
        if (listen ? !type.matches(input ? "srt|udp|rtmp|rtsp|http" : "srt") : port != null) {
            throw fields.invalid(
                    port == null ? "listen" : "port", "is not possible here; give the url of the other side");
        }
        String url = given != null
                ? given
                : type + "://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + port + usualPath(type);
        checkUrl(fields, type, url, listen);
        return new PipelineSpec.Link(
                type, url, listen, type.equals("srt") ? srt(fields) : null, null, null, null, null);
    }

    /** A valid URL has no braces, and so can hold no expression or placeholder. */
    private static void checkUrl(Fields fields, String type, String url, boolean listen) {
        String schemes = type.matches("http|hls|dash") ? "https?" : type.startsWith("rt") ? type + "s?" : type;
        boolean needsPort = listen || type.matches("srt|udp");
        try {
            URI uri = new URI(url).parseServerAuthority();
            boolean bare = url.matches("\\w+://[^/?#@]+/?");
            if (String.valueOf(uri.getScheme()).matches(schemes)
                    && uri.getHost() != null
                    && uri.getPort() <= 65_535
                    && (uri.getPort() > 0 || !needsPort)
                    && (bare || !type.matches("srt|udp"))) {
                return;
            }
        } catch (URISyntaxException e) {
            throw fields.invalid("url", "is no URL (" + e.getReason() + "); write special characters with % escapes");
        }
        throw fields.invalid(
                "url",
                "must look like " + schemes.replace("s?", "") + "://host" + (needsPort ? ":port" : "")
                        + (type.matches("srt|udp") ? ", with no path or query" : "/path"));
    }

    private static PipelineSpec.Srt srt(Fields fields) {
        return new PipelineSpec.Srt(
                fields.text(
                                "passphrase",
                                Pattern.quote(PipelineSpec.HIDDEN) + "|[ -~]{10,79}",
                                "must be 10 to 79 ASCII characters")
                        .orElse(null),
                fields.text("streamId", NO_BRACES, "must be at most 500 characters, with no braces")
                        .orElse(null),
                fields.whole("latency", 20, 8_000).orElse(null));
    }
}
