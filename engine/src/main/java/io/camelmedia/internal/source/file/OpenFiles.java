package io.camelmedia.internal.source.file;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/** The files that programs have open for writing, as far as Linux shows them to this process. Elsewhere there are none. */
final class OpenFiles {
    /** One look serves all the files of a poll. */
    private static final long FRESH_NANOS = TimeUnit.MILLISECONDS.toNanos(400);

    private Set<Path> written = Set.of();
    private long lookedAt = System.nanoTime() - 2 * FRESH_NANOS;

    synchronized boolean beingWritten(Path file) throws IOException {
        if (System.nanoTime() - lookedAt > FRESH_NANOS) {
            written = look();
            lookedAt = System.nanoTime();
        }
        return written.contains(file.toRealPath());
    }

    private static Set<Path> look() {
        Set<Path> found = new HashSet<>();
        for (File process : list(new File("/proc"))) {
            if (Character.isDigit(process.getName().charAt(0))) {
                for (File descriptor : list(new File(process, "fd"))) {
                    note(descriptor.toPath(), found);
                }
            }
        }
        return found;
    }

    /** A descriptor's link has the permissions that the file was opened with. */
    private static void note(Path descriptor, Set<Path> found) {
        try {
            Path target = Files.readSymbolicLink(descriptor);
            if (target.isAbsolute()
                    && Files.getPosixFilePermissions(descriptor, LinkOption.NOFOLLOW_LINKS)
                            .contains(PosixFilePermission.OWNER_WRITE)) {
                found.add(target);
            }
        } catch (IOException e) {
            // It has been closed meanwhile, or is another user's.
        }
    }

    private static File[] list(File folder) {
        return Objects.requireNonNullElse(folder.listFiles(), new File[0]);
    }
}
