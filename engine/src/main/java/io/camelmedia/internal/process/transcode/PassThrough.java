package io.camelmedia.internal.process.transcode;

import io.camelmedia.internal.base.Size;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.Orientation;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.base.format.VideoFormat;
import io.camelmedia.internal.process.analysis.VideoSurvey;
import io.camelmedia.internal.stream.clock.SegmentGrid;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Decides whether {@code ladder=auto} can publish the source itself as its top rung. Each test returns the obstacle. */
final class PassThrough {
    private static final Set<String> PROFILES = Set.of("Constrained Baseline", "Baseline", "Main", "High");
    private static final double MOST_AVERAGE = 1.6;
    private static final double MOST_PEAK = 2.5;
    private static final double LONGEST_SEGMENT = 1.25;
    private static final long LATEST_START = 250 * Time.MILLISECOND;

    private PassThrough() {}

    static Optional<String> byOptions(TranscodeSpec spec, String codec) {
        TranscodeSpec.Video video = spec.video();
        TranscodeSpec.Tuning tuning = video.tuning();
        boolean shaped = Stream.of(
                        video.bitRate(),
                        video.frameRate(),
                        video.gop(),
                        video.filter(),
                        video.processor(),
                        tuning.crf(),
                        tuning.tune(),
                        tuning.bFrames())
                .anyMatch(Objects::nonNull);
        boolean otherFormat = !codec.equals("h264")
                || !Objects.requireNonNullElse(video.pixelFormat(), "yuv420p").equals("yuv420p");
        return shaped || otherFormat || spec.trims() || !tuning.options().isEmpty()
                ? Optional.of("the options ask for changes to it")
                : Optional.empty();
    }

    static Optional<String> byFormat(StreamInfo stream) {
        StreamInfo.Video video = stream.requireVideo();
        VideoFormat frameFormat = video.format();
        Size size = frameFormat.size();
        Map<String, Boolean> obstacles = new LinkedHashMap<>();
        obstacles.put("its codec is " + stream.codec(), !stream.codec().equals("h264"));
        obstacles.put(
                "its profile is " + stream.profile(), stream.profile() != null && !PROFILES.contains(stream.profile()));
        obstacles.put(
                "it is full-range or HDR",
                frameFormat.colour().fullRange() || frameFormat.colour().hdr());
        obstacles.put(
                "its pixel format is " + frameFormat.pixelFormat(),
                !frameFormat.pixelFormat().equals("yuv420p"));
        obstacles.put("it is interlaced", video.interlaced());
        obstacles.put("it is rotated or mirrored", !video.orientation().equals(Orientation.UPRIGHT));
        obstacles.put("its pixels are not square", !frameFormat.squareSize().equals(size));
        obstacles.put(
                "its size is " + size, size.width() % 2 != 0 || size.height() % 2 != 0 || size.shortSide() > 2160);
        obstacles.put("its frame rate is over 60", video.frameRate().value() > VideoPlanner.FASTEST_STREAMED);
        obstacles.put(
                "its level is higher than devices promise for its size",
                video.level() > (size.shortSide() > 1080 ? 52 : 42));
        return obstacles.entrySet().stream()
                .filter(Map.Entry::getValue)
                .map(Map.Entry::getKey)
                .findFirst();
    }

    static Optional<String> byPackets(StreamInfo stream, VideoSurvey survey, long segmentDuration) {
        if (survey.flaw() != null) {
            return Optional.of(survey.flaw());
        }
        if (survey.gops().isEmpty()
                || survey.gops().get(0).time() > LATEST_START
                || survey.audioEnd() > survey.end() + VideoWorker.LONGEST_UNFILLED_END) {
            return Optional.of("its sound starts before it or outlasts it");
        }
        long usual = LadderPlanner.usualBitRate(
                stream.requireVideo().displaySize(), stream.requireVideo().frameRate());
        if (survey.averageBitRate() > usual * MOST_AVERAGE) {
            return Optional.of("its bit rate is " + survey.averageBitRate() / 1000 + "k");
        }
        List<VideoSurvey.Gop> segments = segments(survey, segmentDuration);
        for (int i = 0; i < segments.size(); i++) {
            long length = (i + 1 < segments.size() ? segments.get(i + 1).time() : survey.end())
                    - segments.get(i).time();
            if (length > segmentDuration * LONGEST_SEGMENT) {
                return Optional.of("its keyframes would make a segment of " + Time.text(length));
            }
            if (segments.get(i).bytes() * 8.0 * Time.SECOND / Math.max(length, segmentDuration / 2)
                    > usual * MOST_PEAK) {
                return Optional.of("its bit rate has high peaks");
            }
        }
        return Optional.empty();
    }

    private static List<VideoSurvey.Gop> segments(VideoSurvey survey, long segmentDuration) {
        SegmentGrid grid = new SegmentGrid(segmentDuration);
        List<VideoSurvey.Gop> segments = new ArrayList<>();
        for (VideoSurvey.Gop gop : survey.gops()) {
            if (grid.startsSegment(gop.time())) {
                segments.add(gop);
            } else {
                VideoSurvey.Gop last = segments.remove(segments.size() - 1);
                segments.add(new VideoSurvey.Gop(last.time(), last.bytes() + gop.bytes()));
            }
        }
        return segments;
    }
}
