package io.camelmedia.internal.process.transcode;

import io.camelmedia.internal.av.Packet;

/** Makes output tracks from one input stream. The reading thread calls it. */
public interface TrackWorker {
    /** Takes over a packet, and blocks while the work is behind. */
    void accept(Packet packet);

    /**
     * Says that the input has ended.
     *
     * @param fillUntil the time up to which the track should be filled if it is shorter, or {@link Time#NONE}
     */
    default void end(long fillUntil) {}
}
