package io.camelmedia.peers;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An HTTP proxy to one local port that delays, fails and cuts requests. It passes their bytes on unchanged, so their
 * signatures hold, and takes one request for each connection.
 */
public final class FaultyProxy implements AutoCloseable {
    private static final int TIMEOUT_MILLIS = 30_000;
    private static final int LONGEST_HEAD = 64 * 1024;

    /** What to do with a request. */
    public enum Fault {
        NONE,
        UNAVAILABLE,
        THROTTLED,
        /** The connection closes before the server sees the request. */
        CUT_REQUEST,
        /** The server acts on the request, and only half of its answer arrives, or none if that has no body. */
        CUT_RESPONSE,
        /** No answer comes until the client gives up. */
        HANG
    }

    /** A request as it arrived. The path is not decoded, and has no query. */
    public record Request(String method, String path, String head, ByteBuffer body) {}

    private final ServerSocket server = new ServerSocket(0, 100, InetAddress.getLoopbackAddress());
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final Set<Socket> clients = ConcurrentHashMap.newKeySet();
    private final int target;
    private final Duration delay;
    private final Function<Request, Fault> faults;
    private final Consumer<Request> onSuccess;

    /**
     * Starts it.
     *
     * @param onSuccess is told of each request whose success is about to reach its client
     */
    public FaultyProxy(int target, Duration delay, Function<Request, Fault> faults, Consumer<Request> onSuccess)
            throws IOException {
        this.target = target;
        this.delay = delay;
        this.faults = faults;
        this.onSuccess = onSuccess;
        threads.execute(this::accept);
    }

    public int port() {
        return server.getLocalPort();
    }

    private void accept() {
        try {
            while (true) {
                Socket client = server.accept();
                clients.add(client);
                threads.execute(() -> {
                    serve(client);
                    clients.remove(client);
                });
            }
        } catch (IOException e) {
            threads.shutdownNow();
        }
    }

    private void serve(Socket client) {
        try (client) {
            client.setSoTimeout(TIMEOUT_MILLIS);
            client.setTcpNoDelay(true);
            InputStream in = new BufferedInputStream(client.getInputStream());
            OutputStream out = client.getOutputStream();
            Request request = read(in, out);
            Fault fault = faults.apply(request);
            Thread.sleep(delay.toMillis());
            switch (fault) {
                case UNAVAILABLE, THROTTLED ->
                    out.write(("HTTP/1.1 " + (fault == Fault.THROTTLED ? 429 : 503)
                                    + " Later\r\nContent-Length: 0\r\nConnection: close\r\n\r\n")
                            .getBytes(UTF_8));
                case CUT_REQUEST -> client.setSoLinger(true, 0);
                case HANG -> in.transferTo(OutputStream.nullOutputStream());
                case NONE, CUT_RESPONSE -> forward(request, out, fault == Fault.CUT_RESPONSE);
            }
        } catch (IOException | InterruptedException e) {
            // The client has gone, or the proxy is closing.
            Thread.currentThread().interrupt();
        }
    }

    private static Request read(InputStream in, OutputStream out) throws IOException {
        String head = readHead(in);
        if (Pattern.compile("(?im)^expect:").matcher(head).find()) {
            out.write("HTTP/1.1 100 Continue\r\n\r\n".getBytes(UTF_8));
        }
        Matcher length = Pattern.compile("(?im)^content-length: *(\\d+)").matcher(head);
        int size = length.find() ? Integer.parseInt(length.group(1)) : 0;
        byte[] body = in.readNBytes(size);
        if (body.length < size) {
            throw new EOFException();
        }
        String[] first = head.split(" ", 3);
        return new Request(first[0], first[1].split("\\?", 2)[0], head, ByteBuffer.wrap(body));
    }

    private static String readHead(InputStream in) throws IOException {
        StringBuilder head = new StringBuilder();
        while (head.indexOf("\r\n\r\n", head.length() - 4) < 0) {
            int next = in.read();
            if (next < 0 || head.length() > LONGEST_HEAD) {
                throw new EOFException();
            }
            head.append((char) next);
        }
        return head.toString();
    }

    private static byte[] closing(String head) {
        return (head.replaceAll("(?im)^(connection|expect|keep-alive):.*\r\n", "")
                                .stripTrailing() + "\r\nConnection: close\r\n\r\n")
                .getBytes(StandardCharsets.ISO_8859_1);
    }

    private void forward(Request request, OutputStream out, boolean cut) throws IOException {
        try (Socket upstream = new Socket(InetAddress.getLoopbackAddress(), target)) {
            upstream.setSoTimeout(TIMEOUT_MILLIS);
            upstream.setTcpNoDelay(true);
            upstream.getOutputStream().write(closing(request.head));
            Channels.newChannel(upstream.getOutputStream()).write(request.body.duplicate());
            InputStream answer = new BufferedInputStream(upstream.getInputStream());
            String head = readHead(answer);
            byte[] body = answer.readAllBytes();
            if (!cut && head.startsWith("HTTP/1.1 2")) {
                onSuccess.accept(request);
            }
            if (!cut || body.length > 0) {
                out.write(closing(head));
                out.write(body, 0, cut ? body.length / 2 : body.length);
            }
        }
    }

    @Override
    public void close() throws IOException {
        server.close();
        for (Socket client : clients) {
            client.close();
        }
    }
}
