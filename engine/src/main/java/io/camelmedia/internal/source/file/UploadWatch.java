package io.camelmedia.internal.source.file;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.LongSupplier;

/** Judges, from one look at each poll, whether a file's upload has finished. Safe for many threads. */
public final class UploadWatch {
    /** What browsers, FTP clients and download managers add to a name until the file is whole. */
    private static final List<String> TEMPORARY = List.of(
            ".part",
            ".partial",
            ".filepart",
            ".crdownload",
            ".download",
            ".opdownload",
            ".tmp",
            ".temp",
            ".!qb",
            ".!ut",
            ".aria2",
            ".uploading",
            ".incomplete");
    /** A file server's clock may be behind, so an old time alone proves nothing. */
    private static final long LEAST_WATCHED_MILLIS = 1000;

    private static final int MOST_WATCHED = 50_000;

    private final long quietMillis;
    private final LongSupplier clock;
    private final OpenFiles openFiles = new OpenFiles();
    private final Map<String, FileState> sightings = new LinkedHashMap<>();

    /**
     * A file as it has been for some time.
     *
     * @param changed whether it was seen in another state before
     */
    private record FileState(long size, long modified, long since, long last, boolean changed) {}

    /** Takes how long a file must not have changed, and the time of day in milliseconds. */
    public UploadWatch(Duration quiet, LongSupplier clock) {
        quietMillis = quiet.toMillis();
        this.clock = clock;
    }

    public static boolean temporary(String name) {
        String lower = name.toLowerCase(Locale.ROOT);
        return TEMPORARY.stream().anyMatch(lower::endsWith);
    }

    /** Judges a local file. */
    public boolean finished(Path file) {
        try {
            BasicFileAttributes now = Files.readAttributes(file, BasicFileAttributes.class);
            // Some programs keep the real name for an empty or unfinished file, and their progress beside it.
            return quiet(file.toString(), now.size(), lastChange(file, now))
                    && !Files.exists(Path.of(file + ".aria2"))
                    && (now.size() > 0 || !Files.exists(Path.of(file + ".part")))
                    && !openFiles.beingWritten(file);
        } catch (IOException e) {
            // It has been moved since the folder was listed.
            return false;
        }
    }

    /** A copy may be given its source's time while it is under way, which on Unix shows in the time of its last change of status. */
    private static long lastChange(Path file, BasicFileAttributes attributes) throws IOException {
        boolean unix = file.getFileSystem().supportedFileAttributeViews().contains("unix");
        return (unix ? (FileTime) Files.getAttribute(file, "unix:ctime") : attributes.lastModifiedTime()).toMillis();
    }

    /** Judges a file on a server, whose clock and time zone are not known. */
    public boolean finished(String path, long size) {
        return quiet(path, size, Long.MAX_VALUE);
    }

    private synchronized boolean quiet(String path, long size, long modified) {
        if (temporary(path)) {
            return false;
        }
        long now = clock.getAsLong();
        FileState before = sightings.remove(path);
        boolean same = before != null && before.size == size && before.modified == modified;
        FileState seen = before != null && same
                ? new FileState(size, modified, before.since, now, before.changed)
                : new FileState(size, modified, now, now, before != null);
        if (makeRoom(now)) {
            sightings.put(path, seen);
        }
        long watched = now - seen.since;
        boolean old = !seen.changed && modified <= now - quietMillis;
        return watched >= quietMillis || (old && (watched >= LEAST_WATCHED_MILLIS || !sightings.containsKey(path)));
    }

    /** Only a file that has gone from the listings makes way, or in a crowded folder none would be watched for long enough. */
    private boolean makeRoom(long now) {
        if (sightings.size() >= MOST_WATCHED) {
            Map.Entry<String, FileState> oldest =
                    sightings.entrySet().iterator().next();
            if (now - oldest.getValue().last
                    < quietMillis + Duration.ofMinutes(1).toMillis()) {
                return false;
            }
            sightings.remove(oldest.getKey());
        }
        return true;
    }
}
