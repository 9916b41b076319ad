package io.camelmedia.internal.output.packaging;

import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.output.presentation.TrackTimeline;
import java.util.Optional;

/** Stores one rendition. */
interface TrackWriter extends AutoCloseable {
    /** Takes over a packet. */
    void write(Packet packet);

    /**
     * Stores what is left, and returns the rendition unless it turned out empty.
     *
     * @param end where the video and audio finished so far end, in the segments' time
     */
    Optional<TrackTimeline> finish(long end);

    @Override
    void close();
}
