package io.camelmedia.internal.catalog;

import io.camelmedia.internal.base.job.Resources;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** Who is using a stream's folder: its one recorder, known across processes by a lock, and this JVM's playbacks. */
public final class RecordingLocks {
    private static final String LOCK = ".recording.lock";

    /** Closing any channel on a file drops the whole process's lock on it, so what this JVM holds is never probed. */
    private static final Set<Path> HELD = new HashSet<>();

    private static final Map<Path, List<TimeRange>> PINNED = new ConcurrentHashMap<>();

    /** By open file, how far this JVM has written it. */
    public static final Map<Path, Long> WRITTEN = new ConcurrentHashMap<>();

    private RecordingLocks() {}

    /** Takes a folder until the resources are closed, and returns whether it was free. The system frees it if the process dies. */
    public static synchronized boolean take(Path folder, Resources until) {
        if (HELD.contains(folder)) {
            return false;
        }
        try {
            FileChannel channel = FileChannel.open(
                    Files.createDirectories(folder).resolve(LOCK), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            if (!lock(channel, false)) {
                channel.close();
                return false;
            }
            HELD.add(folder);
            until.own(() -> release(folder, channel));
            return true;
        } catch (IOException e) {
            throw CatalogFiles.unwritable(folder, e);
        }
    }

    private static synchronized void release(Path folder, FileChannel channel) throws IOException {
        HELD.remove(folder);
        channel.close();
    }

    private static boolean lock(FileChannel channel, boolean shared) {
        try {
            return channel.tryLock(0, Long.MAX_VALUE, shared) != null;
        } catch (OverlappingFileLockException e) {
            return false;
        } catch (IOException e) {
            // Some network file systems have no locks.
            return true;
        }
    }

    static synchronized boolean taken(Path folder) {
        if (HELD.contains(folder)) {
            return true;
        }
        try (FileChannel channel = FileChannel.open(folder.resolve(LOCK))) {
            return !lock(channel, true);
        } catch (IOException e) {
            return false;
        }
    }

    static void pin(Path folder, TimeRange range, Resources until) {
        PINNED.merge(
                folder,
                List.of(range),
                (old, added) -> Stream.concat(old.stream(), added.stream()).toList());
        until.own(() -> PINNED.computeIfPresent(folder, (key, ranges) -> {
            List<TimeRange> rest = new ArrayList<>(ranges);
            rest.remove(range);
            return rest.isEmpty() ? null : rest;
        }));
    }

    static boolean pinned(Path folder, RecordingFile file) {
        return PINNED.getOrDefault(folder, List.of()).stream()
                .anyMatch(range -> range.overlaps(file.start(), file.end()));
    }
}
