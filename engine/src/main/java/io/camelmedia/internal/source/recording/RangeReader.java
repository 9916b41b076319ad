package io.camelmedia.internal.source.recording;

import io.camelmedia.internal.av.CodecParameters;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.av.PacketReader;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.catalog.RecordingFile;
import io.camelmedia.internal.catalog.RecordingReader;
import io.camelmedia.internal.catalog.TimeRange;
import io.camelmedia.internal.stream.LeadIn;
import io.camelmedia.internal.stream.OutputTrack;
import io.camelmedia.internal.stream.Period;
import io.camelmedia.internal.stream.SourceReader;
import io.camelmedia.internal.stream.Timeline;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gives a range of a recording, from the keyframe at or before it. Files of one format with no gap between them are one period, whose
 * wall clock is when it was recorded. The timeline closes the gaps. Times are microseconds.
 */
final class RangeReader implements SourceReader {
    private final PacketReader.Container container;
    private final Iterator<RecordingFile> files;
    private final TimeRange range;
    private final Limits limits;
    private final Runnable checkpoint;
    private final Resources resources = new Resources();
    private final Timeline timeline = new Timeline();
    /** The tracks of each format, as its first file has them. */
    private final Map<String, List<OutputTrack>> formats = new LinkedHashMap<>();

    /** Packets that are shown after the end, and that are needed only if one before it follows them. */
    private final Deque<Packet> doubtful = new ArrayDeque<>();

    private final Deque<Packet> ready = new ArrayDeque<>();
    private @Nullable RecordingFile file;
    private @Nullable RecordingReader reader;
    private List<OutputTrack> tracks = List.of();
    private boolean inPeriod;
    private long entry;
    private boolean entered;
    private long zero;

    RangeReader(RecordingSource source, long duration, Limits limits, Runnable checkpoint) {
        this.limits = limits;
        this.checkpoint = checkpoint;
        container = new PacketReader.Container("recording", duration, false, false);
        range = source.range();
        files = source.filesToRead().iterator();
        try {
            source.files().forEach(each -> formats.computeIfAbsent(each.fullFormat(), absent -> describe(each)));
            nextFile();
            if (reader == null || formats.size() < source.formats().size()) {
                throw source.recording().nothingIn(range);
            }
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    private @Nullable List<OutputTrack> describe(RecordingFile sample) {
        try (RecordingReader open =
                RecordingReader.open(sample, limits, checkpoint).orElse(null)) {
            if (open == null) {
                return null;
            }
            List<OutputTrack> described = new ArrayList<>();
            for (StreamInfo stream : open.streams()) {
                CodecParameters parameters = resources.own(open.parameters(described.size()));
                StreamInfo.Video video = stream.video();
                described.add(Period.track(
                        described.size(), parameters, video == null ? null : video.frameRate(), stream.labels()));
            }
            return described;
        }
    }

    @Override
    public PacketReader.Container container() {
        return container;
    }

    @Override
    public List<StreamInfo> allTracks() {
        return formats.values().stream()
                .flatMap(List::stream)
                .map(OutputTrack::source)
                .toList();
    }

    @Override
    public @Nullable Period nextPeriod() {
        if (file == null || reader == null) {
            return null;
        }
        tracks = Objects.requireNonNull(formats.get(file.fullFormat()));
        entry = file.start() >= range.from()
                ? file.start()
                : RecordingReader.contents(file).keyframeAtOrBefore(range.from());
        zero = entry;
        entered = false;
        inPeriod = true;
        reader.approach(entry);
        fill();
        return new Period(container.format(), tracks, false, timeline.start(), zero, LeadIn.NONE);
    }

    @Override
    public long end() {
        return range.until() - zero;
    }

    @Override
    public @Nullable Packet read() {
        fill();
        return ready.poll();
    }

    private void fill() {
        while (ready.isEmpty() && inPeriod) {
            checkpoint.run();
            try (Packet packet = Objects.requireNonNull(reader).read()) {
                if (packet != null && packet.decodeTime() < range.until() + RecordingReader.SKEW) {
                    place(packet);
                } else {
                    inPeriod = nextFile();
                }
            }
        }
    }

    /** Opens the next file that can be read, and returns whether it goes on with the period. */
    private boolean nextFile() {
        RecordingFile last = file;
        closeFile();
        while (reader == null && files.hasNext()) {
            file = files.next();
            reader = RecordingReader.open(file, limits, checkpoint).orElse(null);
        }
        return reader != null && last != null && Objects.requireNonNull(file).continues(last);
    }

    private void place(Packet packet) {
        // This also leaves out the first frames of an open GOP, which need the GOP before it.
        if (packet.time() < entry
                || packet.stream() >= tracks.size()
                || (packet.stream() > 0 && packet.time() >= range.until())) {
            return;
        }
        if (!entered && packet.stream() == 0 && packet.keyframe()) {
            entered = true;
            zero = packet.time();
            timeline.begin(packet.decodeTime() - zero);
        } else if (packet.stream() == 0 && (!entered || packet.decodeTime() >= range.until())) {
            return;
        } else if (entered && packet.stream() > 0) {
            pass(packet.share());
            return;
        }
        doubtful.add(packet.share());
        while (entered && packet.time() < range.until() && !doubtful.isEmpty()) {
            pass(doubtful.remove());
        }
    }

    private void pass(Packet packet) {
        packet.shift(-zero);
        if (packet.stream() == 0) {
            timeline.add(packet.decodeTime(), packet.endTime());
        }
        packet.rescale(tracks.get(packet.stream()).timeBase());
        ready.add(packet);
    }

    private void closeFile() {
        try (RecordingReader open = reader) {
            reader = null;
            Stream.of(doubtful, ready).forEach(packets -> {
                packets.forEach(Packet::close);
                packets.clear();
            });
        }
    }

    @Override
    public void close() {
        try (resources) {
            closeFile();
        }
    }
}
