package io.camelmedia.srt;

import static org.assertj.core.api.Assertions.assertThat;

import io.camelmedia.testing.Live;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;

/** Transport streams over plain UDP, which is how the tests feed srt-live-transmit and hear it. */
final class UdpPeer implements AutoCloseable {
    final int port = Live.port();
    private final DatagramSocket socket = new DatagramSocket(port, InetAddress.getLoopbackAddress());
    private final ByteArrayOutputStream heard = new ByteArrayOutputStream();

    /** Begins to collect what is sent to its port. */
    UdpPeer() throws IOException {
        socket.setReceiveBufferSize(8 << 20);
        new Thread(() -> {
                    DatagramPacket packet = new DatagramPacket(new byte[2048], 2048);
                    try {
                        while (true) {
                            socket.receive(packet);
                            heard.write(packet.getData(), 0, packet.getLength());
                        }
                    } catch (IOException closed) {
                        socket.close();
                    }
                })
                .start();
    }

    String url() {
        return "udp://127.0.0.1:" + port;
    }

    byte[] heard() {
        return heard.toByteArray();
    }

    void assertHears(byte[] expected) {
        Live.until(() -> assertThat(heard.size()).as("bytes at " + port).isGreaterThanOrEqualTo(expected.length));
        assertThat(Arrays.mismatch(heard(), expected))
                .as("where the bytes differ")
                .isEqualTo(-1);
    }

    /** Sends bytes evenly over so many seconds. */
    static void send(byte[] bytes, int port, double seconds) throws IOException {
        try (DatagramSocket out = new DatagramSocket()) {
            long due = System.nanoTime();
            for (int at = 0; at < bytes.length; at += 1316) {
                // After a delay it does not hurry, since a burst would overrun the peer's socket.
                due = Math.max(due + Math.round(seconds * 1e9 * 1316 / bytes.length), System.nanoTime());
                LockSupport.parkNanos(due - System.nanoTime());
                out.send(new DatagramPacket(
                        bytes, at, Math.min(1316, bytes.length - at), InetAddress.getLoopbackAddress(), port));
            }
        }
    }

    @Override
    public void close() {
        socket.close();
    }
}
