package io.camelmedia.system;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketException;
import java.util.ArrayList;
import java.util.List;

/** Connections to a port of loopback, which send what an HTTP client would not. */
final class RawClients implements AutoCloseable {
    private static final int PATIENCE_MILLIS = 60_000;

    private final int port;
    private final List<Socket> sockets = new ArrayList<>();

    RawClients(int port) {
        this.port = port;
    }

    /** Returns the start of a request that announces a body. */
    static String announcing(String methodAndPath, long length, String... headers) {
        return methodAndPath + " HTTP/1.1\r\nHost: 127.0.0.1\r\nContent-Length: " + length + "\r\n"
                + String.join("\r\n", headers) + (headers.length == 0 ? "\r\n" : "\r\n\r\n");
    }

    /** Connects, and sends as much of a text as the server takes before it hangs up. */
    Socket open(String text) throws IOException {
        Socket socket = new Socket(InetAddress.getLoopbackAddress(), port);
        sockets.add(socket);
        socket.setSoTimeout(PATIENCE_MILLIS);
        send(socket, text);
        return socket;
    }

    /** Returns whether the connection was still open. */
    static boolean send(Socket socket, String text) throws IOException {
        try {
            socket.getOutputStream().write(text.getBytes(ISO_8859_1));
            return true;
        } catch (SocketException e) {
            return false;
        }
    }

    /** Returns the status of the next answer, or -1 if the server hangs up first. */
    static int status(Socket socket) throws IOException {
        try {
            String start = new String(socket.getInputStream().readNBytes(12), ISO_8859_1);
            return start.length() < 12 ? -1 : Integer.parseInt(start.substring(9));
        } catch (SocketException e) {
            return -1;
        }
    }

    int get(String target) throws IOException {
        try (Socket socket = open("GET " + target + " HTTP/1.1\r\nHost: 127.0.0.1\r\n\r\n")) {
            return status(socket);
        }
    }

    /** Waits for the server to hang up, and returns what it sent. */
    static String untilClosed(Socket socket) throws IOException {
        ByteArrayOutputStream received = new ByteArrayOutputStream();
        try {
            socket.getInputStream().transferTo(received);
        } catch (SocketException e) {
            // A reset is a way to hang up too.
        }
        return received.toString(ISO_8859_1);
    }

    @Override
    public void close() throws IOException {
        for (Socket socket : sockets) {
            socket.close();
        }
    }
}
