package io.camelmedia.internal.source.recording;

import io.camelmedia.api.InvalidMediaException;
import io.camelmedia.internal.av.PacketReader;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.base.text.Digests;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.catalog.Recording;
import io.camelmedia.internal.catalog.RecordingFile;
import io.camelmedia.internal.catalog.RecordingReader;
import io.camelmedia.internal.catalog.TimeRange;
import io.camelmedia.internal.stream.Probe;
import io.camelmedia.internal.stream.Source;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;

/**
 * A range of a recording as a finite input. Where all its files have one format, it gives their own packets. Otherwise it
 * gives them decoded to one format, and a terminal encodes them. Retention spares its files while it is acquired.
 */
public final class RecordingSource implements Source {
    private final Recording reels;
    private final TimeRange range;
    private final List<RecordingFile> pieces;
    private final Resources pins = new Resources();

    /** Lists the files, and throws if there are none or they last longer than the limit. */
    public RecordingSource(Recording reels, TimeRange range, Limits limits) {
        this.reels = reels;
        this.range = range;
        List<RecordingFile> found = new ArrayList<>();
        AtomicLong duration = new AtomicLong();
        reels.files(range).forEach(piece -> {
            if (duration.addAndGet(length(piece)) > limits.maxDuration()) {
                throw new InvalidMediaException(
                        InvalidMediaException.Reason.LIMIT_EXCEEDED,
                        "That range of " + label() + " is longer than the limit of " + Time.text(limits.maxDuration())
                                + "; give an earlier end, or raise maxDuration");
            }
            found.add(piece);
        });
        if (found.isEmpty()) {
            throw reels.nothingIn(range);
        }
        pieces = List.copyOf(found);
    }

    private long length(RecordingFile piece) {
        return Math.min(piece.end(), range.until()) - Math.max(piece.start(), range.from());
    }

    public Recording reels() {
        return reels;
    }

    public TimeRange range() {
        return range;
    }

    public List<RecordingFile> pieces() {
        return pieces;
    }

    /** Returns its files, and the next one if that may hold the last of its sound, which is stored after its pictures. */
    List<RecordingFile> piecesToRead() {
        RecordingFile last = pieces.get(pieces.size() - 1);
        Optional<RecordingFile> next = last.end() - range.until() > RangePackets.SKEW
                ? Optional.empty()
                : reels.files(new TimeRange(last.end(), last.end() + 1))
                        .filter(piece -> piece.start() == last.end()
                                && formatOf(piece).equals(formatOf(last))
                                && piece.start() >= range.until())
                        .findFirst();
        return Stream.concat(pieces.stream(), next.stream()).toList();
    }

    /** Returns when its first picture was recorded. */
    public long start() {
        return RecordingReader.contents(pieces.get(0)).keyframeAtOrBefore(range.from());
    }

    /** Returns the first file of each format. */
    List<RecordingFile> samples() {
        Set<String> seen = new HashSet<>();
        return pieces.stream().filter(piece -> seen.add(formatOf(piece))).toList();
    }

    public static String formatOf(RecordingFile piece) {
        return piece.format() + piece.container();
    }

    @Override
    public String label() {
        return "the recording of " + Values.printable(reels.name());
    }

    @Override
    public void acquire() {
        reels.pin(range, pins);
    }

    @Override
    public void release() {
        pins.close();
    }

    @Override
    public boolean uncompressed() {
        return samples().size() > 1;
    }

    @Override
    public Probe probe(Limits limits, Job job) {
        if (!uncompressed()) {
            return Source.super.probe(limits, job);
        }
        try (PacketReader reader = open(limits, job::advance)) {
            return new Probe(reader.container(), reader.streams());
        }
    }

    @Override
    public RangeReader open(Limits limits, Runnable checkpoint) {
        long duration = pieces.stream().mapToLong(this::length).sum() + Math.max(0, range.from() - start());
        return new RangeReader(
                this, new PacketReader.Container("recording", duration, false, false), limits, checkpoint);
    }

    @Override
    public String fingerprint() {
        return Digests.of(range + pieces.toString());
    }

    @Override
    public Long sizeBytes() {
        return pieces.stream().mapToLong(RecordingFile::bytes).sum();
    }
}
