package io.camelmedia.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;

/** Finds what tests need from outside the build. A test whose peer is absent is skipped, with the peer's name. */
public final class Peers {
    private Peers() {}

    public static String program(String name) {
        Optional<Path> found = Arrays.stream(
                        (System.getenv().getOrDefault("PATH", "") + File.pathSeparator + "/usr/sbin")
                                .split(File.pathSeparator))
                .map(folder -> Path.of(folder, name))
                .filter(Files::isExecutable)
                .findFirst();
        assumeTrue(found.isPresent(), name + " is not installed; scripts/test installs it");
        return found.orElseThrow().toString();
    }

    /** Returns a file of the real-media corpus. */
    public static Path corpus(String file) {
        String folder = System.getenv("MEDIA_CORPUS");
        assumeTrue(folder != null && Files.isDirectory(Path.of(folder)), "MEDIA_CORPUS names no folder");
        return Path.of(folder, file);
    }

    /** Returns a file that scripts/test installs, by its path from the project's root. */
    public static Path installed(String path) {
        Path file = root().resolve(path);
        String condition = path.startsWith("peers/conda/") ? " if micromamba is on the PATH" : "";
        assumeTrue(Files.exists(file), path + " is not installed; scripts/test installs it" + condition);
        return file;
    }

    public static Path root() {
        return Path.of("").toAbsolutePath().getParent();
    }
}
