package io.camelmedia.internal.output.record;

import io.camelmedia.api.OutputException;
import io.camelmedia.api.RecordResult;
import io.camelmedia.api.TrackType;
import io.camelmedia.internal.av.CodecParameters;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.base.text.Digests;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.catalog.CatalogFiles;
import io.camelmedia.internal.catalog.Recording;
import io.camelmedia.internal.catalog.RecordingFile;
import io.camelmedia.internal.catalog.RecordingFormat;
import io.camelmedia.internal.catalog.RecordingLocks;
import io.camelmedia.internal.catalog.TimeRange;
import io.camelmedia.internal.catalog.Timestamps;
import io.camelmedia.internal.stream.EndReason;
import io.camelmedia.internal.stream.Output;
import io.camelmedia.internal.stream.OutputTrack;
import io.camelmedia.internal.stream.Period;
import io.camelmedia.internal.stream.StreamEnd;
import io.camelmedia.internal.stream.SupportedCodecs;
import io.camelmedia.internal.stream.clock.SegmentGrid;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Writes a stream as files that are cut on keyframes. Every packet is in exactly one, and each ends where the next starts. */
public final class Recorder implements Output<RecordResult> {
    /** A period that seems to begin inside the last by no more than this follows it. Beyond that, the clock was set back. */
    private static final long MOST_NUDGE = 10 * Time.SECOND;

    private static final long LATEST_AUDIO = 5 * Time.SECOND;
    private static final int TRIES_TO_TAKE = 20;

    private final Recording recording;
    private final Settings settings;
    private final long fileStart;
    private final RecordingMaintenance maintenance;
    private final Job job;
    private final Resources resources = new Resources();
    private List<OutputTrack> tracks = List.of();

    /** Each track's newest packet waits, since the next tells its duration. */
    private @Nullable Packet[] held = {};

    private @Nullable RecordingWriter writer;
    private SegmentGrid grid;
    private String format = "";
    private long anchor;
    private RecordResult result;
    private boolean closed;

    /** The duration is in microseconds. */
    public record Settings(RecordingFormat container, SupportedCodecs codecs, long fileDuration) {}

    /**
     * Takes the stream's folder, or throws if another recorder has it.
     *
     * @param fileStart the time of day at which a file begins, or {@link Time#NONE} for a live stream, which tells its own
     */
    public Recorder(Recording recording, Settings settings, long fileStart, RecordingMaintenance maintenance, Job job) {
        this.fileStart = fileStart;
        this.recording = recording;
        this.settings = settings;
        this.maintenance = maintenance;
        this.job = job;
        grid = new SegmentGrid(settings.fileDuration);
        result = new RecordResult(recording.name(), 0, 0, null, null);
        maintenance.catalog().create();
        // Whoever asks what is being recorded holds the lock for a moment, and so does a recorder that is just ending.
        for (int tries = 1; !RecordingLocks.take(recording.folder(), resources); tries++) {
            if (tries == TRIES_TO_TAKE) {
                throw new OutputException("'" + Values.printable(recording.name())
                        + "' is already being recorded there; give this stream another name");
            }
            job.pause(Job.POLL_MILLIS);
        }
        try {
            recording.repair();
            CatalogFiles.write(recording.busy(), "");
        } catch (RuntimeException e) {
            resources.close();
            throw e;
        }
    }

    @Override
    public SupportedCodecs codecs() {
        return settings.codecs;
    }

    @Override
    public boolean takesPeriods() {
        return true;
    }

    /** A feed has its tracks in step already. */
    @Override
    public boolean interleaved() {
        return fileStart != Time.NONE;
    }

    @Override
    public void begin(Period period) {
        tracks = period.tracks();
        held = new Packet[tracks.size()];
        grid = new SegmentGrid(settings.fileDuration);
        format = Digests.of(tracks.stream().map(Recorder::describe).toList().toString())
                .substring(0, 8);
        long now = Timestamps.wholeMillis(fileStart == Time.NONE ? period.wallClock() : fileStart + period.start());
        long last = recording
                .files(new TimeRange(now, now + MOST_NUDGE))
                .mapToLong(RecordingFile::end)
                .max()
                .orElse(now);
        anchor = last < now + MOST_NUDGE ? last : now;
    }

    private static String describe(OutputTrack track) {
        CodecParameters codec = track.parameters();
        return codec.codec()
                + Arrays.toString(codec.header())
                + (track.type() == TrackType.VIDEO
                        ? codec.videoFormat().size()
                        : codec.audioFormat().sampleRate() + " "
                                + codec.audioFormat().channels());
    }

    @Override
    public void write(int track, Packet packet) {
        Packet before = held[track];
        held[track] = packet;
        packet.rescale(Rational.MICROS);
        if (before != null) {
            before.setDuration(Math.max(1, packet.dts() - before.dts()));
            store(track, before);
        }
        boolean overlong =
                writer != null && anchor + packet.time() - writer.start() > Recording.LONGEST_FILE - Time.SECOND;
        if (track == 0 && ((packet.keyframe() && grid.startsSegment(packet.time())) || overlong)) {
            cut(packet);
        }
    }

    private void store(int track, Packet packet) {
        if (writer == null) {
            packet.close();
        } else {
            writer.write(track, packet);
        }
    }

    private void cut(Packet keyframe) {
        long start = Timestamps.wholeMillis(anchor + keyframe.time());
        finishFile(start);
        // Only after the clock was set back can a file have this id.
        while (recording.file(Timestamps.stamp(start)).isPresent()) {
            anchor += Time.MILLISECOND;
            start += Time.MILLISECOND;
        }
        long earliest = Arrays.stream(held)
                .filter(Objects::nonNull)
                .mapToLong(Packet::decodeTime)
                .min()
                .orElseThrow();
        RecordingFile file = RecordingFile.begun(recording.folderFor(start), start, format, settings.container);
        maintenance.begun(recording, file);
        writer = new RecordingWriter(file, tracks, anchor, Math.max(earliest, keyframe.decodeTime() - LATEST_AUDIO));
    }

    private void finishFile(long until) {
        try (RecordingWriter done = writer) {
            writer = null;
            Optional.ofNullable(done).flatMap(open -> open.finish(until)).ifPresent(file -> {
                result = new RecordResult(
                        recording.name(),
                        result.files() + 1,
                        result.bytes() + file.bytes(),
                        Objects.requireNonNullElse(result.start(), Timestamps.text(file.start())),
                        Timestamps.text(file.end()));
                maintenance.finished(recording);
            });
        }
    }

    @Override
    public void end() {
        for (int track = 0; track < held.length; track++) {
            Packet last = held[track];
            held[track] = null;
            if (last != null) {
                store(track, last);
            }
        }
        finishFile(Time.NONE);
    }

    @Override
    public RecordResult finish(StreamEnd end) {
        if (end.ending() == EndReason.COMPLETE) {
            maintenance.awaitArchived(recording, job);
        }
        return result;
    }

    @Override
    public void close() {
        Arrays.stream(held).filter(Objects::nonNull).forEach(Packet::close);
        try (resources) {
            try (RecordingWriter open = writer) {
                writer = null;
            }
            if (!closed) {
                closed = true;
                CatalogFiles.delete(recording.busy());
            }
        }
    }
}
