package io.camelmedia.internal.stream;

import io.camelmedia.internal.av.Packet;

/** Takes a stream period by period. Calls may come from several threads but never at once, and may block. */
public interface PeriodWriter {
    /** Begins a period, which stays the caller's. It is open until the next one is given, or the stream has finished or failed. */
    void begin(Period period);

    /** Takes over a packet of the track at this place in the period. Decoding times only rise within a track. */
    void write(int track, Packet packet);

    /** Ends the period. The next may be long in coming, so nothing should be held back. */
    default void end() {}
}
