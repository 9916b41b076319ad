package io.camelmedia.peers;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** A Kafka broker with its own controller, in a child process on loopback. Its messages outlive {@link #kill}. */
public final class KafkaServer implements AutoCloseable {
    private static final String CLUSTER = "Y2FtZWwtbWVkaWEtdGVzdA";

    private final Path root;
    private final Path settings;
    private final int port = ServerProcess.freePort();
    private ServerProcess process;

    /** Starts it. It takes the project's folder, one for its data, and any more lines of settings. */
    public KafkaServer(Path root, Path folder, String... more) throws IOException, InterruptedException {
        this.root = root;
        settings = Files.writeString(
                Files.createDirectories(folder).resolve("kafka.properties"),
                Files.readString(root.resolve("examples/fleet/kafka.properties"))
                                .replaceAll(":909[23]", "$0;")
                                .replace("9092;", Integer.toString(port))
                                .replace("9093;", Integer.toString(ServerProcess.freePort()))
                                .replace("kafka-data", folder.resolve("data").toString())
                        + String.join("\n", more));
        Process format = java("kafka.tools.StorageTool", "format", "-t", CLUSTER, "-c", settings.toString())
                .redirectErrorStream(true)
                .start();
        String said = new String(format.getInputStream().readAllBytes(), UTF_8);
        if (format.waitFor() != 0) {
            throw new IOException("Kafka's storage was not formatted: " + said);
        }
        process = start();
    }

    private ProcessBuilder java(String... arguments) {
        return new ProcessBuilder(Stream.concat(
                        Stream.of(
                                Path.of(System.getProperty("java.home"), "bin", "java")
                                        .toString(),
                                "-Xmx256m",
                                "-XX:+UseSerialGC",
                                "-XX:TieredStopAtLevel=1",
                                "-cp",
                                root.resolve("peers/target/kafka") + File.separator + "*"),
                        Stream.of(arguments))
                .toList());
    }

    private ServerProcess start() throws IOException, InterruptedException {
        return new ServerProcess(port, java("kafka.Kafka", settings.toString()));
    }

    public String address() {
        return "127.0.0.1:" + port;
    }

    /** Kills it, and starts it again on the same data. */
    public void kill() throws IOException, InterruptedException {
        process.close();
        process = start();
    }

    @Override
    public void close() {
        process.close();
    }
}
