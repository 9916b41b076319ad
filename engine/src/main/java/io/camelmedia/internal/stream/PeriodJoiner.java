package io.camelmedia.internal.stream;

import io.camelmedia.internal.av.Packet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Makes a stream's periods into one, for an output that takes only one. A codec's new header travels with its track's next packet.
 * The stream ends at a period that no container could go on with.
 */
public final class PeriodJoiner implements PeriodReader {
    private static final Logger LOG = LoggerFactory.getLogger(PeriodJoiner.class);

    private final PeriodReader periods;
    private final String label;
    /** By track, the header that its next packet must bring. */
    private final Map<Integer, byte[]> newHeaders = new HashMap<>();

    private @Nullable Period joined;
    private List<TrackFormat> formats = List.of();
    private long offset;
    private boolean cut;

    /** The reader stays the caller's. */
    public PeriodJoiner(PeriodReader periods, String label) {
        this.periods = periods;
        this.label = label;
    }

    @Override
    public @Nullable Period nextPeriod() {
        Period first = joined == null ? periods.nextPeriod() : null;
        if (first == null) {
            return null;
        }
        formats = first.formats();
        joined = first.from(0);
        return joined;
    }

    @Override
    public @Nullable Packet read() {
        Packet packet = periods.read();
        while (packet == null && advance()) {
            packet = periods.read();
        }
        if (packet != null && offset != 0) {
            packet.shift(packet.timeBase().fromMicros(offset));
            byte[] header = newHeaders.remove(packet.stream());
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
        List<TrackFormat> next = period.formats();
        cut = next.size() != formats.size()
                || !IntStream.range(0, next.size())
                        .allMatch(track -> next.get(track).compatibleWith(formats.get(track)));
        if (cut) {
            LOG.warn("{}: its file ends here, because its tracks, codecs or audio format have changed", label);
            return false;
        }
        IntStream.range(0, next.size())
                .filter(track -> !next.get(track).equals(formats.get(track)))
                .forEach(track -> newHeaders.put(
                        track, period.tracks().get(track).parameters().header()));
        formats = next;
        offset = period.start();
        return true;
    }

    @Override
    public Ending ending() {
        return cut ? Ending.COMPLETE : periods.ending();
    }

    @Override
    public void close() {
        if (joined != null) {
            joined.close();
        }
    }
}
