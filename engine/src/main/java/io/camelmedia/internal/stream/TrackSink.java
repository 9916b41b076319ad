package io.camelmedia.internal.stream;

import io.camelmedia.internal.av.Packet;

/** One output track's way into the terminal. Each is used by one thread at a time. */
public interface TrackSink {
    /** Describes the track, once, before its first packet. The outlet takes over the parameters. */
    void declare(OutputTrack track);

    /** Takes over a packet, and blocks while the terminal is busy. */
    void write(Packet packet);
}
