package io.camelmedia.internal.stream;

import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.base.Time;

/**
 * The range of a track that a run makes, in microseconds.
 *
 * @param from the time of its first packet, or {@link Time#NONE} for the track's start
 * @param until the time of the first packet after it, or {@link Time#NEVER}
 */
public record TrackRange(long from, long until) {
    public static final TrackRange ALL = new TrackRange(Time.NONE, Time.NEVER);

    /** Covers the rounding between time bases. */
    private static final long TOLERANCE = 100;

    public boolean contains(long time) {
        return time + TOLERANCE >= from && time + TOLERANCE < until;
    }

    /** Returns a sink that leaves out what comes before the span's first keyframe. */
    public TrackSink entering(TrackSink sink) {
        return from == Time.NONE
                ? sink
                : new TrackSink() {
                    private boolean entered;

                    @Override
                    public void declare(OutputTrack track) {
                        sink.declare(track);
                    }

                    @Override
                    public void write(Packet packet) {
                        entered = entered || (packet.keyframe() && contains(packet.time()));
                        if (entered) {
                            sink.write(packet);
                        } else {
                            packet.close();
                        }
                    }
                };
    }
}
