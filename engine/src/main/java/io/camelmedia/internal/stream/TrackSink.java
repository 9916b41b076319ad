package io.camelmedia.internal.stream;

import io.camelmedia.internal.av.Packet;

/** One track's way into the output. Each is used by one thread at a time. */
public interface TrackSink {
    /** Describes the track, once, before its first packet. The sink takes over the parameters. */
    void declare(OutputTrack track);

    /** Takes over a packet, and blocks while the output is busy. */
    void write(Packet packet);
}
