package io.camelmedia.internal.catalog;

import io.camelmedia.api.InvalidMediaException;
import io.camelmedia.api.MediaException;
import io.camelmedia.api.TrackType;
import io.camelmedia.internal.av.ByteSource;
import io.camelmedia.internal.av.CodecParameters;
import io.camelmedia.internal.av.Demuxer;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.base.text.Causes;
import io.camelmedia.internal.base.text.Values;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads one file of a recording, as far as it is whole. Packets have times of day in microseconds, and the leading track is 0. */
public final class RecordingReader implements AutoCloseable {
    /** The tracks of a multiplex may be stored this far apart. */
    public static final long SKEW = 2 * Time.SECOND;

    private static final ContentsCache KNOWN = new ContentsCache(200_000);

    /** Covers the rounding to a container's clock. */
    private static final long TOLERANCE = 20;

    private final RecordingFile file;
    private final Resources resources = new Resources();
    private final Deque<Packet> ahead = new ArrayDeque<>();
    private final Demuxer demuxer;
    private final List<StreamInfo> streams;
    private long shift;

    /** When each keyframe is shown, and where the leading track ends. */
    public record Contents(List<Long> keyframes, long end) {
        /** A file's name gives its start only to the millisecond. */
        public long keyframeAtOrBefore(long time) {
            return keyframes.stream()
                    .reduce((found, next) -> next < time + Time.MILLISECOND ? next : found)
                    .orElse(end);
        }
    }

    private RecordingReader(RecordingFile file, Limits limits, Runnable checkpoint) {
        this.file = file;
        try {
            ByteSource bytes = ByteSource.of(resources.own(FileChannel.open(file.path())));
            demuxer = resources.own(new Demuxer(
                    file.open() ? bytes.slice(0, file.container().wholeLength(bytes)) : bytes,
                    Values.printable(file.path().getFileName().toString()),
                    limits.endless(),
                    checkpoint));
            streams = demuxer.streams().stream()
                    .filter(stream -> stream.continuous() && stream.playable())
                    .sorted(Comparator.comparing(StreamInfo::type))
                    .toList();
            findStart();
        } catch (IOException e) {
            close();
            throw new MediaException(file.path() + " could not be read: " + Causes.describe(e), e);
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    /** Opens a file, unless it has been deleted or has nothing that can be read. */
    public static Optional<RecordingReader> open(RecordingFile file, Limits limits, Runnable checkpoint) {
        try {
            return file.refreshed().map(now -> new RecordingReader(now, limits, checkpoint));
        } catch (MediaException e) {
            if (!Files.exists(file.path())) {
                return file.refreshed().filter(now -> !now.open()).flatMap(now -> open(now, limits, checkpoint));
            }
            if (file.open() && e instanceof InvalidMediaException) {
                return Optional.empty();
            }
            throw e;
        }
    }

    /** The file starts with the first packet of its leading track, and its recorder moved all times by whole milliseconds. */
    private void findStart() {
        for (Packet packet = next(); packet != null; packet = next()) {
            ahead.add(packet);
            if (packet.stream() == 0) {
                shift = -Timestamps.wholeMillis(packet.time() + TOLERANCE - file.start());
                return;
            }
        }
        throw new InvalidMediaException(
                InvalidMediaException.Reason.EMPTY, file.path() + " has nothing to play; delete it");
    }

    /** Reads a file's packets, or remembers them. */
    public static Contents contents(RecordingFile file) {
        Contents known = KNOWN.get(file.path());
        if (known != null) {
            return known;
        }
        List<Long> keyframes = new ArrayList<>();
        long end = file.start();
        try (RecordingReader reader = open(file, Limits.USUAL, () -> {}).orElse(null)) {
            for (Packet next = reader == null ? null : reader.read();
                    next != null;
                    next = Objects.requireNonNull(reader).read()) {
                try (Packet packet = next) {
                    end = packet.stream() == 0 ? Math.max(end, packet.endTime()) : end;
                    // Audio can be entered anywhere; once in a while is enough.
                    boolean apart = keyframes.isEmpty()
                            || packet.time() - keyframes.get(keyframes.size() - 1)
                                    >= (Objects.requireNonNull(reader).hasVideo() ? 1 : Time.SECOND / 2);
                    if (packet.stream() == 0 && packet.keyframe() && apart) {
                        keyframes.add(packet.time());
                    }
                }
            }
        }
        Contents found = new Contents(List.copyOf(keyframes), end);
        if (!file.open()) {
            KNOWN.put(file.path(), found);
        }
        return found;
    }

    public RecordingFile file() {
        return file;
    }

    /** Returns the tracks, video first. A packet's stream is its track's place here. */
    public List<StreamInfo> streams() {
        return streams;
    }

    private boolean hasVideo() {
        return streams.get(0).type() == TrackType.VIDEO;
    }

    /** Returns a track's parameters, which the caller owns. */
    public CodecParameters parameters(int track) {
        return demuxer.parameters(streams.get(track).index());
    }

    /** Saves reading most of what comes before a time, where the container has an index. */
    public void approach(long time) {
        StreamInfo leader = streams.get(0);
        if (file.container() == RecordingFormat.MP4
                && time - SKEW > file.start()
                && demuxer.seekToTime(leader.index(), leader.timeBase().fromMicros(time - SKEW - shift))) {
            dropAhead();
        }
    }

    /** Returns the next packet, which the caller owns, or null at the end. */
    public @Nullable Packet read() {
        Packet packet = ahead.isEmpty() ? next() : ahead.remove();
        if (packet != null) {
            packet.shift(shift);
        }
        return packet;
    }

    private @Nullable Packet next() {
        for (Packet packet = demuxer.read(); packet != null; packet = demuxer.read()) {
            for (int place = 0; place < streams.size(); place++) {
                if (streams.get(place).index() == packet.stream() && packet.time() != Time.NONE) {
                    StreamInfo.Video video = streams.get(place).video();
                    packet.rescale(Rational.MICROS);
                    packet.setTimes(packet.time(), packet.decodeTime());
                    packet.setDuration(
                            packet.duration() > 0 || video == null
                                    ? packet.duration()
                                    : video.frameRate().inverse().toMicros(1));
                    packet.setStream(place);
                    return packet;
                }
            }
            packet.close();
        }
        return null;
    }

    private void dropAhead() {
        ahead.forEach(Packet::close);
        ahead.clear();
    }

    @Override
    public void close() {
        dropAhead();
        resources.close();
    }
}
