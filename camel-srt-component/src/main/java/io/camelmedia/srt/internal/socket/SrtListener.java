package io.camelmedia.srt.internal.socket;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.Pointer;
import io.camelmedia.internal.base.text.Causes;
import io.camelmedia.srt.api.SrtDecision;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** A port in libsrt that takes many peers. One thread calls {@link #accept} again and again, and then closes it. */
public final class SrtListener implements AutoCloseable {
    private static final int BACKLOG = 256;
    private static final int READABLE = 1;
    private static final int WAIT_MILLIS = 100;
    private static final int GROUP_BIT = 1 << 30;
    private static final int GROUP_TYPE = 59;
    private static final int REFUSE = -1;
    private static final Map<Long, SrtListener> OPEN = new ConcurrentHashMap<>();

    /** Held in a static field for good: libsrt would crash calling a callback that was collected. */
    private static final Libsrt.ListenCallback CALLBACK = (opaque, socket, version, peer, streamId) -> {
        SrtListener listener = OPEN.get(Pointer.nativeValue(opaque));
        return listener == null ? REFUSE : listener.onHandshake(socket, peer, streamId);
    };

    private final SocketOptions options;
    private final Function<Handshake, SrtDecision> admission;
    private final Map<Integer, Handshake> admitted = new ConcurrentHashMap<>();
    private final int socket;
    private final int poll;
    private final UdpPort port;

    /** One peer's attempt to connect. */
    public static final class Handshake {
        private final int socket;
        private final String streamId;
        private final InetSocketAddress peer;
        private java.util.function.Consumer<SrtConnection> onConnect = SrtConnection::close;
        private Runnable onFailure = () -> {};

        private Handshake(int socket, String streamId, InetSocketAddress peer) {
            this.socket = socket;
            this.streamId = streamId;
            this.peer = peer;
        }

        public String streamId() {
            return streamId;
        }

        public InetSocketAddress peer() {
            return peer;
        }

        /** Returns whether it is one of several paths of a bonded connection. */
        public boolean bonded() {
            return SocketOptions.get(socket, GROUP_TYPE) > 0;
        }

        /** Returns whether it is under way, or has made a connection that still stands. */
        public boolean alive() {
            return Libsrt.api().getsockstate(socket) <= LibsrtConnection.CONNECTED;
        }

        /** Says who takes over the connection, and what to do if a handshake that was let in fails after all. */
        public void then(java.util.function.Consumer<SrtConnection> connected, Runnable failed) {
            onConnect = connected;
            onFailure = failed;
        }
    }

    /** Begins to listen. The admission is asked about one peer at a time, and may take no lock that is held while this is closed. */
    public SrtListener(InetSocketAddress address, SocketOptions options, Function<Handshake, SrtDecision> admission)
            throws IOException {
        this.options = options;
        this.admission = admission;
        socket = options.newSocket();
        try {
            port = new UdpPort(socket, address);
        } catch (IOException e) {
            Libsrt.api().close(socket);
            throw e;
        }
        OPEN.put((long) socket, this);
        poll = Libsrt.api().epollCreate();
        Libsrt.api().epollAddUsock(poll, socket, new int[] {READABLE});
        Libsrt.api().listenCallback(socket, CALLBACK, new Pointer(socket));
        if (Libsrt.api().listen(socket, BACKLOG) < 0) {
            close();
            throw new IOException("libsrt cannot listen on " + Addresses.text(address));
        }
    }

    private int onHandshake(int caller, Pointer peer, @Nullable Pointer streamId) {
        int code;
        try {
            Handshake handshake = new Handshake(
                    caller, streamId == null ? "" : streamId.getString(0, UTF_8.name()), Addresses.fromNative(peer));
            SrtDecision decision = admission.apply(handshake);
            code = decision.rejectCode();
            if (code == 0) {
                SocketOptions.encrypt(caller, decision.passphrase().orElse(null));
                admitted.put(caller, handshake);
                return 0;
            }
        } catch (IOException | RuntimeException | Error e) {
            // JNA would turn a failure into 0, which lets the peer in.
            LoggerFactory.getLogger(SrtListener.class).warn("An SRT peer was refused: {}", Causes.describe(e));
            code = SrtDecision.INTERNAL_ERROR;
        }
        Libsrt.api().setrejectreason(caller, code);
        return REFUSE;
    }

    /** Waits a moment for a connection, and hands it to whoever let it in. */
    public void accept() {
        int accepted = Libsrt.api().epollUwait(poll, new int[2], 1, WAIT_MILLIS) > 0
                ? Libsrt.api().accept(socket, null, null)
                : -1;
        if (accepted >= 0) {
            handOver(accepted);
            return;
        }
        admitted.values().removeIf(handshake -> {
            boolean failed = !handshake.alive();
            if (failed && !handshake.bonded()) {
                handshake.onFailure.run();
            }
            return failed;
        });
    }

    private void handOver(int accepted) {
        Handshake handshake = (accepted & GROUP_BIT) == 0
                ? admitted.remove(accepted)
                : admitted.values().stream()
                        .filter(member -> Libsrt.api().groupof(member.socket) == accepted)
                        .findFirst()
                        .orElse(null);
        try {
            if (handshake == null) {
                throw new IOException("it had ended before it was taken");
            }
            handshake.onConnect.accept(
                    new LibsrtConnection(accepted, handshake.peer, handshake.streamId, options, () -> {}));
        } catch (IOException e) {
            LoggerFactory.getLogger(SrtListener.class).debug("An SRT connection was dropped: {}", e.getMessage());
            Libsrt.api().close(accepted);
        }
    }

    @Override
    public void close() {
        OPEN.remove((long) socket);
        admitted.keySet().forEach(Libsrt.api()::close);
        Libsrt.api().epollRelease(poll);
        Libsrt.api().close(socket);
        port.close();
    }
}
