package io.camelmedia.srt.internal.socket;

import io.camelmedia.internal.base.text.Values;
import org.jspecify.annotations.Nullable;

/** libsrt's socket options, in the order in which they must be set, with what FFmpeg calls them. */
public enum SocketOption {
    MSS(0, "mss"),
    FC(4, "ffs"),
    SNDBUF(5, "sndbuf"),
    RCVBUF(6, "rcvbuf"),
    MAXBW(16, "maxbw"),
    LATENCY(23, "latency"),
    INPUTBW(24, "inputbw"),
    OHEADBW(25, "oheadbw"),
    PBKEYLEN(27, "pbkeylen"),
    CONNTIMEO(36, "connect_timeout"),
    RCVLATENCY(43, "rcvlatency"),
    PEERLATENCY(44, "peerlatency"),
    PAYLOADSIZE(49, "payload_size"),
    ENFORCEDENCRYPTION(53, "enforced_encryption"),
    PEERIDLETIMEO(55, null),
    GROUPCONNECT(57, null),
    GROUPMINSTABLETIMEO(58, null);

    final int code;
    final @Nullable String inFfmpeg;

    SocketOption(int code, @Nullable String inFfmpeg) {
        this.code = code;
        this.inFfmpeg = inFfmpeg;
    }

    public boolean needsLibsrt() {
        return inFfmpeg == null;
    }

    @Override
    public String toString() {
        return Values.plain(name());
    }
}
