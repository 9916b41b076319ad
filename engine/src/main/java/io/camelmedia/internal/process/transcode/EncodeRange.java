package io.camelmedia.internal.process.transcode;

import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.process.analysis.SeekIndex;
import io.camelmedia.internal.stream.SeekPoint;
import io.camelmedia.internal.stream.TrackRange;
import java.util.Collections;
import java.util.List;

/**
 * Which frames of a video track are encoded. They are the very ones that a run over all of it has at those times.
 *
 * @param anchor the time of the track's first frame, which the constant rate is centred on; or {@link Time#NONE}
 * @param spans one for each rung
 */
public record EncodeRange(long anchor, List<TrackRange> spans) {
    /** A deinterlacer looks at each frame's neighbours, and times are rounded to the nearest frame. */
    private static final int MARGIN_FRAMES = 3;

    public static EncodeRange all(int rungs) {
        return new EncodeRange(Time.NONE, Collections.nCopies(rungs, TrackRange.ALL));
    }

    /** Returns the time from which frames must go through the filters. Those of a route may need them all. */
    public long from(VideoPlan plan) {
        return plan.filter() != null
                ? Time.NONE
                : spans.stream().mapToLong(TrackRange::from).min().orElse(Time.NONE);
    }

    long firstSlot(VideoPlan plan) {
        return from(plan) == Time.NONE
                ? 0
                : Math.max(0, plan.frameRate().inverse().fromMicros(from(plan)) - MARGIN_FRAMES);
    }

    /** Returns up to where the source is needed for frames before this time. */
    public static long horizon(VideoPlan plan, long until) {
        return until == Time.NEVER ? until : until + plan.frameRate().inverse().toMicros(MARGIN_FRAMES);
    }

    /** Returns where decoding must begin. */
    public SeekPoint entry(VideoPlan plan, StreamInfo stream, SeekIndex index) {
        long from = Math.max(0, from(plan));
        long needed = plan.frameRate().inverse().fromMicros(from)
                - (stream.requireVideo().interlaced() ? MARGIN_FRAMES : 0);
        FrameClock clock = clock(plan);
        return index.last(keyframe -> plan.copy() ? keyframe <= from : clock.slot(keyframe) <= needed);
    }

    FrameClock clock(VideoPlan plan) {
        FrameClock clock = new FrameClock(plan.frameRate());
        if (anchor != Time.NONE) {
            clock.slot(anchor);
        }
        return clock;
    }
}
