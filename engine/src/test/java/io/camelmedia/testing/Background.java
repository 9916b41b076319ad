package io.camelmedia.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;

/** A program that runs beside a test. Closing it kills it. */
public final class Background implements AutoCloseable {
    private final Process process;
    private final Path output;

    public Background(ProcessBuilder program) {
        try {
            output = Files.createTempFile("background", ".out");
            process = program.redirectErrorStream(true)
                    .redirectOutput(output.toFile())
                    .start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public String output() {
        return Published.read(output);
    }

    public boolean running() {
        return process.isAlive();
    }

    /** Waits for it to end by itself, and returns its exit status. */
    public int status() {
        process.onExit().completeOnTimeout(process, 45, TimeUnit.SECONDS).join();
        assertThat(running()).as("still running: %s", output()).isFalse();
        return process.exitValue();
    }

    public void assertSucceeds() {
        assertThat(status()).as(output()).isZero();
    }

    /** Ends it as Ctrl-C would, so that it says goodbye to its peer. */
    public void end() {
        process.destroy();
        status();
    }

    /** Stops it in its tracks, with its sockets open. */
    public void freeze() {
        Command.run(new ProcessBuilder("sh", "-c", "kill -STOP " + process.pid()))
                .succeeded();
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
        output.toFile().delete();
    }
}
