package io.camelmedia.internal.catalog;

import io.camelmedia.api.MediaException;
import io.camelmedia.api.OutputException;
import io.camelmedia.internal.base.files.TempFiles;
import io.camelmedia.internal.base.text.Causes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;

/** The catalog's use of the file system, in which others may add and remove files at any moment. */
public final class CatalogFiles {
    private CatalogFiles() {}

    /** Returns a folder's entries in the order of their names, or none if it is not there. */
    public static List<Path> list(Path folder) {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.sorted().toList();
        } catch (NoSuchFileException | NotDirectoryException e) {
            return List.of();
        } catch (IOException e) {
            throw new MediaException("The recordings in " + folder + " cannot be listed: " + Causes.describe(e), e);
        }
    }

    /** Writes a small file so that nobody sees half of it. */
    public static void write(Path file, String text) {
        Path partial = file.resolveSibling("." + UUID.randomUUID() + ".part");
        try {
            Files.createDirectories(file.getParent());
            Files.move(Files.writeString(partial, text), file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            TempFiles.delete(partial);
            throw unwritable(file, e);
        }
    }

    public static boolean delete(Path file) {
        try {
            return Files.deleteIfExists(file);
        } catch (IOException e) {
            throw new OutputException(file + " cannot be deleted: " + Causes.describe(e), e);
        }
    }

    public static OutputException unwritable(Path file, IOException cause) {
        boolean full = Causes.describe(cause).matches("(?is).*(space|quota).*");
        return new OutputException(
                full
                        ? "The disk of " + file
                                + " is full; make room, and set maxTotalSize or maxAge so that old recordings go"
                        : file + " cannot be written: " + Causes.describe(cause),
                cause);
    }
}
