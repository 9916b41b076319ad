package io.camelmedia.internal.catalog;

import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.job.Job;
import java.nio.file.Files;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.Stream;

/**
 * Deletes the oldest files of a catalog, but for those that are open, marked, being played or not yet archived.
 *
 * @param maxAge microseconds, or {@link Time#NEVER}
 * @param maxBytes of all streams together, or {@link Long#MAX_VALUE}
 */
public record Retention(long maxAge, long maxBytes) {
    /** One stream's files that may go, oldest first. */
    private static final class Candidates {
        final Recording recording;
        final Deque<RecordingFile> files;

        Candidates(Recording recording, Stream<RecordingFile> files) {
            this.recording = recording;
            this.files = new ArrayDeque<>(files.toList());
        }
    }

    /** Bounds the memory of a sweep, which goes round again if that was not enough. */
    private static final int MOST_AT_ONCE = 200;

    /** Returns how many bytes over the limit the spared files leave it. */
    public long sweep(Catalog catalog, long now, boolean archived, Job job) {
        if (maxAge == Time.NEVER && maxBytes == Long.MAX_VALUE) {
            return 0;
        }
        List<Recording> streams = catalog.streams();
        long excess = maxBytes == Long.MAX_VALUE
                ? 0
                : streams.stream()
                                .flatMap(recording -> recording.named(TimeRange.ALL))
                                .mapToLong(RecordingFile::bytes)
                                .sum()
                        - maxBytes;
        PriorityQueue<Candidates> oldest = new PriorityQueue<>(
                Comparator.comparingLong(some -> some.files.element().start()));
        streams.stream()
                .map(recording -> candidates(recording, 0, archived))
                .filter(some -> !some.files.isEmpty())
                .forEach(oldest::add);
        for (Candidates some = oldest.poll(); some != null; some = oldest.poll()) {
            job.check();
            RecordingFile file = some.files.remove();
            if (excess <= 0 && file.end() > now - maxAge) {
                continue;
            }
            long bytes = file.bytes();
            excess -= !RecordingLocks.pinned(some.recording.folder(), file) && some.recording.delete(file) ? bytes : 0;
            Candidates rest = some.files.isEmpty() ? candidates(some.recording, file.start() + 1, archived) : some;
            if (!rest.files.isEmpty()) {
                oldest.add(rest);
            }
        }
        return Math.max(0, excess);
    }

    private static Candidates candidates(Recording recording, long from, boolean archived) {
        Collection<TimeRange> marked = recording.events().ranges();
        return new Candidates(
                recording,
                recording
                        .named(new TimeRange(from, Timestamps.LATEST))
                        .filter(file -> file.start() >= from
                                && !file.open()
                                && marked.stream().noneMatch(range -> range.overlaps(file.start(), file.end())))
                        .filter(file ->
                                !archived || !Files.exists(recording.unsent().resolve(file.id())))
                        .limit(MOST_AT_ONCE));
    }
}
