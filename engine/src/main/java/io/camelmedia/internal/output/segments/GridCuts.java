package io.camelmedia.internal.output.segments;

import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.stream.clock.SegmentGrid;

/**
 * Cuts a track on a {@link SegmentGrid}, whatever the other tracks do. So a run that makes only a range of one track
 * cuts it where a run that made everything would.
 */
public final class GridCuts implements CutRule {
    private final SegmentGrid grid;
    private final boolean anyPacket;
    private boolean begun;

    /**
     * Makes the rule for one track.
     *
     * @param origin when the track's very first segment begins if another run made that, or else {@link Time#NONE}
     * @param anyPacket whether a segment may begin with any packet, as with audio
     */
    public GridCuts(long segmentDuration, long origin, boolean anyPacket) {
        this.anyPacket = anyPacket;
        grid = new SegmentGrid(segmentDuration);
        if (origin != Time.NONE) {
            grid.startsSegment(origin);
        }
    }

    @Override
    public boolean cutsBefore(long time, long decodeTime, boolean keyframe) {
        boolean starts = (keyframe || anyPacket) && grid.startsSegment(time);
        boolean cuts = starts && begun;
        begun |= starts;
        return cuts;
    }

    @Override
    public long shortestTail() {
        return grid.shortestTail();
    }
}
