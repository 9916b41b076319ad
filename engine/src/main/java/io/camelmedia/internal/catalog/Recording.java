package io.camelmedia.internal.catalog;

import io.camelmedia.api.InvalidMediaException;
import io.camelmedia.internal.av.ByteSource;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.base.text.Causes;
import io.camelmedia.internal.base.text.Values;
import java.io.File;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The files of one stream. They lie in a folder for each hour, so finding a time does not depend on how many there are. */
public record Recording(String name, Path folder) {
    /** No file is longer, so none that covers a time begins earlier than this before it. */
    public static final long LONGEST_FILE = 2 * 3600 * Time.SECOND;

    private static final Logger LOG = LoggerFactory.getLogger(Recording.class);
    private static final int DAY_DIGITS = 8;

    public Path folderFor(long time) {
        String stamp = Timestamps.stamp(time);
        return folder.resolve(stamp.substring(0, DAY_DIGITS)).resolve(stamp.substring(DAY_DIGITS + 1, DAY_DIGITS + 3));
    }

    /** Returns the folders of the hours in which a range lies. Only those are listed that the caller goes on to. */
    private Stream<Path> hours(long from, long until, boolean backwards) {
        Path first = folderFor(Math.max(0, from));
        Path last = folderFor(until);
        return inOrder(CatalogFiles.list(folder), backwards)
                .filter(day -> day.compareTo(first.getParent()) >= 0
                        && day.compareTo(last.getParent()) <= 0
                        && String.valueOf(day.getFileName()).matches("\\d{8}"))
                .flatMap(day -> inOrder(CatalogFiles.list(day), backwards))
                .filter(hour -> hour.compareTo(first) >= 0 && hour.compareTo(last) <= 0);
    }

    private static <T> Stream<T> inOrder(List<T> items, boolean backwards) {
        return IntStream.range(0, items.size()).mapToObj(i -> items.get(backwards ? items.size() - 1 - i : i));
    }

    /** Returns an hour's files as their names describe them. */
    private static List<RecordingFile> named(Path hour) {
        // A listing may show a file that is being renamed under both names, and the finished one sorts first.
        Set<Long> starts = new HashSet<>();
        return CatalogFiles.list(hour).stream()
                .flatMap(path -> RecordingFile.at(path).stream())
                .filter(file -> starts.add(file.start()))
                .toList();
    }

    Stream<RecordingFile> named(TimeRange range) {
        return hours(range.from() - LONGEST_FILE, range.until(), false).flatMap(hour -> named(hour).stream());
    }

    /** Returns the files that have a part of a range, by their starts. */
    public Stream<RecordingFile> files(TimeRange range) {
        return named(range)
                .filter(file -> file.start() < range.until())
                .flatMap(file -> measured(file).stream())
                .filter(file -> range.overlaps(file.start(), file.end()));
    }

    /** Finds where an open file ends. One that holds nothing yet is left out. */
    private static Optional<RecordingFile> measured(RecordingFile file) {
        Long written = file.open() ? RecordingLocks.WRITTEN.get(file.path()) : null;
        return (!file.open()
                        ? Optional.of(file)
                        : written != null
                                ? Optional.of(file.measured(written))
                                : file.refreshed()
                                        .map(now -> now.open()
                                                ? now.measured(RecordingReader.contents(now)
                                                        .end())
                                                : now))
                .filter(known -> known.end() > known.start());
    }

    /** Returns the last file that begins before a time. */
    public Optional<RecordingFile> lastBefore(long time) {
        return hours(0, time, true)
                .flatMap(hour -> inOrder(named(hour), true))
                .filter(file -> file.start() < time)
                .flatMap(file -> measured(file).stream())
                .findFirst();
    }

    /** Returns the file with this id. */
    public Optional<RecordingFile> file(String id) {
        try {
            return named(folderFor(Timestamps.ofStamp(id))).stream()
                    .filter(file -> file.id().equals(id))
                    .findFirst()
                    .flatMap(Recording::measured);
        } catch (DateTimeException e) {
            throw Values.invalid("id", Values.printable(id), "a file's id looks like 20260301T143000.000Z");
        }
    }

    /** Returns the file that is being written, if one is, even while it is still empty. */
    public Optional<RecordingFile> current() {
        if (!active()) {
            return Optional.empty();
        }
        // After the clock was set back, it is not the last.
        return hours(0, Timestamps.LATEST, true)
                .flatMap(hour -> named(hour).stream())
                .filter(RecordingFile::open)
                .findFirst()
                .map(file -> measured(file).orElse(file));
    }

    public boolean active() {
        return RecordingLocks.taken(folder);
    }

    /** Returns the error for a range in which nothing is recorded. */
    public InvalidMediaException nothingIn(TimeRange range) {
        List<String> nearest = new ArrayList<>();
        lastBefore(range.from())
                .ifPresent(file -> nearest.add("the recording before it ends at " + Timestamps.text(file.end())));
        files(new TimeRange(Math.min(range.until(), Timestamps.LATEST - 1), Timestamps.LATEST))
                .findFirst()
                .ifPresent(file -> nearest.add("the next begins at " + Timestamps.text(file.start())));
        String asked = " from " + Timestamps.text(range.from())
                + (range.until() == Timestamps.LATEST ? " on" : " to " + Timestamps.text(range.until()));
        return new InvalidMediaException(
                InvalidMediaException.Reason.EMPTY,
                "Nothing of '" + Values.printable(name) + "' is recorded"
                        + (nearest.isEmpty()
                                ? "; check the name and the directory"
                                : asked + "; " + String.join(", and ", nearest)));
    }

    /** Keeps retention from the files of a range until the resources are closed. */
    public void pin(TimeRange range, Resources until) {
        RecordingLocks.pin(folder, range, until);
    }

    /** Deletes a file unless it is being written, and returns whether it has. */
    public boolean delete(RecordingFile file) {
        if ((file.open() && active()) || !CatalogFiles.delete(file.path())) {
            return false;
        }
        CatalogFiles.delete(unsent().resolve(file.id()));
        // Only an empty folder can go.
        Path hour = Objects.requireNonNull(file.path().getParent());
        if (hour.toFile().delete()) {
            Objects.requireNonNull(hour.getParent()).toFile().delete();
        }
        return true;
    }

    /** Finishes the files that a crash has left open. The caller has taken the folder. */
    public void repair() {
        if (!Files.exists(busy())) {
            return;
        }
        for (RecordingFile file :
                named(TimeRange.ALL).filter(RecordingFile::open).toList()) {
            try {
                RecordingFile whole =
                        file.measured(RecordingReader.contents(file).end());
                try (FileChannel channel =
                        FileChannel.open(file.path(), StandardOpenOption.READ, StandardOpenOption.WRITE)) {
                    channel.truncate(file.container().wholeLength(ByteSource.of(channel)));
                }
                if (whole.end() > whole.start()) {
                    whole.finish();
                } else if (file.bytes() == 0) {
                    Files.delete(file.path());
                }
            } catch (Exception e) {
                LOG.warn("{} was left open by a crash, and cannot be finished: {}", file.path(), Causes.describe(e));
            }
        }
        CatalogFiles.delete(busy());
    }

    /** Returns the file that is there while a recorder runs, and so after one has crashed. */
    public Path busy() {
        return folder.resolve("busy");
    }

    /** Returns the folder that has an empty file for each id that the archive has yet to get. */
    public Path unsent() {
        return folder.resolve("unsent");
    }

    public EventStore events() {
        return new EventStore(folder.resolve("events"));
    }

    /** Returns a file's path from the catalog's root. */
    public String pathOf(RecordingFile file) {
        return Objects.requireNonNull(folder.getParent())
                .relativize(file.path())
                .toString()
                .replace(File.separatorChar, '/');
    }
}
