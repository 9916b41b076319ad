package io.camelmedia.internal.source.recording;

import io.camelmedia.api.InvalidMediaException;
import io.camelmedia.internal.av.PacketReader;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.base.text.Digests;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.catalog.Clip;
import io.camelmedia.internal.catalog.Piece;
import io.camelmedia.internal.catalog.Range;
import io.camelmedia.internal.catalog.Reels;
import io.camelmedia.internal.stream.MediaSource;
import io.camelmedia.internal.stream.Probe;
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
public final class Recorded implements MediaSource {
    private final Reels reels;
    private final Range range;
    private final List<Piece> pieces;
    private final Resources pins = new Resources();

    /** Lists the files, and throws if there are none or they last longer than the limit. */
    public Recorded(Reels reels, Range range, Limits limits) {
        this.reels = reels;
        this.range = range;
        List<Piece> found = new ArrayList<>();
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

    private long length(Piece piece) {
        return Math.min(piece.end(), range.until()) - Math.max(piece.start(), range.from());
    }

    public Reels reels() {
        return reels;
    }

    public Range range() {
        return range;
    }

    public List<Piece> pieces() {
        return pieces;
    }

    /** Returns its files, and the next one if that may hold the last of its sound, which is stored after its pictures. */
    List<Piece> piecesToRead() {
        Piece last = pieces.get(pieces.size() - 1);
        Optional<Piece> next = last.end() - range.until() > Sequence.SKEW
                ? Optional.empty()
                : reels.files(new Range(last.end(), last.end() + 1))
                        .filter(piece -> piece.start() == last.end()
                                && formatOf(piece).equals(formatOf(last))
                                && piece.start() >= range.until())
                        .findFirst();
        return Stream.concat(pieces.stream(), next.stream()).toList();
    }

    /** Returns when its first picture was recorded. */
    public long start() {
        return Clip.contents(pieces.get(0)).keyframeAtOrBefore(range.from());
    }

    /** Returns the first file of each format. */
    List<Piece> samples() {
        Set<String> seen = new HashSet<>();
        return pieces.stream().filter(piece -> seen.add(formatOf(piece))).toList();
    }

    public static String formatOf(Piece piece) {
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
            return MediaSource.super.probe(limits, job);
        }
        try (PacketReader reader = open(limits, job::advance)) {
            return new Probe(reader.container(), reader.streams());
        }
    }

    @Override
    public RecordedReader open(Limits limits, Runnable checkpoint) {
        long duration = pieces.stream().mapToLong(this::length).sum() + Math.max(0, range.from() - start());
        return new RecordedReader(
                this, new PacketReader.Container("recording", duration, false, false), limits, checkpoint);
    }

    @Override
    public String fingerprint() {
        return Digests.of(range + pieces.toString());
    }

    @Override
    public Long sizeBytes() {
        return pieces.stream().mapToLong(Piece::bytes).sum();
    }
}
