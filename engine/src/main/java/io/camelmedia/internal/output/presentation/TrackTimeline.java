package io.camelmedia.internal.output.presentation;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.camelmedia.api.TrackType;
import io.camelmedia.internal.av.CodecParameters;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Size;
import io.camelmedia.internal.base.format.AudioFormat;
import io.camelmedia.internal.base.format.Colour;
import io.camelmedia.internal.base.format.Languages;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.stream.OutputTrack;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One track of a period, as the manifests describe it. Workers' results hold it as JSON, so its fields keep their stored names.
 *
 * @param source the index of the input's stream, which the rungs of one ladder share
 */
public record TrackTimeline(
        String id,
        TrackType type,
        int source,
        boolean copied,
        String codecs,
        StreamInfo.Labels labels,
        @JsonProperty("picture") @Nullable Video video,
        @JsonProperty("sound") @Nullable AudioFormat audio,
        Rational timeBase,
        List<Segment> segments,
        List<IFrame> keyframes) {

    public TrackTimeline {
        segments = List.copyOf(segments);
        keyframes = List.copyOf(keyframes);
    }

    /** What a viewer sees of a video track. */
    public record Video(Size size, Rational frameRate, Colour colour) {}

    public static TrackTimeline of(
            String id,
            int source,
            OutputTrack track,
            Rational timeBase,
            List<Segment> segments,
            List<IFrame> keyframes) {
        CodecParameters parameters = track.parameters();
        Rational rate = track.frameRate();
        return new TrackTimeline(
                id,
                track.type(),
                source,
                track.copied(),
                parameters.codecString(rate == null ? Rational.ONE : rate),
                track.source().labels(),
                rate == null
                        ? null
                        : new Video(
                                track.displaySize(),
                                rate,
                                parameters.videoFormat().colour()),
                rate == null ? parameters.audioFormat() : null,
                timeBase,
                segments,
                keyframes);
    }

    /** Returns a WebVTT track, which is a single segment. */
    public static TrackTimeline ofSubtitles(String id, StreamInfo source, Rational timeBase, Segment whole) {
        return new TrackTimeline(
                id,
                source.type(),
                source.index(),
                false,
                "wvtt",
                source.labels(),
                null,
                null,
                timeBase,
                List.of(whole),
                List.of());
    }

    /** Returns the track with these segments before its own. */
    public TrackTimeline after(List<Segment> earlier, List<IFrame> theirKeyframes) {
        return with(
                Stream.concat(earlier.stream(), segments.stream()).toList(),
                Stream.concat(theirKeyframes.stream(), keyframes.stream()).toList());
    }

    /** Returns the track with at most this many of its newest segments, and no keyframes. */
    TrackTimeline last(int count) {
        return with(segments.subList(Math.max(0, segments.size() - count), segments.size()), List.of());
    }

    private TrackTimeline with(List<Segment> otherSegments, List<IFrame> otherKeyframes) {
        return new TrackTimeline(
                id, type, source, copied, codecs, labels, video, audio, timeBase, otherSegments, otherKeyframes);
    }

    public @Nullable String language() {
        return Languages.tag(labels.language());
    }

    /** Returns a segment's duration in seconds, to the microsecond, as a playlist states it. */
    public double seconds(Segment segment) {
        return Math.max(1, timeBase.toMicros(segment.duration())) / 1e6;
    }

    double longestSegment() {
        return segments.stream().mapToDouble(this::seconds).max().orElse(0);
    }

    public long end() {
        return timeBase.toMicros(segments.get(segments.size() - 1).end());
    }

    /** Returns the I-frame playlist's view of the track: each keyframe is a segment that lasts until the next. */
    public TrackTimeline trickPlay() {
        List<Segment> frames = new ArrayList<>();
        for (int i = 0; i < keyframes.size(); i++) {
            IFrame frame = keyframes.get(i);
            long next = i + 1 < keyframes.size()
                    ? keyframes.get(i + 1).time()
                    : segments.get(segments.size() - 1).end();
            frames.add(new Segment(frame.time(), next - frame.time(), frame.length()));
        }
        return with(frames, keyframes);
    }

    /** Returns the least target duration that a playlist of these segments may have. */
    public int targetDuration() {
        return (int) Math.max(1, Math.round(longestSegment()));
    }

    /** RFC 8216, 4.1: all the segments' bits over the playlist's duration. */
    public long averageBitRate() {
        return (long) Math.ceil(8.0
                * segments.stream().mapToLong(Segment::bytes).sum()
                / segments.stream().mapToDouble(this::seconds).sum());
    }

    /**
     * RFC 8216, 4.1: the highest bit rate of any run of segments that lasts 0.5 to 1.5 target durations. A playlist too
     * short to have such a run gets its average.
     */
    public long peakBitRate(int targetDuration) {
        double peak = 0;
        for (int first = 0; first < segments.size(); first++) {
            double seconds = 0;
            long bytes = 0;
            for (int last = first; last < segments.size() && seconds <= 1.5 * targetDuration; last++) {
                seconds += seconds(segments.get(last));
                bytes += segments.get(last).bytes();
                if (seconds >= 0.5 * targetDuration && seconds <= 1.5 * targetDuration) {
                    peak = Math.max(peak, 8.0 * bytes / seconds);
                }
            }
        }
        return Math.max((long) Math.ceil(peak), averageBitRate());
    }
}
