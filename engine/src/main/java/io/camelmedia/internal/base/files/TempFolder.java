package io.camelmedia.internal.base.files;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Temporary files, in a folder that this process holds a lock in. A process that is killed leaves its folder unlocked, and the
 * next one to need a file removes it.
 */
public final class TempFolder {
    private static final Logger LOG = LoggerFactory.getLogger(TempFolder.class);
    private static final TempFolder SHARED = new TempFolder(Path.of(System.getProperty("java.io.tmpdir")));
    private static final String PREFIX = "camel-media-scratch-";
    private static final String LOCK = "lock";

    private final Path parent;
    private @Nullable Path folder;
    private @Nullable FileChannel lock;

    TempFolder(Path parent) {
        this.parent = parent;
    }

    /** Makes an empty file, which the caller deletes. */
    public static Path file(String suffix) throws IOException {
        return SHARED.newFile(suffix);
    }

    /** Makes an empty folder, which the caller removes. */
    public static Path subfolder() throws IOException {
        Path made = Files.createTempDirectory(SHARED.folder(), "");
        made.toFile().deleteOnExit();
        return made;
    }

    /** Returns whether a file is in the folder of some process's temporary files. */
    public static boolean holds(Path file) {
        Path parent = file.getParent();
        return parent != null && String.valueOf(parent.getFileName()).startsWith(PREFIX);
    }

    Path newFile(String suffix) throws IOException {
        return Files.createTempFile(folder(), "", suffix);
    }

    /** The system's cleaner may have removed a folder that was idle for days. */
    private synchronized Path folder() throws IOException {
        if (folder == null || !Files.isDirectory(folder, NOFOLLOW_LINKS)) {
            if (lock != null) {
                lock.close();
            }
            // In a container, every run has the same process id.
            String ours = PREFIX + ProcessHandle.current().pid() + "-"
                    + ManagementFactory.getRuntimeMXBean().getStartTime() + "-";
            Path made = Files.createTempDirectory(parent, ours);
            // The lock gets its name only once it is held.
            lock = FileChannel.open(made.resolve("unnamed"), CREATE_NEW, WRITE);
            made.toFile().deleteOnExit();
            try {
                lock.lock();
                Files.move(made.resolve("unnamed"), made.resolve(LOCK)).toFile().deleteOnExit();
                removeOrphans(made, ours);
            } catch (IOException | DirectoryIteratorException e) {
                LOG.debug("What killed processes leave in {} stays there", parent, e);
            }
            folder = made;
        }
        return folder;
    }

    private void removeOrphans(Path own, String ours) throws IOException {
        try (DirectoryStream<Path> folders = Files.newDirectoryStream(parent, PREFIX + "*")) {
            for (Path other : folders) {
                // Merely closing a file that another class loader has locked would unlock it.
                if (!other.getFileName().toString().startsWith(ours)) {
                    removeIfOrphan(other, own);
                }
            }
        }
    }

    private static void removeIfOrphan(Path other, Path own) {
        try {
            if (!Files.isDirectory(other, NOFOLLOW_LINKS)
                    || !Files.getOwner(other, NOFOLLOW_LINKS).equals(Files.getOwner(own))) {
                return;
            }
            try (FileChannel channel = FileChannel.open(other.resolve(LOCK), WRITE);
                    Stream<Path> files = Files.walk(other)) {
                if (channel.tryLock() == null) {
                    return;
                }
                files.filter(file -> !file.equals(other) && !file.endsWith(LOCK))
                        .sorted(Comparator.reverseOrder())
                        .forEach(TempFiles::delete);
            }
            Files.delete(other.resolve(LOCK));
            Files.delete(other);
        } catch (IOException | UncheckedIOException e) {
            LOG.debug("{} is left alone", other, e);
        }
    }
}
