package io.camelmedia.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;

/** A program that has run to its end. */
public record Command(int status, byte[] output, String errors) {
    private static final int LONGEST_SECONDS = 150;

    public static Command run(ProcessBuilder program) {
        try {
            Path output = Files.createTempFile("command", ".out");
            Path errors = Files.createTempFile("command", ".err");
            Process process = program.redirectOutput(output.toFile())
                    .redirectError(errors.toFile())
                    .start();
            try {
                process.getOutputStream().close();
                assertThat(process.waitFor(LONGEST_SECONDS, TimeUnit.SECONDS))
                        .as("%s ends", program.command())
                        .isTrue();
                return new Command(
                        process.exitValue(), Files.readAllBytes(output), new String(Files.readAllBytes(errors), UTF_8));
            } finally {
                process.destroyForcibly();
                Files.delete(output);
                Files.delete(errors);
            }
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    public String text() {
        return new String(output, UTF_8);
    }

    public Command succeeded() {
        assertThat(status).as(errors).isZero();
        return this;
    }
}
