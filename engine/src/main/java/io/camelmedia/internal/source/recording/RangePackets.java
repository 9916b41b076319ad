package io.camelmedia.internal.source.recording;

import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.catalog.RecordingFile;
import io.camelmedia.internal.catalog.RecordingReader;
import io.camelmedia.internal.catalog.TimeRange;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The packets of a range on one timeline, which starts at the keyframe at or before it. Gaps are closed. Times are microseconds. */
final class RangePackets implements AutoCloseable {
    /** The tracks of a multiplex may be stored this far apart. */
    static final long SKEW = 2 * Time.SECOND;

    private final Iterator<RecordingFile> files;
    private final TimeRange range;
    private final Limits limits;
    private final Runnable checkpoint;

    /** Packets that are shown after the end, and that are needed only if one before it follows them. */
    private final Deque<Packet> doubtful = new ArrayDeque<>();

    private final Deque<Packet> ready = new ArrayDeque<>();
    private @Nullable RecordingReader clip;
    private long previousEnd = Time.NONE;
    private long entry;
    private boolean entered;
    private long offset;
    private long end;
    private long lastDts = Time.NONE;

    RangePackets(List<RecordingFile> files, TimeRange range, Limits limits, Runnable checkpoint) {
        this.files = files.iterator();
        this.range = range;
        this.limits = limits;
        this.checkpoint = checkpoint;
    }

    /** Returns the file that the last packet came from. */
    RecordingReader clip() {
        return Objects.requireNonNull(clip);
    }

    /** Returns when a time of the last packet's stretch was recorded. */
    long recordedAt(long time) {
        return time - offset;
    }

    /** Returns the next packet, which the caller owns, or null at the end. */
    @Nullable
    Packet read() {
        while (ready.isEmpty()) {
            checkpoint.run();
            try (Packet packet = clip == null ? null : clip.read()) {
                if (packet != null && packet.decodeTime() < range.until() + SKEW) {
                    place(packet);
                } else if (!advance()) {
                    return null;
                }
            }
        }
        return ready.remove();
    }

    private boolean advance() {
        close();
        while (clip == null && files.hasNext()) {
            RecordingFile file = files.next();
            clip = RecordingReader.open(file, limits, checkpoint).orElse(null);
            if (clip != null && file.start() != previousEnd) {
                entry = file.start() >= range.from()
                        ? file.start()
                        : RecordingReader.contents(file).keyframeAtOrBefore(range.from());
                entered = false;
                clip.approach(entry);
            }
            previousEnd = clip == null ? Time.NONE : file.end();
        }
        return clip != null;
    }

    private void place(Packet packet) {
        // This also leaves out the first pictures of an open GOP, which need the GOP before it.
        if (packet.time() < entry || (packet.stream() > 0 && packet.time() >= range.until())) {
            return;
        }
        doubtful.add(packet.share());
        if (!entered && packet.stream() == 0 && packet.keyframe()) {
            entered = true;
            offset = Math.max(
                    end - packet.time(),
                    lastDts == Time.NONE ? Long.MIN_VALUE : lastDts + Time.MILLISECOND - packet.decodeTime());
        } else if (packet.stream() == 0 && (!entered || packet.decodeTime() >= range.until())) {
            doubtful.removeLast().close();
            return;
        } else if (entered && packet.stream() > 0) {
            pass(doubtful.removeLast());
            return;
        }
        while (entered && packet.time() < range.until() && !doubtful.isEmpty()) {
            pass(doubtful.remove());
        }
    }

    private void pass(Packet packet) {
        packet.shift(offset);
        if (packet.stream() == 0) {
            end = Math.max(end, packet.endTime());
            lastDts = packet.decodeTime();
        }
        ready.add(packet);
    }

    @Override
    public void close() {
        Stream.of(doubtful, ready).forEach(packets -> {
            packets.forEach(Packet::close);
            packets.clear();
        });
        if (clip != null) {
            clip.close();
            clip = null;
        }
    }
}
