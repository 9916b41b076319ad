package io.camelmedia.internal.output.segments;

import io.camelmedia.internal.av.Packet;

/** Makes segments of one track of a period. */
public interface TrackWriter extends AutoCloseable {
    /** Takes over a packet. */
    void write(Packet packet);

    /** Is told that no more packets come. */
    default void finish() {}

    @Override
    default void close() {}
}
