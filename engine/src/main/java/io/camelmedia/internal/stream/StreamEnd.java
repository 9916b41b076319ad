package io.camelmedia.internal.stream;

import io.camelmedia.api.JobCancelledException;
import io.camelmedia.internal.base.Time;

/**
 * What an output is told when its stream is over.
 *
 * @param duration where the last video or audio that it was given ends on the timeline, or {@link Time#NONE} if it was given none
 */
public record StreamEnd(EndReason ending, long duration, long damagedPackets) {
    /** Throws if the stream ended before the output was given anything, for an output that has no empty result. */
    public void requireMedia(String label) {
        if (duration == Time.NONE) {
            throw new JobCancelledException(label + " ended before any of it was written");
        }
    }

    public double seconds() {
        return duration == Time.NONE ? 0 : Time.seconds(duration);
    }
}
