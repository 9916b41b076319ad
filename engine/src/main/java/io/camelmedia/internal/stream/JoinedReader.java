package io.camelmedia.internal.stream;

import io.camelmedia.internal.av.CodecParameters;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.av.PacketReader;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.format.StreamInfo;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads a finite source as if it were one file: the tracks of its first period, and the packets of all on their timeline. */
public final class JoinedReader implements PacketReader {
    private final SourceReader periods;
    private final PeriodJoiner joiner;
    private final Period joined;

    /** Takes over the reader. */
    public JoinedReader(SourceReader periods, String label) {
        this.periods = periods;
        joiner = PeriodJoiner.ofInput(periods, label);
        try {
            joined = Objects.requireNonNull(joiner.nextPeriod());
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    public static JoinedReader open(Source source, Limits limits, Runnable checkpoint) {
        return new JoinedReader(source.open(limits, checkpoint), source.label());
    }

    @Override
    public Container container() {
        return periods.container();
    }

    @Override
    public List<StreamInfo> streams() {
        return joined.streams();
    }

    @Override
    public CodecParameters parameters(int stream) {
        return joined.tracks().get(stream).parameters().copy();
    }

    @Override
    public @Nullable Packet read() {
        return joiner.read();
    }

    /** Returns when a time in the last packet's period was live, for a source that knows. */
    public long wallClock(long time) {
        return joiner.wallClock(time);
    }

    @Override
    public boolean seekToTime(int stream, long ticks) {
        return periods.seekToTime(stream, ticks);
    }

    @Override
    public boolean seekToByte(long position) {
        return periods.seekToByte(position);
    }

    @Override
    public void close() {
        try (periods) {
            joiner.close();
        }
    }
}
