package io.camelmedia.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.camelmedia.testing.Background;
import io.camelmedia.testing.Live;
import io.camelmedia.testing.Peers;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;

/** A folder that is a disk of 64 MB, in a mount namespace of its own. */
final class SmallDisk implements AutoCloseable {
    private static final int MEGABYTES = 64;

    private final Path folder;
    private final Background holder;

    SmallDisk(Path folder) throws IOException {
        this.folder = Files.createDirectory(folder).toRealPath();
        holder = new Background(new ProcessBuilder(
                Peers.program("unshare"),
                "-rm",
                "sh",
                "-c",
                "mount -t tmpfs -o size=" + MEGABYTES + "m,mode=700 tmpfs \"$0\" && echo $$ && exec sleep 240",
                this.folder.toString()));
        Live.until(() ->
                assertThat(!holder.running() || holder.output().endsWith("\n")).isTrue());
        assumeTrue(holder.output().matches("\\d+\n"), "unshare cannot mount a small disk here");
    }

    /** Returns the words before a command that is to see the disk. It runs in the folder above. */
    List<String> launcher() {
        return List.of(
                Peers.program("nsenter"),
                "--target=" + holder.output().strip(),
                "--user",
                "--mount",
                "--preserve-credentials",
                "--wd=" + seen(folder.getParent()));
    }

    /** Returns a file on it, as this process can reach it. */
    Path file(String name) {
        return seen(folder.resolve(name));
    }

    private Path seen(Path path) {
        return Path.of("/proc", holder.output().strip(), "root", path.toString());
    }

    /** Takes all the room that is left. */
    void fill() {
        assertThatIOException().isThrownBy(() -> {
            try (OutputStream ballast =
                    Files.newOutputStream(file("ballast"), StandardOpenOption.CREATE, StandardOpenOption.APPEND)) {
                for (int i = 0; i <= MEGABYTES; i++) {
                    ballast.write(new byte[1 << 20]);
                }
            }
        });
    }

    void fillAllBut(int bytes) throws IOException {
        Files.write(file("spared"), new byte[bytes]);
        fill();
        Files.delete(file("spared"));
    }

    void makeRoom() throws IOException {
        Files.delete(file("ballast"));
    }

    @Override
    public void close() {
        holder.close();
    }
}
