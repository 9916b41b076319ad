package io.camelmedia.internal.stream;

import io.camelmedia.internal.av.Packet;

/** Where a live stream's packets go, on one thread: any number of takes, then {@link #finish}. It may block. */
public interface LiveTerminal<R> extends AutoCloseable {
    /** Begins a take, which stays the caller's and is open until {@link #pause} has returned. */
    void begin(Period take);

    /** Takes over a packet of the track at this place in the take. No packet is shown before zero. */
    void write(int track, Packet packet);

    /** Ends the take. */
    void pause();

    /** Returns whether it can take no more, so that the stream is complete for it. */
    default boolean full() {
        return false;
    }

    R finish(Ending ending);

    @Override
    void close();
}
