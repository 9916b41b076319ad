package io.camelmedia.internal.av;

import io.camelmedia.internal.base.format.StreamInfo;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gives the packets of an input in their stored order, with the input's own timestamps. */
public interface PacketReader extends AutoCloseable {
    Container container();

    List<StreamInfo> streams();

    /** Returns a stream's parameters, which the caller owns. */
    CodecParameters parameters(int stream);

    /** Returns the next packet, which the caller owns, or null at the end. */
    @Nullable
    Packet read();

    /** Tries to go to a keyframe at or before a time in a stream's ticks, and returns whether it has moved. */
    default boolean seekToTime(int stream, long ticks) {
        return false;
    }

    /** Tries to go to a byte, and returns whether it has moved. */
    default boolean seekToByte(long position) {
        return false;
    }

    @Override
    void close();

    /**
     * What is known of the input as a whole.
     *
     * @param duration microseconds, or {@link Time#NONE}
     * @param durationStated whether a header gave the duration, which otherwise is an estimate
     * @param broadcast whether it is a transport or program stream: one that may begin and end anywhere, and whose
     *     clock may jump
     */
    record Container(String format, long duration, boolean durationStated, boolean broadcast) {}
}
