package io.camelmedia.peers;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** A server in a child process, which is ready once it accepts connections. */
public final class ServerProcess implements AutoCloseable {
    public static final String S3_ACCESS_KEY = "dummy-access";
    public static final String S3_SECRET_KEY = "dummy-secret";

    private static final Duration LONGEST_START = Duration.ofSeconds(60);

    private final int port;
    private final Process process;

    /** Starts the command that the function makes for a free port. */
    public ServerProcess(IntFunction<ProcessBuilder> command) throws IOException, InterruptedException {
        this(freePort(), command);
    }

    private ServerProcess(int port, IntFunction<ProcessBuilder> command) throws IOException, InterruptedException {
        this(port, command.apply(port));
    }

    /** Starts a command that will listen on this port. */
    ServerProcess(int port, ProcessBuilder command) throws IOException, InterruptedException {
        this.port = port;
        process = command.redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        long deadline = System.nanoTime() + LONGEST_START.toNanos();
        while (!accepts()) {
            if (process.waitFor(100, TimeUnit.MILLISECONDS) || System.nanoTime() - deadline > 0) {
                close();
                throw new IOException("this did not start: " + command.command());
            }
        }
    }

    /**
     * Starts S3Proxy.
     *
     * @param root the project's folder
     * @param folder holds each bucket as a subfolder, or is null to keep them in memory
     */
    public static ServerProcess s3(Path root, @Nullable Path folder) throws IOException, InterruptedException {
        Path settings = Files.createTempFile("s3proxy", ".properties");
        try {
            Files.writeString(
                    settings,
                    String.join(
                            "\n",
                            "s3proxy.authorization=aws-v2-or-v4",
                            "s3proxy.identity=" + S3_ACCESS_KEY,
                            "s3proxy.credential=" + S3_SECRET_KEY,
                            "s3proxy.ignore-unknown-headers=true",
                            folder == null
                                    ? "jclouds.provider=transient"
                                    : "jclouds.provider=filesystem\njclouds.filesystem.basedir=" + folder));
            String java =
                    Path.of(System.getProperty("java.home"), "bin", "java").toString();
            return new ServerProcess(port -> new ProcessBuilder(
                    java,
                    "-XX:+UseSerialGC",
                    "-XX:TieredStopAtLevel=1",
                    "-Ds3proxy.endpoint=http://127.0.0.1:" + port,
                    "-jar",
                    root.resolve("peers/target/s3proxy.jar").toString(),
                    "--properties",
                    settings.toString()));
        } finally {
            Files.delete(settings);
        }
    }

    public static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    private boolean accepts() {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            return socket.isConnected();
        } catch (IOException e) {
            return false;
        }
    }

    public int port() {
        return port;
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
