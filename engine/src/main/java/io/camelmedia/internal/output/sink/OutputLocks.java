package io.camelmedia.internal.output.sink;

import io.camelmedia.api.OutputException;
import io.camelmedia.internal.base.files.TempFiles;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.base.text.Causes;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Keeps two jobs from writing to one place: in this JVM for any sink, and across processes for a local folder. */
public final class OutputLocks {
    private static final Set<String> TAKEN = ConcurrentHashMap.newKeySet();
    private static final String LOCK_FILE = ".camel-media.lock";

    private OutputLocks() {}

    public static Sink.Claim inThisJvm(String place, String name) {
        if (!TAKEN.add(place)) {
            throw taken(name);
        }
        return () -> TAKEN.remove(place);
    }

    /** Creates the folder and locks it. The system drops the lock if the process dies. */
    public static Sink.Claim folder(Path folder, String name) {
        Resources held = new Resources();
        try {
            Path real = Files.isDirectory(folder)
                    ? folder.toRealPath()
                    : Files.createDirectories(folder).toRealPath();
            // Closing any channel on a file drops the whole process's lock on it, so this JVM's claim comes first.
            held.own(inThisJvm(real.toString(), name));
            Path file = real.resolve(LOCK_FILE);
            FileChannel channel = held.own(FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE));
            if (!lock(channel) || !Files.exists(file)) {
                throw taken(name);
            }
            held.own(() -> TempFiles.delete(file));
            return held::close;
        } catch (IOException e) {
            held.close();
            throw new OutputException("The folder " + folder + " cannot be written: " + Causes.describe(e), e);
        } catch (RuntimeException e) {
            held.close();
            throw e;
        }
    }

    private static boolean lock(FileChannel channel) {
        try {
            return channel.tryLock() != null;
        } catch (IOException e) {
            // Some network file systems have no locks. The claim in this JVM still holds.
            return true;
        }
    }

    private static OutputException taken(String name) {
        return new OutputException(
                "Another job is already writing '" + name + "'; wait for it, or give this one another name");
    }
}
