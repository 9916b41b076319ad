package io.camelmedia.internal.stream;

import io.camelmedia.internal.av.PacketReader;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.StreamInfo;
import java.util.List;

/** Gives the periods of a finite source. There is at least one, and a packet's times are as its container stored them, unrepaired. */
public interface SourceReader extends PeriodReader {
    /** Takes over a demuxer, whose streams are one period. */
    static SourceReader of(PacketReader demuxer) {
        return new SinglePeriodReader(demuxer);
    }

    /** Returns what is known of the whole source, once the first period has been given. */
    PacketReader.Container container();

    /** Returns the tracks of all its periods, if the source has {@linkplain Source#mixedFormats mixed formats}. */
    default List<StreamInfo> allTracks() {
        return List.of();
    }

    /** Returns the time in the current period from which frames are given only because earlier ones need them. */
    default long end() {
        return Time.NEVER;
    }

    /** As {@link PacketReader#seekToTime}, within the current period. */
    default boolean seekToTime(int track, long ticks) {
        return false;
    }

    /** As {@link PacketReader#seekToByte}, within the current period. */
    default boolean seekToByte(long position) {
        return false;
    }
}
