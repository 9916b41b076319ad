package io.camelmedia.internal.stream;

import io.camelmedia.internal.av.Packet;
import java.util.List;

/** Takes the tracks that a pipeline makes, and then their packets. Calls come from several threads, but never at once. */
public interface PacketSink {
    /** The tracks' parameters stay valid for as long as packets come. */
    void start(List<OutputTrack> tracks, Terminal.LeadIn leadIn);

    /** Takes over a packet of the track at this place in the list. Decoding times only rise within a track. */
    void write(int track, Packet packet);
}
