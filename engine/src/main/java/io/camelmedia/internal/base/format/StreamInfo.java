package io.camelmedia.internal.base.format;

import io.camelmedia.api.TrackType;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Size;
import io.camelmedia.internal.base.Time;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a container says of one of its streams. Times are microseconds on the container's own clock, or
 * {@link Time#NONE}.
 *
 * @param playable whether it is video, audio or text that can be decoded here
 * @param bitRate bits per second, or 0 if unknown
 */
public record StreamInfo(
        int index,
        TrackType type,
        String codec,
        @Nullable String profile,
        boolean playable,
        Rational timeBase,
        long start,
        long duration,
        long bitRate,
        Labels labels,
        @Nullable Video video,
        @Nullable AudioFormat audio) {

    /** What a viewer is told of a track. No other tag, such as a location, is ever read from an input. */
    public record Labels(
            @Nullable String language, @Nullable String title, boolean preferred, boolean forced) {
        public static final Labels NONE = new Labels(null, null, false, false);
    }

    /**
     * The format of a video stream.
     *
     * @param reorderDelay how many frames a decoder holds back to put B-frames in order
     */
    public record Video(
            VideoFormat format,
            Orientation orientation,
            Rational frameRate,
            boolean interlaced,
            int level,
            int reorderDelay) {
        public Size displaySize() {
            return format.displaySize(orientation);
        }
    }

    public Video requireVideo() {
        return Objects.requireNonNull(video);
    }

    public AudioFormat requireAudio() {
        return Objects.requireNonNull(audio);
    }

    /** Returns whether it is video or audio, which unlike subtitles run on without a break. */
    public boolean continuous() {
        return type == TrackType.VIDEO || type == TrackType.AUDIO;
    }

    /** Returns this video stream with the start and frame rate that its packets show. */
    public StreamInfo measured(long firstKeyframe, Rational frameRate) {
        Video old = requireVideo();
        Video now = new Video(old.format, old.orientation, frameRate, old.interlaced, old.level, old.reorderDelay);
        return new StreamInfo(
                index, type, codec, profile, playable, timeBase, firstKeyframe, duration, bitRate, labels, now, audio);
    }

    /** Returns this stream as a part of something longer: moved by so many microseconds, and with no duration of its own. */
    public StreamInfo shifted(long by) {
        long moved = start == Time.NONE ? start : start + by;
        return new StreamInfo(
                index, type, codec, profile, playable, timeBase, moved, Time.NONE, bitRate, labels, video, audio);
    }

    /** Returns this stream as one of another input. */
    public StreamInfo placed(int place, Labels named) {
        return new StreamInfo(
                place, type, codec, profile, playable, timeBase, start, duration, bitRate, named, video, audio);
    }
}
