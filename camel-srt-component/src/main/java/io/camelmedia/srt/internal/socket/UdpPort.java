package io.camelmedia.srt.internal.socket;

import com.sun.jna.LastErrorException;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Platform;
import java.io.IOException;
import java.net.BindException;
import java.net.DatagramSocket;
import java.net.Inet6Address;
import java.net.InetSocketAddress;
import java.net.SocketException;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * A fixed port under an SRT socket. libsrt keeps a port for seconds after its socket is closed. So we bind it, hand it over,
 * and in the end put an unbound socket under the same descriptor, which libsrt closes in its own time.
 */
final class UdpPort implements AutoCloseable {
    private static final int DATAGRAM = 2;
    private static final int IPV6_ONLY = 54;
    private static final int IPV6_LEVEL = 41;
    private static final int SYSTEM_IPV6_ONLY = Platform.isLinux() ? 26 : 27;
    private static final int SETTLE_TRIES = 100;
    private static final int SOCKET_LEVEL = Platform.isMac() ? 0xFFFF : 1;
    private static final int RECEIVE_TIMEOUT = Platform.isMac() ? 0x1006 : 20;
    private final InetSocketAddress address;
    private int descriptor = -1;

    interface Posix extends Library {
        Posix C = Native.load(Platform.C_LIBRARY_NAME, Posix.class);

        int socket(int family, int type, int protocol);

        int bind(int descriptor, byte[] address, int length) throws LastErrorException;

        int getsockname(int descriptor, byte[] address, int[] length);

        int setsockopt(int descriptor, int level, int option, long[] value, int length);

        int dup2(int from, int to);

        int close(int descriptor);
    }

    UdpPort(int socket, InetSocketAddress address) throws IOException {
        this.address = address;
        if (address.getAddress() instanceof Inet6Address) {
            SocketOptions.set(socket, IPV6_ONLY, 0);
        }
        byte[] name = Addresses.toNative(address);
        if (Platform.isWindows()) {
            Libsrt.check(Libsrt.api().bind(socket, name, name.length), "listen on " + Addresses.text(address));
            return;
        }
        int bound = Posix.C.socket(Addresses.family(address), DATAGRAM, 0);
        if (address.getAddress() instanceof Inet6Address) {
            // libsrt passes SRTO_IPV6ONLY on only to a UDP socket that it makes itself, and it must come before the
            // bind.
            Posix.C.setsockopt(bound, IPV6_LEVEL, SYSTEM_IPV6_ONLY, new long[] {0}, Integer.BYTES);
        }
        try {
            Posix.C.bind(bound, name, name.length);
        } catch (LastErrorException e) {
            Posix.C.close(bound);
            throw new BindException("cannot listen on " + Addresses.text(address) + ": "
                    + String.valueOf(e.getMessage()).replaceFirst("^\\[\\d+] ", "")
                    + "; choose a free port, on an address of this machine");
        }
        Libsrt.check(Libsrt.api().bindAcquire(socket, bound), "listen on " + Addresses.text(address));
        descriptor = bound;
    }

    /** Frees the port. Call it at once after closing the socket. */
    @Override
    public void close() {
        if (descriptor >= 0 && stillOurs()) {
            int unbound = Posix.C.socket(Addresses.family(address), DATAGRAM, 0);
            // A read that never returned would hang all of libsrt, which waits for its reader under a global lock.
            Posix.C.setsockopt(unbound, SOCKET_LEVEL, RECEIVE_TIMEOUT, new long[] {0, 10_000}, 2 * Long.BYTES);
            Posix.C.dup2(unbound, descriptor);
            Posix.C.close(unbound);
            descriptor = -1;
            // libsrt's thread holds the old socket for as long as its present wait lasts.
            for (int i = 0; i < SETTLE_TRIES && !free(); i++) {
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(2));
            }
        }
    }

    /** After a long pause of this thread, libsrt may have closed the descriptor, and something else may have its number. */
    private boolean stillOurs() {
        byte[] expected = Addresses.toNative(address);
        byte[] found = new byte[expected.length];
        return Posix.C.getsockname(descriptor, found, new int[] {found.length}) == 0 && Arrays.equals(found, expected);
    }

    private boolean free() {
        try (DatagramSocket probe = new DatagramSocket(address)) {
            return probe.isBound();
        } catch (SocketException e) {
            return false;
        }
    }
}
