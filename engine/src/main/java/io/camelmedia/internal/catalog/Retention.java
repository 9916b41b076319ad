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
        final Recording reels;
        final Deque<RecordingFile> pieces;

        Candidates(Recording reels, Stream<RecordingFile> pieces) {
            this.reels = reels;
            this.pieces = new ArrayDeque<>(pieces.toList());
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
                                .flatMap(reels -> reels.named(TimeRange.ALL))
                                .mapToLong(RecordingFile::bytes)
                                .sum()
                        - maxBytes;
        PriorityQueue<Candidates> oldest = new PriorityQueue<>(
                Comparator.comparingLong(some -> some.pieces.element().start()));
        streams.stream()
                .map(reels -> candidates(reels, 0, archived))
                .filter(some -> !some.pieces.isEmpty())
                .forEach(oldest::add);
        for (Candidates some = oldest.poll(); some != null; some = oldest.poll()) {
            job.check();
            RecordingFile piece = some.pieces.remove();
            if (excess <= 0 && piece.end() > now - maxAge) {
                continue;
            }
            long bytes = piece.bytes();
            excess -= !RecordingLocks.pinned(some.reels.folder(), piece) && some.reels.delete(piece) ? bytes : 0;
            Candidates rest = some.pieces.isEmpty() ? candidates(some.reels, piece.start() + 1, archived) : some;
            if (!rest.pieces.isEmpty()) {
                oldest.add(rest);
            }
        }
        return Math.max(0, excess);
    }

    private static Candidates candidates(Recording reels, long from, boolean archived) {
        Collection<TimeRange> marked = reels.marks().ranges();
        return new Candidates(
                reels,
                reels.named(new TimeRange(from, Timestamps.LATEST))
                        .filter(piece -> piece.start() >= from
                                && !piece.open()
                                && marked.stream().noneMatch(range -> range.overlaps(piece.start(), piece.end())))
                        .filter(piece ->
                                !archived || !Files.exists(reels.unsent().resolve(piece.id())))
                        .limit(MOST_AT_ONCE));
    }
}
