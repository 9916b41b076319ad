package io.camelmedia.internal.process;

import io.camelmedia.api.TrackType;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.process.analysis.VideoSurvey;
import io.camelmedia.internal.process.transcode.TranscodeSpec;
import io.camelmedia.internal.stream.InputReader;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The part of the media that a run covers.
 *
 * @param skip how far into the media the output's zero lies
 * @param end where the output ends, counted from its zero, or {@link Time#NEVER}
 * @param firstKeyframes by stream, the keyframe from which its video must be read, counted from the output's zero
 */
record Excerpt(long skip, long end, Map<Integer, Long> firstKeyframes) {
    private static final Logger LOG = LoggerFactory.getLogger(Excerpt.class);
    /** Audio decoders need a few packets to settle. */
    private static final long AUDIO_WARM_UP = Time.SECOND / 2;

    /** A chunk was planned elsewhere, and reads nothing to find out. */
    static Excerpt of(StreamPlan plan, JobPortion.Chunk chunk) {
        long end = Objects.requireNonNull(plan.transcode()).end();
        return new Excerpt(chunk.skip(), end == Time.NEVER ? end : end - chunk.skip(), Map.of());
    }

    static Excerpt of(StreamPlan plan, List<StreamInfo> streams, Job job) {
        TranscodeSpec spec = plan.transcode();
        if (spec == null || spec.start() == 0) {
            return new Excerpt(0, spec == null ? Time.NEVER : spec.end(), Map.of());
        }
        Map<Integer, Long> keyframes = new HashMap<>();
        for (StreamInfo stream : streams) {
            if (stream.type() == TrackType.VIDEO) {
                VideoSurvey survey = VideoSurvey.of(plan.input(), streams, stream, spec.start(), job::advance);
                keyframes.put(stream.index(), survey.keyframeAtOrBefore(spec.start()));
            }
        }
        boolean copied = spec.video().ladder().copies() && !keyframes.isEmpty();
        long skip = copied ? Math.max(0, Math.min(spec.start(), Collections.min(keyframes.values()))) : spec.start();
        if (skip != spec.start()) {
            LOG.info(
                    "{}: copied video must begin on a keyframe, so the output starts at {}",
                    job.label(),
                    Time.text(skip));
        }
        keyframes.replaceAll((stream, time) -> time - skip);
        return new Excerpt(skip, spec.end() == Time.NEVER ? Time.NEVER : spec.end() - skip, keyframes);
    }

    /** Returns the same, ending no later than this. */
    Excerpt until(long horizon) {
        return new Excerpt(skip, Math.min(end, horizon), firstKeyframes);
    }

    /** Returns the time of the first frame that a video stream gives, or {@link Time#NONE}. */
    long anchor(List<StreamInfo> streams, StreamInfo video) {
        return firstKeyframes.getOrDefault(
                video.index(),
                video.start() == Time.NONE ? Time.NONE : video.start() - InputReader.origin(streams) - skip);
    }

    VideoSurvey survey(StreamPlan plan, List<StreamInfo> streams, StreamInfo video, Job job) {
        return VideoSurvey.of(
                        plan.input(),
                        streams,
                        video,
                        Objects.requireNonNull(plan.transcode()).end(),
                        job::advance)
                .from(skip);
    }

    /** Returns whether the output needs nothing of a stream up to and including this packet. */
    boolean before(StreamInfo stream, Packet packet) {
        Long keyframe = firstKeyframes.get(stream.index());
        if (keyframe != null) {
            return !packet.keyframe() || packet.time() < keyframe - Time.MILLISECOND;
        }
        return skip > 0 && stream.type() == TrackType.AUDIO && packet.time() < -AUDIO_WARM_UP;
    }

    /** Returns how far past the end a packet is decoded; from zero on, no later packet of its stream is needed. */
    long beyond(Packet packet) {
        return packet.decodeTime() - end;
    }
}
