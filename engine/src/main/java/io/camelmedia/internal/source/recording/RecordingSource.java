package io.camelmedia.internal.source.recording;

import io.camelmedia.api.InvalidMediaException;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.base.text.Digests;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.catalog.Recording;
import io.camelmedia.internal.catalog.RecordingFile;
import io.camelmedia.internal.catalog.RecordingReader;
import io.camelmedia.internal.catalog.TimeRange;
import io.camelmedia.internal.stream.Source;
import io.camelmedia.internal.stream.SourceReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;

/**
 * A range of a recording as a finite source. Retention spares its files while it is acquired.
 */
public final class RecordingSource implements Source {
    private final Recording recording;
    private final TimeRange range;
    private final List<RecordingFile> files;
    private final Resources pins = new Resources();

    /** Lists the files, and throws if there are none or they last longer than the limit. */
    public RecordingSource(Recording recording, TimeRange range, Limits limits) {
        this.recording = recording;
        this.range = range;
        List<RecordingFile> found = new ArrayList<>();
        AtomicLong duration = new AtomicLong();
        recording.files(range).forEach(file -> {
            if (duration.addAndGet(length(file)) > limits.maxDuration()) {
                throw new InvalidMediaException(
                        InvalidMediaException.Reason.LIMIT_EXCEEDED,
                        "That range of " + label() + " is longer than the limit of " + Time.text(limits.maxDuration())
                                + "; give an earlier end, or raise maxDuration");
            }
            found.add(file);
        });
        if (found.isEmpty()) {
            throw recording.nothingIn(range);
        }
        files = List.copyOf(found);
    }

    private long length(RecordingFile file) {
        return Math.min(file.end(), range.until()) - Math.max(file.start(), range.from());
    }

    public Recording recording() {
        return recording;
    }

    public TimeRange range() {
        return range;
    }

    public List<RecordingFile> files() {
        return files;
    }

    /** Returns its files, and the next one if that may hold the last of its audio, which is stored after its video. */
    List<RecordingFile> filesToRead() {
        RecordingFile last = files.get(files.size() - 1);
        Optional<RecordingFile> next = last.end() - range.until() > RecordingReader.SKEW
                ? Optional.empty()
                : recording
                        .files(new TimeRange(last.end(), last.end() + 1))
                        .filter(file -> file.continues(last) && file.start() >= range.until())
                        .findFirst();
        return Stream.concat(files.stream(), next.stream()).toList();
    }

    /** Returns when its first frame was recorded. */
    public long start() {
        return RecordingReader.contents(files.get(0)).keyframeAtOrBefore(range.from());
    }

    List<String> formats() {
        return files.stream().map(RecordingFile::fullFormat).distinct().toList();
    }

    @Override
    public String label() {
        return "the recording of " + Values.printable(recording.name());
    }

    @Override
    public void acquire() {
        recording.pin(range, pins);
    }

    @Override
    public void release() {
        pins.close();
    }

    @Override
    public boolean mixedFormats() {
        return formats().size() > 1;
    }

    @Override
    public SourceReader open(Limits limits, Runnable checkpoint) {
        long duration = files.stream().mapToLong(this::length).sum() + Math.max(0, range.from() - start());
        return new RangeReader(this, duration, limits, checkpoint);
    }

    /** Stored checkpoints hold this digest, so the text that it is made from must never change. */
    @Override
    public String fingerprint() {
        return Digests.of("Range[from=" + range.from() + ", until=" + range.until() + "]"
                + files.stream()
                        .map(file -> "Piece[path=" + file.path() + ", start=" + file.start() + ", end=" + file.end()
                                + ", open=" + file.open() + ", format=" + file.format() + ", container="
                                + file.container() + "]")
                        .toList());
    }

    @Override
    public Long sizeBytes() {
        return files.stream().mapToLong(RecordingFile::bytes).sum();
    }
}
