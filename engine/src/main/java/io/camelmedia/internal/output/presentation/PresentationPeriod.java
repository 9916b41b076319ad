package io.camelmedia.internal.output.presentation;

import io.camelmedia.internal.base.Time;
import java.util.Map;

/**
 * A run of segments with one init segment for each track and no break: a DASH period, and in HLS what lies between discontinuities.
 *
 * @param index how many periods came before it, in the window or not
 * @param bandwidths by track, the bits a second to declare in place of the measured peak, since what a live MPD states of a
 *     representation may not change from one update to the next
 */
public record PresentationPeriod(
        long index, Timing timing, SegmentFiles files, TrackSet tracks, Map<String, Long> bandwidths) {
    public PresentationPeriod {
        bandwidths = Map.copyOf(bandwidths);
    }

    /**
     * Where a period lies, in microseconds.
     *
     * @param start on the presentation's timeline
     * @param duration to the end of its newest segment, with those that have left the window
     * @param mediaStart the time in its segments at which it begins
     * @param wallClock the time of day at which it begins, since 1970, or {@link Time#NONE}
     */
    public record Timing(long start, long duration, long mediaStart, long wallClock) {}

    public long bandwidth(TrackTimeline track) {
        Long declared = bandwidths.get(track.id());
        return declared == null ? tracks.peakBitRate(track) : declared;
    }
}
