package io.camelmedia.internal.stream;

import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.base.Time;

/**
 * A keyframe from which a track can be decoded exactly as it would be from its start.
 *
 * @param time on the {@link InputReader}
 * @param position the byte from which to read, or {@link #BY_TIME} if the container finds it by its time
 */
public record SeekPoint(long time, long position) {
    public static final long BY_TIME = -1;
    public static final SeekPoint START = new SeekPoint(Time.NONE, 0);

    /** Returns whether decoding can begin with this packet of the track. */
    public boolean reachedBy(Packet packet) {
        return packet.keyframe() && packet.time() >= time;
    }
}
