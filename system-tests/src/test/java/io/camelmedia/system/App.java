package io.camelmedia.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.camelmedia.peers.ServerProcess;
import io.camelmedia.testing.Command;
import io.camelmedia.testing.Peers;
import io.camelmedia.testing.Published;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Runs {@code ./camel-media} as a user would: in a folder of theirs, with no locale set. */
final class App implements AutoCloseable {
    /** Spares the examples their wait for an upload to go on. */
    static final String SHORT_QUIET_TIME = "-Dcamelmedia.upload.quietTime=200ms";

    private final Process process;
    private final Path output;

    /** Starts a command that goes on until it is stopped. */
    App(Path folder, Object... arguments) throws IOException {
        this(command(folder, arguments));
    }

    App(ProcessBuilder command) throws IOException {
        output = Files.createTempFile(command.directory().toPath(), ".output", ".txt");
        process = command.redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
    }

    /** Returns the command that runs a file of examples/ with these properties. */
    static ProcessBuilder example(Path folder, String name, String... properties) {
        return command(
                folder,
                Stream.concat(
                                Stream.of("run", Peers.root().resolve("examples/" + name)),
                                Stream.of(properties).flatMap(property -> Stream.of("-p", property)))
                        .toArray());
    }

    static ProcessBuilder command(Path folder, Object... arguments) {
        ProcessBuilder command =
                new ProcessBuilder(Stream.concat(Stream.of(Peers.root().resolve("camel-media")), Stream.of(arguments))
                        .map(Object::toString)
                        .toArray(String[]::new));
        command.environment().keySet().removeAll(List.of("LC_ALL", "LC_CTYPE", "LANG"));
        // With these, no AWS tool looks for credentials anywhere else.
        command.environment()
                .putAll(Map.of(
                        "AWS_ACCESS_KEY_ID",
                        ServerProcess.S3_ACCESS_KEY,
                        "AWS_SECRET_ACCESS_KEY",
                        ServerProcess.S3_SECRET_KEY,
                        "AWS_REGION",
                        "us-east-1",
                        "AWS_EC2_METADATA_DISABLED",
                        "true"));
        command.environment().put("JAVA_OPTS", "-Xmx128m -XX:+UseSerialGC -XX:TieredStopAtLevel=1 " + SHORT_QUIET_TIME);
        return command.directory(folder.toFile());
    }

    static Command run(Path folder, Object... arguments) {
        return Command.run(command(folder, arguments));
    }

    String output() {
        return Published.read(output);
    }

    /** Waits for the output to match, and returns the match. */
    String awaitOutput(String pattern) {
        await().atMost(Duration.ofSeconds(90))
                .until(() -> !process.isAlive()
                        || Pattern.compile(pattern).matcher(output()).find());
        assertThat(output()).containsPattern(pattern);
        return Pattern.compile(pattern)
                .matcher(output())
                .results()
                .findFirst()
                .orElseThrow()
                .group();
    }

    void kill() {
        process.destroyForcibly().onExit().join();
    }

    /** Stops it as Ctrl-C would. */
    @Override
    public void close() throws InterruptedException {
        process.destroy();
        boolean stopped = process.waitFor(15, TimeUnit.SECONDS);
        try {
            if (!stopped) {
                String jstack = System.getProperty("java.home") + "/bin/jstack";
                throw new IllegalStateException("it does not stop when asked: " + output()
                        + Command.run(new ProcessBuilder(jstack, "-l", Long.toString(process.pid())))
                                .text());
            }
        } finally {
            process.destroyForcibly();
        }
    }
}
