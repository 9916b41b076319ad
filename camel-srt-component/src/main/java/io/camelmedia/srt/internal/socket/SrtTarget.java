package io.camelmedia.srt.internal.socket;

import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.srt.api.SrtDecision;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;

/**
 * Where and how an endpoint meets its peers.
 *
 * @param address the peer's, or a listener's own; it is not resolved
 * @param localPort the port on this side of a rendezvous
 * @param libsrt whether libsrt is used, rather than FFmpeg
 */
public record SrtTarget(Mode mode, InetSocketAddress address, int localPort, boolean sends, boolean libsrt) {
    private static final int RENDEZVOUS = 12;
    private static final int TIMED_OUT = 16;
    private static final long SETTLE_MILLIS = 500;
    private static final Map<Integer, String> REFUSALS = Map.of(
            10,
            "passphrase is not the same on both sides",
            11,
            "only one side has a passphrase",
            SrtDecision.BAD_REQUEST,
            "it cannot use that streamid",
            SrtDecision.UNAUTHORIZED,
            "it does not know the user in streamid",
            SrtDecision.OVERLOAD,
            "it has too many connections",
            SrtDecision.FORBIDDEN,
            "it does not allow that streamid",
            SrtDecision.NOT_FOUND,
            "it has no stream of that streamid",
            SrtDecision.BAD_MODE,
            "streamid asks to publish where it only sends, or the reverse",
            SrtDecision.CONFLICT,
            "that stream already has a publisher");

    /** Which side begins the handshake. */
    public enum Mode {
        CALLER,
        LISTENER,
        RENDEZVOUS;

        @Override
        public String toString() {
            return Values.plain(name());
        }
    }

    /** Returns whether it takes many peers, through a {@link SrtListener}, rather than one through {@link #dial}. */
    public boolean shared() {
        return mode == Mode.LISTENER && libsrt;
    }

    /** Connects, or waits for the one peer, until the condition holds. */
    public SrtConnection dial(SocketOptions asked, BooleanSupplier interrupted) throws IOException {
        SocketOptions options = mode == Mode.RENDEZVOUS ? asked.forRendezvous() : asked;
        if (!libsrt) {
            return new FfmpegSrtConnection(this, options, interrupted);
        }
        InetSocketAddress peer = Addresses.resolve(address);
        int socket = options.newSocket();
        Resources port = new Resources();
        try {
            if (mode == Mode.RENDEZVOUS) {
                SocketOptions.set(socket, RENDEZVOUS, 1);
                port.own(new UdpPort(socket, new InetSocketAddress(ownAddress(peer), localPort)));
            }
            byte[] name = Addresses.toNative(peer);
            Libsrt.check(Libsrt.api().connect(socket, name, name.length), "connect");
            Time.waitUntil(
                    Integer.MAX_VALUE,
                    () -> interrupted.getAsBoolean()
                            || Libsrt.api().getsockstate(socket) >= LibsrtConnection.CONNECTED);
            // For a moment before it is connected, libsrt calls a socket broken, and has no reason.
            Time.waitUntil(
                    SETTLE_MILLIS,
                    () -> interrupted.getAsBoolean()
                            || Libsrt.api().getsockstate(socket) == LibsrtConnection.CONNECTED
                            || Libsrt.api().getrejectreason(socket) != 0);
            if (Libsrt.api().getsockstate(socket) != LibsrtConnection.CONNECTED) {
                throw new IOException(refusal(Libsrt.api().getrejectreason(socket)));
            }
            return new LibsrtConnection(
                    socket, peer, Objects.requireNonNullElse(options.streamId(), ""), options, port::close);
        } catch (IOException e) {
            Libsrt.api().close(socket);
            port.close();
            throw e;
        }
    }

    /** Returns the address by which this machine reaches the peer. Connecting a UDP socket sends nothing. */
    private static InetAddress ownAddress(InetSocketAddress peer) throws IOException {
        try (DatagramSocket route = new DatagramSocket()) {
            route.connect(peer);
            return route.getLocalAddress();
        }
    }

    private static String refusal(int code) {
        if (code == 0 || code == TIMED_OUT) {
            return "nothing answered; check the address, the peer's mode, and that UDP gets through";
        }
        return "the peer refused with SRT code " + code + ": "
                + REFUSALS.getOrDefault(
                        code, code < 1000 ? Libsrt.api().rejectreasonStr(code) : "see its documentation");
    }

    @Override
    public String toString() {
        return "srt://" + Addresses.text(address);
    }
}
