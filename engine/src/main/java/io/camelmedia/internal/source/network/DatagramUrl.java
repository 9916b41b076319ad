package io.camelmedia.internal.source.network;

import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.protocol.ListenerUrl;
import java.net.URI;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** The URL of a UDP or RTP source. Its senders prove nothing, so it may hold nothing that looks as if they had to. */
public final class DatagramUrl {
    private static final Set<String> SHARED = Set.of(
            "block",
            "buffer_size",
            "connect",
            "dscp",
            "localaddr",
            "localport",
            "pkt_size",
            "sources",
            "timeout",
            "ttl");
    private static final Map<String, Set<String>> OPTIONS = Map.of(
            "udp",
            Set.of(
                    "bitrate",
                    "broadcast",
                    "burst_bits",
                    "fifo_size",
                    "local_port",
                    "overrun_nonfatal",
                    "reuse",
                    "reuse_socket",
                    "udplite_coverage"),
            "rtp",
            Set.of(
                    "fec",
                    "fifo_size",
                    "local_rtcpport",
                    "local_rtpport",
                    "localrtcpport",
                    "localrtpport",
                    "overrun_nonfatal",
                    "reuse",
                    "rtcp_port",
                    "rtcpport",
                    "write_to_source"));
    private static final String ADVICE =
            "; remove it, and name the senders with ?sources=10.0.0.5, or use srt: with a passphrase";

    private DatagramUrl() {}

    /** Fails for a user, a path, or a parameter that is none of FFmpeg's socket options. Other protocols pass. */
    public static void check(URI uri) {
        String scheme = Values.plain(Objects.toString(uri.getScheme(), ""));
        Set<String> own = OPTIONS.get(scheme);
        if (own == null) {
            return;
        }
        // A bare @ is how VLC writes an address to listen on.
        if (Objects.toString(uri.getRawAuthority(), "").lastIndexOf('@') > 0
                || Objects.toString(uri.getRawPath(), "").length() > 1
                || uri.getRawFragment() != null) {
            throw new IllegalArgumentException(
                    "A " + scheme + " url cannot have a path, user or password, since no sender sends one" + ADVICE);
        }
        if (!ListenerUrl.parameters(Objects.toString(uri.getRawQuery(), "")).keySet().stream()
                .allMatch(name -> SHARED.contains(name) || own.contains(name))) {
            throw new IllegalArgumentException("The query of a " + scheme
                    + " url takes only FFmpeg's socket options, such as localaddr, and cannot check a token" + ADVICE);
        }
    }
}
