package io.camelmedia.internal.output.record;

import io.camelmedia.api.TrackType;
import io.camelmedia.internal.av.Muxer;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.catalog.CatalogFiles;
import io.camelmedia.internal.catalog.RecordingFile;
import io.camelmedia.internal.catalog.RecordingFormat;
import io.camelmedia.internal.catalog.RecordingLocks;
import io.camelmedia.internal.catalog.Timestamps;
import io.camelmedia.internal.stream.OutputTrack;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One file that is being written. What it is given reaches the system within half a second, always as whole fragments. */
final class RecordingWriter implements AutoCloseable {
    private static final long FLUSH_INTERVAL = 400 * Time.MILLISECOND;

    /** Bounds the audio that waits while the video has stopped. */
    private static final int MOST_GATHERED = 64;

    private final Muxer muxer;
    private final long anchor;
    private final long shift;
    private final RecordingFile file;
    private @Nullable FileChannel channel;
    private final List<Packet> gathered = new ArrayList<>();
    private long floor = Time.NONE;
    private long bytes;
    private long flushedAt = Time.NONE;
    private long end;
    private long storedEnd;

    /**
     * Begins a file.
     *
     * @param anchor the time of day at the packets' zero, in whole milliseconds
     * @param earliest no packet is decoded before this time of its own
     */
    RecordingWriter(RecordingFile file, List<OutputTrack> tracks, long anchor, long earliest) {
        this.file = file;
        this.anchor = anchor;
        shift = file.container().firstTime - Timestamps.wholeMillis(earliest);
        end = file.start();
        storedEnd = end;
        muxer = Muxer.inMemory(file.container().muxer);
        try {
            for (OutputTrack track : tracks) {
                Rational clock = track.type() == TrackType.VIDEO
                        ? Rational.MPEG_CLOCK
                        : track.parameters().audioFormat().timeBase();
                muxer.addStream(
                        track.parameters(),
                        clock,
                        track.frameRate(),
                        track.source().labels());
            }
            muxer.start(file.container().options);
            channel = create();
            RecordingLocks.WRITTEN.put(file.path(), end);
        } catch (IOException e) {
            muxer.close();
            throw CatalogFiles.unwritable(file.path(), e);
        } catch (RuntimeException e) {
            muxer.close();
            throw e;
        }
    }

    long start() {
        return file.start();
    }

    /** Takes over a packet. */
    void write(int track, Packet packet) {
        packet.setStream(track);
        gathered.add(packet);
        if (track == 0) {
            end = Math.max(end, anchor + packet.endTime());
            flushedAt = flushedAt == Time.NONE ? packet.decodeTime() : flushedAt;
            long reached = packet.decodeTime() + packet.timeBase().toMicros(packet.duration());
            if (reached - flushedAt >= FLUSH_INTERVAL) {
                flushedAt = reached;
                flush();
            }
        } else if (gathered.size() > MOST_GATHERED) {
            flush();
        }
    }

    private void mux(Packet packet) {
        int track = packet.stream();
        // FLV takes nothing that is earlier than its first packet.
        floor = floor == Time.NONE ? Math.max(0, packet.decodeTime() + shift) : floor;
        packet.rescale(muxer.timeBase(track));
        packet.shift(packet.timeBase().fromMicros(shift));
        long least = file.container() == RecordingFormat.FLV ? packet.timeBase().fromMicros(floor) : 0;
        packet.setTimes(Math.max(least, packet.pts()), Math.max(least, packet.dts()));
        muxer.retime(track, packet, 0);
        muxer.write(track, packet);
    }

    private void flush() {
        gathered.sort(Comparator.comparingLong(Packet::decodeTime));
        gathered.forEach(this::mux);
        dropGathered();
        // The first flush of an MP4 gives only its header.
        muxer.flush();
        muxer.flush();
        ByteBuffer fragment = muxer.take();
        try {
            FileChannel open = Objects.requireNonNull(channel);
            long position = bytes;
            while (fragment.hasRemaining()) {
                position += open.write(fragment, position);
            }
            bytes = position;
            storedEnd = end;
            RecordingLocks.WRITTEN.put(file.path(), end);
        } catch (IOException e) {
            throw CatalogFiles.unwritable(file.path(), e);
        }
    }

    private FileChannel create() throws IOException {
        for (int tries = 1; ; tries++) {
            try {
                Files.createDirectories(file.path().getParent());
                return FileChannel.open(file.path(), StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
            } catch (NoSuchFileException e) {
                // Retention has just removed the empty folder.
                if (tries == 3) {
                    throw e;
                }
            }
        }
    }

    /** Stores the rest, and finishes the file. It ends at this time of day, or for {@link Time#NONE} with its last packet. */
    Optional<RecordingFile> finish(long until) {
        if (end > file.start()) {
            flush();
            storedEnd = until == Time.NONE ? end : until;
        }
        return seal();
    }

    /** Finishes the file with what has been stored whole, or removes it if that is nothing. */
    Optional<RecordingFile> seal() {
        if (channel == null) {
            return Optional.empty();
        }
        try {
            try (FileChannel open = channel) {
                channel = null;
                open.truncate(bytes).force(false);
            }
            if (bytes == 0) {
                Files.delete(file.path());
                return Optional.empty();
            }
            return Optional.of(file.measured(storedEnd).finish());
        } catch (IOException e) {
            throw CatalogFiles.unwritable(file.path(), e);
        } finally {
            RecordingLocks.WRITTEN.remove(file.path());
        }
    }

    private void dropGathered() {
        gathered.forEach(Packet::close);
        gathered.clear();
    }

    @Override
    public void close() {
        dropGathered();
        try (muxer) {
            seal();
        }
    }
}
