package io.camelmedia.internal.protocol;

import io.camelmedia.internal.av.Address;
import io.camelmedia.internal.av.TrustedCertificates;
import io.camelmedia.internal.base.text.Secrets;
import io.camelmedia.internal.base.text.Values;
import java.io.IOException;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.URI;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A URL that media is streamed to or from, and what FFmpeg must be told to use it well.
 *
 * @param rtspTransport auto, tcp or udp
 */
public record LiveUrl(URI uri, String rtspTransport) {
    /** The schemes that are always live. */
    public static final List<String> SCHEMES = List.of("rtsp", "rtsps", "rtmp", "rtmps", "udp", "rtp");

    private static final String SOCKET_BUFFER_BYTES = Integer.toString(4 << 20);

    public String scheme() {
        return Values.plain(Objects.toString(uri.getScheme(), ""));
    }

    private String family() {
        return scheme().replaceFirst("s$", "");
    }

    /** Returns whether packets simply arrive, with no connection. */
    public boolean connectionless() {
        return Set.of("udp", "rtp", "file").contains(scheme());
    }

    private List<String> parts() {
        return Arrays.stream(Objects.toString(uri.getPath(), "").split("/"))
                .filter(part -> !part.isEmpty())
                .toList();
    }

    /** Returns whether the path names one stream. That of RTMP begins with an application. */
    private boolean namesStream() {
        return parts().size() >= (family().equals("rtmp") ? 2 : 1);
    }

    /** Returns the name that suits a stream from here. */
    public String streamName() {
        return parts().isEmpty() ? "live" : parts().get(parts().size() - 1).replaceFirst("\\.sdp$", "");
    }

    /** Returns the URL for messages: with no password, query or RTMP stream key. */
    @Override
    public String toString() {
        String shown = Values.printable(Secrets.redact(uri.toString()));
        return family().equals("rtmp") && namesStream()
                ? shown.substring(0, shown.lastIndexOf('/') + 1) + "..."
                : shown;
    }

    /** Returns a server's or FFmpeg's words with no secret of this URL. */
    private String withoutSecrets(String text) {
        String redacted = Values.printable(Secrets.redact(text));
        return family().equals("rtmp") && namesStream() ? redacted.replace(streamName(), "...") : redacted;
    }

    /** Returns the URL for messages about a push. Whatever the protocol, the path may be what lets it in. */
    public String asDestination() {
        boolean keyIsLast =
                family().equals("rtmp") && namesStream() && !uri.getPath().endsWith("/");
        return keyIsLast ? toString() : toString().replaceFirst("(://[^/]*/).+", "$1...");
    }

    /** Returns the words about a push with no secret of this URL, and without its path. */
    public String withoutDestination(String text) {
        return withoutSecrets(
                parts().isEmpty()
                        ? text
                        : text.replace(uri.getRawPath(), "/...").replace(uri.getPath(), "/..."));
    }

    /** Returns the container that the protocol itself implies, or null for none. */
    public @Nullable String container() {
        return switch (family()) {
            case "rtmp" -> "flv";
            case "rtsp" -> "rtsp";
            case "udp" -> "mpegts";
            case "rtp" -> "rtp_mpegts";
            default -> null;
        };
    }

    /** Takes how long a peer may be silent, in microseconds. */
    public Address forReading(long timeout) {
        Map<String, String> options = options();
        options.put("buffer_size", SOCKET_BUFFER_BYTES);
        switch (family()) {
            case "rtsp" -> options.put("rtsp_flags", "prefer_tcp");
            case "rtmp" -> options.putAll(Map.of("rtmp_live", "live", "rw_timeout", Long.toString(timeout)));
            case "udp" -> options.put("overrun_nonfatal", "1");
            default -> {}
        }
        if (scheme().equals("file")) {
            return new Address("file:" + Path.of(uri), "sdp", "file,udp,rtp", options);
        }
        if (scheme().equals("rtp")) {
            // FFmpeg would take RTCP on every address of the machine, whichever the URL names.
            ownAddress().ifPresent(address -> options.put("localaddr", address));
        }
        return new Address(uri.toString(), family().equals("rtp") ? "rtp" : container(), protocols(), options);
    }

    private Optional<String> ownAddress() {
        if (uri.getHost() == null) {
            return Optional.empty();
        }
        try {
            InetAddress host = InetAddress.getByName(uri.getHost());
            return host.isLoopbackAddress() || NetworkInterface.getByInetAddress(host) != null
                    ? Optional.of(host.getHostAddress())
                    : Optional.empty();
        } catch (IOException e) {
            // FFmpeg looks the name up next, and reports it.
            return Optional.empty();
        }
    }

    public Address forWriting(String container) {
        Map<String, String> options = options();
        switch (family()) {
            case "rtsp" -> options.putIfAbsent("rtsp_transport", "tcp");
            // Seven transport packets fill an Ethernet frame.
            case "udp" -> options.put("pkt_size", "1316");
            default -> {}
        }
        return new Address(uri.toString(), container, protocols(), options);
    }

    private Map<String, String> options() {
        Map<String, String> options = new HashMap<>(Map.of("tcp_nodelay", "1"));
        if (!rtspTransport.equals("auto")) {
            options.put("rtsp_transport", rtspTransport);
        }
        if (scheme().endsWith("s")) {
            options.putAll(TrustedCertificates.options());
        }
        return options;
    }

    private String protocols() {
        String carriers = switch (family()) {
            case "rtsp" -> ",tcp,udp,rtp";
            case "rtp", "udp" -> ",udp";
            default -> ",tcp";
        };
        return scheme() + carriers + (scheme().endsWith("s") ? ",tls" : "");
    }
}
