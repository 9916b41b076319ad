package io.camelmedia.internal.catalog;

import io.camelmedia.internal.base.Time;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One file of a recording, as its name describes it: {@code 20260301T143000.000Z_60000_1a2b3c4d.mp4} has its start, its
 * milliseconds, and a digest of its tracks' formats. Until it is finished, it has {@code open} for its length.
 *
 * @param end for an open file, its start until it has been measured
 */
public record RecordingFile(Path path, long start, long end, boolean open, String format, RecordingFormat container) {
    private static final Pattern NAME =
            Pattern.compile("(\\d{8}T\\d{6}\\.\\d{3}Z)_(open|\\d{1,9})_(\\p{XDigit}{8})\\.(mp4|ts|flv)");

    /** Returns the file that has this path, unless it is no recording's. */
    static Optional<RecordingFile> at(Path path) {
        Matcher name = NAME.matcher(String.valueOf(path.getFileName()));
        try {
            if (!name.matches()) {
                return Optional.empty();
            }
            long start = Timestamps.ofStamp(name.group(1));
            boolean open = name.group(2).equals("open");
            return Optional.of(new RecordingFile(
                    path,
                    start,
                    open ? start : start + Long.parseLong(name.group(2)) * Time.MILLISECOND,
                    open,
                    name.group(3),
                    RecordingFormat.valueOf(name.group(4).toUpperCase(Locale.ROOT))));
        } catch (DateTimeException e) {
            return Optional.empty();
        }
    }

    public static RecordingFile begun(Path folder, long start, String format, RecordingFormat container) {
        return new RecordingFile(
                folder.resolve(name(start, "open", format, container)), start, start, true, format, container);
    }

    private static String name(long start, String length, String format, RecordingFormat container) {
        return Timestamps.stamp(start) + "_" + length + "_" + format + "." + container.extension();
    }

    /** Returns text that is equal for files whose tracks and container are. */
    public String fullFormat() {
        return format + container;
    }

    /** Returns whether it goes on from another file, with no gap and no change of format. */
    public boolean continues(RecordingFile previous) {
        return start == previous.end && fullFormat().equals(previous.fullFormat());
    }

    public String id() {
        return Timestamps.stamp(start);
    }

    /** Returns its times. A file that has only just begun still has its first instant. */
    public TimeRange range() {
        return new TimeRange(start, Math.max(end, start + 1));
    }

    public RecordingFile measured(long until) {
        return new RecordingFile(path, start, Math.max(start, Timestamps.wholeMillis(until)), open, format, container);
    }

    /** Gives the file its final name. */
    public RecordingFile finish() throws IOException {
        Path named =
                path.resolveSibling(name(start, Long.toString((end - start) / Time.MILLISECOND), format, container));
        Files.move(path, named);
        return new RecordingFile(named, start, end, false, format, container);
    }

    /** Returns the same file under whatever name it has now, unless it is gone. */
    Optional<RecordingFile> refreshed() {
        return Files.exists(path)
                ? Optional.of(this)
                : CatalogFiles.list(Objects.requireNonNull(path.getParent())).stream()
                        .filter(other -> String.valueOf(other.getFileName()).startsWith(id()))
                        .flatMap(other -> at(other).stream())
                        .findFirst();
    }

    public long bytes() {
        return path.toFile().length();
    }
}
