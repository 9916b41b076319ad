package io.camelmedia.internal.output.packaging;

import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.output.presentation.Segment;
import io.camelmedia.internal.output.presentation.TrackTimeline;
import io.camelmedia.internal.output.sink.Payload;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * What waits for the sink, in order. Adding never blocks: past its bound the oldest rows are lost. Rows have serial
 * numbers, and one that does not follow the last tells of a break.
 */
final class SegmentBacklog implements AutoCloseable {
    private static final long IDLE_MILLIS = 250;

    private final long mostBytes;
    private final LongConsumer onLoss;
    private final Deque<Item> items = new ArrayDeque<>();
    private long serial;
    private long bytes;
    private long endedAt = Time.NONE;
    private boolean needsKeyframe;

    /** A row or a part. */
    sealed interface Item extends AutoCloseable {
        long size();

        @Override
        void close();
    }

    /** One track's segment, which has no payload if it is a gap. */
    record TrackSegment(Segment segment, @Nullable Payload payload) implements AutoCloseable {
        @Override
        public void close() {
            if (payload != null) {
                payload.close();
            }
        }
    }

    /** A track as the manifests describe it, with no segments, and its init segment if its format has one. */
    record Rendition(TrackTimeline track, @Nullable ByteBuffer init) {}

    /**
     * A segment of every track.
     *
     * @param wallClock when it was live, in microseconds since 1970
     * @param independent whether it begins on a keyframe
     * @param partTarget microseconds, or 0 with no parts
     */
    record Row(
            long serial,
            List<Rendition> renditions,
            List<TrackSegment> cells,
            long wallClock,
            boolean independent,
            int targetDuration,
            long partTarget)
            implements Item {
        @Override
        public long size() {
            return cells.stream().mapToLong(cell -> cell.segment.bytes()).sum();
        }

        @Override
        public void close() {
            cells.forEach(TrackSegment::close);
        }
    }

    /** A part of one track of the row that will have this serial number. */
    record Part(long serial, int track, Payload payload, long duration, boolean independent) implements Item {
        @Override
        public long size() {
            return payload.size();
        }

        /** Returns a part that stays valid when this is closed. */
        Part copy() {
            return new Part(serial, track, Payload.spooled(Payload.Content.of(payload.bytes())), duration, independent);
        }

        @Override
        public void close() {
            payload.close();
        }
    }

    /** The listener is told how many segments of each rendition were lost. */
    SegmentBacklog(long mostBytes, LongConsumer onLoss) {
        this.mostBytes = mostBytes;
        this.onLoss = onLoss;
    }

    /** Says that the next row does not follow the last. */
    synchronized void breakOff() {
        serial++;
    }

    /** Copies a part of the row that is still to come. */
    void addPart(int track, ByteBuffer part, long duration, boolean independent) {
        Payload payload = Payload.spooled(Payload.Content.of(part));
        synchronized (this) {
            add(new Part(serial, track, payload, duration, independent));
        }
    }

    synchronized void addRow(LongFunction<Row> row) {
        add(row.apply(serial++));
    }

    private void add(Item item) {
        items.add(item);
        bytes += item.size();
        while (!items.isEmpty() && (needsKeyframe || (bytes > mostBytes && items.size() > 1))) {
            if (needsKeyframe && items.element() instanceof Row row && row.independent) {
                needsKeyframe = false;
                continue;
            }
            try (Item lost = items.remove()) {
                bytes -= lost.size();
                needsKeyframe = true;
                onLoss.accept(lost instanceof Row ? 1 : 0);
            }
        }
        notifyAll();
    }

    /** Returns the next item, which the caller owns, or null if none comes for a moment. */
    @SuppressWarnings("WaitNotInLoop") // the caller loops
    synchronized @Nullable Item poll() throws InterruptedException {
        if (items.isEmpty() && endedAt == Time.NONE) {
            wait(IDLE_MILLIS);
        }
        Item item = items.poll();
        bytes -= item == null ? 0 : item.size();
        return item;
    }

    synchronized boolean isEmpty() {
        return items.isEmpty();
    }

    /** Says that nothing more will be added. */
    synchronized void end() {
        endedAt = System.nanoTime();
        notifyAll();
    }

    synchronized boolean endedFor(Duration time) {
        return endedAt != Time.NONE && System.nanoTime() - endedAt >= time.toNanos();
    }

    @Override
    public synchronized void close() {
        items.forEach(Item::close);
        items.clear();
    }
}
