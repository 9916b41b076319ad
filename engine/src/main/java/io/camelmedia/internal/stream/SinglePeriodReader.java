package io.camelmedia.internal.stream;

import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.av.PacketReader;
import org.jspecify.annotations.Nullable;

/** Gives the streams of one demuxer as one period, whose zero is that of the container's clock. */
final class SinglePeriodReader implements SourceReader {
    private final PacketReader demuxer;
    private @Nullable Period period;

    SinglePeriodReader(PacketReader demuxer) {
        this.demuxer = demuxer;
    }

    @Override
    public PacketReader.Container container() {
        return demuxer.container();
    }

    @Override
    public @Nullable Period nextPeriod() {
        if (period != null) {
            return null;
        }
        period = Period.of(container().format(), demuxer.streams(), stream -> demuxer.parameters(stream.index()));
        return period;
    }

    @Override
    public @Nullable Packet read() {
        return demuxer.read();
    }

    @Override
    public boolean seekToTime(int track, long ticks) {
        return demuxer.seekToTime(track, ticks);
    }

    @Override
    public boolean seekToByte(long position) {
        return demuxer.seekToByte(position);
    }

    @Override
    public void close() {
        try (Period last = period) {
            demuxer.close();
        }
    }
}
