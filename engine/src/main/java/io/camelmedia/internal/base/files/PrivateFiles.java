package io.camelmedia.internal.base.files;

import io.camelmedia.internal.base.text.Causes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.EnumSet;
import java.util.Objects;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Files and folders that only their owner may read. Where there are no POSIX modes, they inherit their folder's rights. */
public final class PrivateFiles {
    private static final Logger LOG = LoggerFactory.getLogger(PrivateFiles.class);
    private static final Set<PosixFilePermission> OWNER = PosixFilePermissions.fromString("rwx------");

    private PrivateFiles() {}

    /** Makes an empty file that is private from its first moment, or restricts the one that is there. */
    public static void file(Path file) throws IOException {
        if (Files.exists(file)) {
            restrict(file);
        } else {
            Files.createDirectories(Objects.requireNonNull(file.toAbsolutePath().getParent()));
            Files.createFile(file, mode(file, "rw-------"));
        }
    }

    /** Makes a private folder, or restricts the one that is there. Its parents get the usual mode. */
    public static void folder(Path folder) throws IOException {
        if (Files.exists(folder)) {
            restrict(folder);
        } else {
            Files.createDirectories(
                    Objects.requireNonNull(folder.toAbsolutePath().getParent()));
            Files.createDirectory(folder, mode(folder, "rwx------"));
        }
    }

    /** Takes all rights from the group and from others, if the path exists. Where that is not allowed, it warns. */
    public static void restrict(Path path) {
        try {
            if (hasModes(path) && Files.exists(path)) {
                Set<PosixFilePermission> rights = EnumSet.noneOf(PosixFilePermission.class);
                rights.addAll(Files.getPosixFilePermissions(path));
                if (rights.retainAll(OWNER)) {
                    Files.setPosixFilePermissions(path, rights);
                }
            }
        } catch (IOException e) {
            LOG.warn(
                    "{} holds secrets, and other users may be able to read it; run chmod go= on it as its owner: {}",
                    path,
                    Causes.describe(e));
        }
    }

    private static FileAttribute<?>[] mode(Path path, String rights) {
        return hasModes(path)
                ? new FileAttribute<?>[] {PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(rights))}
                : new FileAttribute<?>[0];
    }

    private static boolean hasModes(Path path) {
        return path.getFileSystem().supportedFileAttributeViews().contains("posix");
    }
}
