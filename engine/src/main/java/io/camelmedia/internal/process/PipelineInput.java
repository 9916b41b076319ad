package io.camelmedia.internal.process;

import io.camelmedia.api.TrackType;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.process.transcode.EncodeRange;
import io.camelmedia.internal.process.transcode.VideoPlan;
import io.camelmedia.internal.process.transcode.VideoPlanner;
import io.camelmedia.internal.stream.DamageCounter;
import io.camelmedia.internal.stream.PeriodReader;
import io.camelmedia.internal.stream.SeekPoint;
import io.camelmedia.internal.stream.TrackMerger;
import io.camelmedia.internal.stream.TrackRange;
import java.util.List;

/**
 * A pipeline's reader, and the few answers that depend on whether its source can seek. A file can be surveyed before it is encoded,
 * and read in part. A live stream cannot, which is what the defaults here say.
 */
interface PipelineInput {
    StreamPlan plan();

    PeriodReader reader();

    DamageCounter damage();

    /** Returns whether the reader's packets are ready for the output, so that no transcoder is needed. */
    boolean passesThrough();

    /** Plans a video track that the route transcodes. */
    VideoPlan planVideo(VideoPlanner planner, StreamInfo stream);

    default Limits limits() {
        return plan().input().limits().endless();
    }

    default JobPortion portion() {
        return JobPortion.ALL;
    }

    /** Returns how long the output will be, or {@link Time#NONE}. */
    default long expectedDuration() {
        return Time.NONE;
    }

    /** Returns the time at which encoders cut the output, or {@link Time#NEVER}. */
    default long end() {
        return Time.NEVER;
    }

    /** Returns whether what lies before zero was cut away, and so is no encoder's priming. */
    default boolean trimmed() {
        return true;
    }

    /** Returns which frames of a video track are encoded, given how much is wanted of each rung. */
    default EncodeRange range(StreamInfo stream, List<TrackRange> spans) {
        return new EncodeRange(Time.NONE, spans);
    }

    /** Returns the packet at which decoding must begin for those frames. */
    default SeekPoint entry(StreamInfo stream, VideoPlan video, EncodeRange range) {
        return SeekPoint.START;
    }

    /** Returns the time up to which a shorter track of this type is filled when a period ends, or {@link Time#NONE}. */
    default long fillUntil(TrackType type) {
        return Time.NONE;
    }

    /** Throws if a period that has been transcoded is too damaged to succeed. A live stream just goes on with the next. */
    default void verify(TrackMerger tracks) {}
}
