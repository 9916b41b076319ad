package io.camelmedia.internal.stream;

import io.camelmedia.api.InvalidMediaException;
import io.camelmedia.internal.av.Packet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Makes a stream's periods into one, with the tracks and time bases of the first. It decodes nothing: a codec's new header travels
 * with its track's next keyframe, and periods that differ by more must have been converted. The reader stays the caller's.
 */
public final class PeriodJoiner implements PeriodReader {
    private static final Logger LOG = LoggerFactory.getLogger(PeriodJoiner.class);

    private final PeriodReader periods;
    private final String label;
    private final boolean input;
    /** By track, the header that its next keyframe must bring. */
    private final Map<Integer, byte[]> newHeaders = new HashMap<>();

    private @Nullable Period joined;
    /** Those of the current period, once it is not the first. */
    private @Nullable List<TrackFormat> formats;

    private long start;
    private long wallClock;
    private boolean cut;

    private PeriodJoiner(PeriodReader periods, String label, boolean input) {
        this.periods = periods;
        this.label = label;
        this.input = input;
    }

    /** Joins for an output that takes one period. The stream ends at a period that no container could go on with. */
    public static PeriodJoiner forOutput(PeriodReader periods, String label) {
        return new PeriodJoiner(periods, label, false);
    }

    /** Joins a finite input, none of which may be lost. It is refused at a period that its decoders could not go on with. */
    static PeriodJoiner ofInput(PeriodReader periods, String label) {
        return new PeriodJoiner(periods, label, true);
    }

    @Override
    public @Nullable Period nextPeriod() {
        Period first = joined == null ? periods.nextPeriod() : null;
        if (first == null) {
            return null;
        }
        wallClock = first.wallClock();
        joined = first.from(0);
        return joined;
    }

    @Override
    public @Nullable Packet read() {
        Packet packet = periods.read();
        while (packet == null && advance()) {
            packet = periods.read();
        }
        if (packet != null && formats != null) {
            packet.rescale(
                    Objects.requireNonNull(joined).tracks().get(packet.stream()).timeBase());
            packet.shift(packet.timeBase().fromMicros(start));
            byte[] header = newHeaders.isEmpty() || !packet.keyframe() ? null : newHeaders.remove(packet.stream());
            if (header != null && header.length > 0) {
                packet.replaceParameters(header);
            }
        }
        return packet;
    }

    private boolean advance() {
        Period period = periods.nextPeriod();
        if (period == null) {
            return false;
        }
        List<TrackFormat> last =
                formats == null ? Objects.requireNonNull(joined).formats() : formats;
        List<TrackFormat> next = period.formats();
        cut = next.size() != last.size()
                || !IntStream.range(0, next.size()).allMatch(track -> follows(last.get(track), next.get(track)));
        if (cut && input) {
            throw new InvalidMediaException(
                    InvalidMediaException.Reason.UNSUPPORTED,
                    label + " changes its tracks or codecs midway; convert each part on its own");
        }
        if (cut) {
            LOG.warn("{}: its file ends here, because its tracks, codecs or audio format have changed", label);
            return false;
        }
        for (int track = 0; track < next.size(); track++) {
            OutputTrack now = period.tracks().get(track);
            if (now.source().continuous()
                    && !next.get(track).header().equals(last.get(track).header())) {
                newHeaders.put(track, now.parameters().header());
            }
        }
        formats = next;
        start = period.start();
        wallClock = period.wallClock();
        return true;
    }

    /** A decoder finds a new sample rate or layout by itself, but a container has stated them once and for all. */
    private boolean follows(TrackFormat last, TrackFormat next) {
        return input ? next.codec().equals(last.codec()) : next.compatibleWith(last);
    }

    long wallClock(long time) {
        return wallClock + time - start;
    }

    @Override
    public EndReason ending() {
        return cut ? EndReason.COMPLETE : periods.ending();
    }

    @Override
    public void close() {
        if (joined != null) {
            joined.close();
        }
    }
}
