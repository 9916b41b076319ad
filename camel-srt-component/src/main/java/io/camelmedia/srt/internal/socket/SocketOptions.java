package io.camelmedia.srt.internal.socket;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.camelmedia.internal.stream.transport.MpegTsConnection;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The options that a route has set, in libsrt's units. */
public record SocketOptions(
        Map<SocketOption, Long> numbers,
        @Nullable String passphrase,
        @Nullable String streamId) {
    private static final int PASSPHRASE = 26;
    private static final int STREAM_ID = 46;
    private static final long USUAL_LATENCY = 120;

    public SocketOptions {
        if (passphrase != null) {
            checkPassphrase(passphrase);
        }
        if (streamId != null && streamId.getBytes(UTF_8).length > 512) {
            throw new IllegalArgumentException("streamid may have at most 512 characters");
        }
    }

    public static void checkPassphrase(String text) {
        int length = text.getBytes(UTF_8).length;
        if (length < 10 || length > 79) {
            throw new IllegalArgumentException("passphrase must have 10 to 79 characters");
        }
    }

    public SocketOptions withStreamId(@Nullable String id) {
        return new SocketOptions(numbers, passphrase, id);
    }

    /** Returns a sentence for each option that libsrt takes and then does not use. */
    public List<String> withoutEffect(SrtTarget.Mode mode) {
        List<String> reasons = new ArrayList<>();
        for (SocketOption option : new TreeMap<>(numbers).keySet()) {
            String reason = switch (option) {
                case INPUTBW, OHEADBW ->
                    numbers.getOrDefault(SocketOption.MAXBW, -1L) == 0 ? null : "unless maxbw is 0";
                case CONNTIMEO -> mode == SrtTarget.Mode.LISTENER ? "on a listener" : null;
                case GROUPCONNECT -> mode == SrtTarget.Mode.LISTENER ? null : "except on a listener";
                default -> null;
            };
            if (reason != null) {
                reasons.add(option + " has no effect " + reason);
            }
        }
        return reasons;
    }

    /** Returns them for a rendezvous, in which libsrt waits ten times as long as it is told. */
    SocketOptions forRendezvous() {
        Map<SocketOption, Long> changed = new HashMap<>(numbers);
        changed.computeIfPresent(SocketOption.CONNTIMEO, (option, millis) -> (millis + 9) / 10);
        return new SocketOptions(changed, passphrase, streamId);
    }

    /** Returns how many bytes of whole transport packets a message holds. */
    int messageSize() {
        return (int)
                Math.min(MpegTsConnection.MESSAGE, numbers.getOrDefault(SocketOption.PAYLOADSIZE, 1316L) / 188 * 188);
    }

    long sendLatencyMillis() {
        return numbers.getOrDefault(
                SocketOption.PEERLATENCY, numbers.getOrDefault(SocketOption.LATENCY, USUAL_LATENCY));
    }

    /** Fails if libsrt refuses one of them. */
    public void tryOut() {
        try {
            Libsrt.api().close(newSocket());
        } catch (IOException e) {
            throw new IllegalArgumentException(e.getMessage());
        }
    }

    /** Returns a socket that has these options and does not block. */
    int newSocket() throws IOException {
        int socket = Libsrt.check(Libsrt.api().createSocket(), "make a socket");
        try {
            for (Map.Entry<SocketOption, Long> entry : new TreeMap<>(numbers).entrySet()) {
                apply(socket, entry.getKey(), entry.getValue());
            }
            encrypt(socket, passphrase);
            setText(socket, STREAM_ID, streamId);
            set(socket, LibsrtConnection.RECEIVE_BLOCKS, 0);
            return socket;
        } catch (IOException e) {
            Libsrt.api().close(socket);
            throw e;
        }
    }

    private static void apply(int socket, SocketOption option, long value) throws IOException {
        byte[] bytes =
                inC(value, option == SocketOption.MAXBW || option == SocketOption.INPUTBW ? Long.BYTES : Integer.BYTES);
        if (Libsrt.api().setsockflag(socket, option.code, bytes, bytes.length) < 0) {
            throw new IOException(
                    option.name().startsWith("GROUP")
                            ? option
                                    + " needs bonding, and this libsrt was built without it; build it with ENABLE_BONDING, or remove the option"
                            : "libsrt does not take " + option + "=" + value
                                    + " with the other options; see its list of socket options");
        }
    }

    static void encrypt(int socket, @Nullable String passphrase) throws IOException {
        setText(socket, PASSPHRASE, passphrase);
    }

    private static void setText(int socket, int option, @Nullable String text) throws IOException {
        if (text != null) {
            byte[] bytes = text.getBytes(UTF_8);
            Libsrt.check(
                    Libsrt.api().setsockflag(socket, option, Arrays.copyOf(bytes, bytes.length + 1), bytes.length),
                    "set the passphrase or the stream id");
        }
    }

    static void set(int socket, int option, int value) throws IOException {
        Libsrt.check(
                Libsrt.api().setsockflag(socket, option, inC(value, Integer.BYTES), Integer.BYTES),
                "use the connection");
    }

    /** Returns an option's value, or 0 if the socket is gone. */
    static int get(int socket, int option) {
        int[] value = new int[1];
        return Libsrt.api().getsockflag(socket, option, value, new int[] {Integer.BYTES}) < 0 ? 0 : value[0];
    }

    private static byte[] inC(long value, int size) {
        ByteBuffer bytes = ByteBuffer.allocate(size).order(ByteOrder.nativeOrder());
        if (size == Long.BYTES) {
            bytes.putLong(value);
        } else {
            bytes.putInt((int) value);
        }
        return bytes.array();
    }

    Map<String, String> forFfmpeg() {
        Map<String, String> options = new HashMap<>();
        numbers.forEach((option, value) -> options.put(
                Objects.requireNonNull(option.inFfmpeg),
                Long.toString(option.name().endsWith("LATENCY") ? value * 1000 : value)));
        Optional.ofNullable(passphrase).ifPresent(text -> options.put("passphrase", text));
        Optional.ofNullable(streamId).ifPresent(text -> options.put("streamid", text));
        return options;
    }

    @Override
    public String toString() {
        return numbers.toString();
    }
}
