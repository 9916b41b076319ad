package io.camelmedia.internal.process.transcode;

import com.fasterxml.jackson.annotation.JsonIgnore;
import io.camelmedia.api.FrameProcessor;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.text.Values;
import java.math.BigDecimal;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What {@code ffmpeg:transcode} asks for. A null leaves the choice to the source and the output.
 *
 * @param start microseconds into the media
 * @param end microseconds into the media, or {@link Time#NEVER}
 */
public record TranscodeSpec(Video video, Audio audio, long start, long end) {
    /** The codec name that means no encoding. */
    public static final String COPY = "copy";

    /**
     * How to make video.
     *
     * @param codec a codec's or an encoder's name
     * @param ladder the renditions; a single one is a ladder of one rung
     */
    public record Video(
            @Nullable String codec,
            Ladder ladder,
            @Nullable Long bitRate,
            @Nullable String pixelFormat,
            @Nullable Rational frameRate,
            @Nullable Gop gop,
            @Nullable String filter,
            @JsonIgnore @Nullable FrameProcessor processor,
            Tuning tuning) {
        /** Returns whether the route itself changes the frames. */
        public boolean altersFrames() {
            return filter != null || processor != null;
        }
    }

    /** What is handed to the video encoder. */
    public record Tuning(
            @Nullable BigDecimal crf,
            @Nullable String preset,
            @Nullable String tune,
            @Nullable Integer bFrames,
            @Nullable Integer threads,
            Map<String, String> options) {}

    /** How to make audio. */
    public record Audio(
            @Nullable String codec,
            @Nullable Long bitRate,
            @Nullable Integer sampleRate,
            @Nullable Integer channels,
            @Nullable String filter,
            Map<String, String> options) {}

    /** The distance between keyframes, in frames or else in microseconds; the other is 0. */
    public record Gop(int frames, long duration) {
        public static Gop parse(String text) {
            if (text.strip().matches("\\d{1,9}")) {
                return new Gop(Values.inRange("gop", Integer.parseInt(text.strip()), 1, 10_000), 0);
            }
            return new Gop(0, Values.duration("gop", text, 10 * Time.MILLISECOND, 600 * Time.SECOND));
        }
    }

    /** Returns what encodes the video or the audio with no options, and copies the rest. */
    public static TranscodeSpec converting(boolean video, boolean audio) {
        return new TranscodeSpec(
                new Video(
                        null,
                        video ? Ladder.SAME_SIZE : Ladder.COPY_ONLY,
                        null,
                        null,
                        null,
                        null,
                        null,
                        null,
                        new Tuning(null, null, null, null, null, Map.of())),
                new Audio(audio ? null : COPY, null, null, null, null, Map.of()),
                0,
                Time.NEVER);
    }

    /** Returns the same with one thread for each encoder, unless the route says otherwise. Only then are two runs equal to the byte. */
    public TranscodeSpec repeatable() {
        Tuning old = video.tuning;
        return with(
                video.ladder,
                new Tuning(
                        old.crf,
                        old.preset,
                        old.tune,
                        old.bFrames,
                        Objects.requireNonNullElse(old.threads, 1),
                        old.options));
    }

    /** Returns whether it has text that FFmpeg reads as it stands, and that can therefore name files. */
    public boolean freeform() {
        return video.filter != null
                || audio.filter != null
                || !video.tuning.options.isEmpty()
                || !audio.options.isEmpty();
    }

    public TranscodeSpec withLadder(Ladder ladder) {
        return with(ladder, video.tuning);
    }

    private TranscodeSpec with(Ladder ladder, Tuning tuning) {
        return new TranscodeSpec(
                new Video(
                        video.codec,
                        ladder,
                        video.bitRate,
                        video.pixelFormat,
                        video.frameRate,
                        video.gop,
                        video.filter,
                        video.processor,
                        tuning),
                audio,
                start,
                end);
    }

    public boolean trims() {
        return start > 0 || end != Time.NEVER;
    }
}
