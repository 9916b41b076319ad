package io.camelmedia.app.internal.restream;

import io.camelmedia.internal.base.text.Digests;
import java.net.URI;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A pipeline as it is stored, secrets and all. The names in it are a stored format. */
record PipelineSpec(
        String id,
        String name,
        String created,
        boolean active,
        boolean publicPlayback,
        Link input,
        @Nullable Transcode transcode,
        List<Link> outputs) {
    static final String HIDDEN = "***";

    /** Release 1 stored outputs with no id. Each gets one that is the same at every start. */
    PipelineSpec {
        List<Link> named = new ArrayList<>();
        for (Link output : outputs) {
            named.add(
                    output.id() != null
                            ? output
                            : output.withId(Digests.of(id + "/" + named.size()).substring(0, 16)));
        }
        outputs = List.copyOf(named);
    }

    /** What the options of {@code ffmpeg:transcode} of the same names say. */
    record Transcode(
            @Nullable String ladder,
            @Nullable String videoCodec,
            @Nullable String videoBitrate,
            @Nullable String frameRate,
            @Nullable String audioBitrate) {}

    /** The options of an SRT link. The latency is in milliseconds. */
    record Srt(
            @Nullable String passphrase,
            @Nullable String streamId,
            @Nullable Integer latency) {}

    /** The options of a player. */
    record Player(boolean lowLatency, boolean encrypt) {}

    /**
     * An input or an output.
     *
     * @param source the name of an NDI source or sender, or the id of another pipeline
     * @param address that of an NDI source
     * @param id what tells an output from the others of its pipeline, wherever it is in their list
     */
    record Link(
            String type,
            @Nullable String url,
            boolean listen,
            @Nullable Srt srt,
            @Nullable Player player,
            @Nullable String source,
            @Nullable String address,
            @Nullable String id) {
        Link withId(@Nullable String other) {
            return new Link(type, url, listen, srt, player, source, address, other);
        }

        Link withSecrets(@Nullable String fullUrl, @Nullable Srt fullSrt) {
            return new Link(type, fullUrl, listen, fullSrt, player, source, address, id);
        }

        /** Returns it as a reply shows it. */
        Link shown() {
            return withSecrets(
                    shownUrl(),
                    srt == null
                            ? null
                            : new Srt(
                                    srt.passphrase == null ? null : HIDDEN,
                                    srt.streamId == null ? null : HIDDEN,
                                    srt.latency));
        }

        URI uri() {
            return URI.create(Objects.requireNonNull(url));
        }

        /** Returns the URL with no user, password, query or stream key. */
        @Nullable
        String shownUrl() {
            if (url == null) {
                return null;
            }
            String shown = url.replaceFirst("(?<=://)[^/?#]*@", HIDDEN + "@").replaceFirst("[?#].*", "?" + HIDDEN);
            // Only an output has an id. Any part of the path of a listener or of an RTSP push may be its secret.
            boolean wholePath = listen || (id != null && type.equals("rtsp"));
            boolean keyed =
                    (type.equals("rtmp") || wholePath) && !uri().getPath().equals(PipelineSpecReader.usualPath(type));
            if (keyed && wholePath) {
                return shown.replaceFirst("^(\\w+://[^/]+/(?:live/)?)[^?]+", "$1" + HIDDEN);
            }
            return keyed ? shown.replaceFirst("^(\\w+://[^/]+(?:/[^?]*)?/)[^/?]+", "$1" + HIDDEN) : shown;
        }

        /** Returns the port that it listens on, as {@code udp/9000}, if it does. */
        Optional<String> port() {
            return listen
                    ? Optional.of((type.equals("srt") || type.equals("udp") ? "udp/" : "tcp/") + uri().getPort())
                    : Optional.empty();
        }
    }

    PipelineSpec withActive(boolean running) {
        return new PipelineSpec(id, name, created, running, publicPlayback, input, transcode, outputs);
    }

    /** Returns its input and outputs by the fields that they came in. */
    Map<String, Link> links() {
        Map<String, Link> links = new LinkedHashMap<>(Map.of("input", input));
        IntStream.range(0, outputs.size()).forEach(i -> links.put("outputs[" + i + "]", outputs.get(i)));
        return links;
    }

    @Override
    public String toString() {
        return "Pipeline[" + id + "]";
    }
}
