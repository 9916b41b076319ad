package io.camelmedia.internal.process.transcode;

import io.camelmedia.api.TrackType;
import io.camelmedia.internal.av.AvException;
import io.camelmedia.internal.av.Encoder;
import io.camelmedia.internal.av.EncoderInfo;
import io.camelmedia.internal.av.FilterGraph;
import io.camelmedia.internal.av.Frame;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Size;
import io.camelmedia.internal.base.format.AudioFormat;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.stream.OutputNeeds;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Tries a route's options on a blank frame and silence, so that a wrong one fails at the start and not on a file. */
public final class OptionTrial {
    private static final Size SIZE = new Size(640, 360);
    private static final Rational FRAME_RATE = new Rational(25, 1);
    private static final AudioFormat AUDIO = new AudioFormat(48_000, 2, "stereo", "fltp");
    private static final OutputNeeds USUAL = new OutputNeeds("h264", "aac", null, true, 0);

    private OptionTrial() {}

    public static void check(TranscodeSpec spec) {
        attempt("videoFilter", () -> checkFilter(spec.video().filter(), TrackType.VIDEO));
        attempt("audioFilter", () -> checkFilter(spec.audio().filter(), TrackType.AUDIO));
        if (!spec.video().ladder().equals(Ladder.COPY_ONLY)) {
            attempt("The video options", () -> checkVideo(spec.video()));
        }
        if (!TranscodeSpec.COPY.equals(spec.audio().codec())) {
            attempt("The audio options", () -> checkAudio(spec.audio()));
        }
    }

    private static void attempt(String what, Runnable trial) {
        try {
            trial.run();
        } catch (AvException e) {
            throw new IllegalArgumentException(what + " cannot work: " + e.getMessage());
        }
    }

    private static void checkFilter(@Nullable String filter, TrackType type) {
        if (filter != null) {
            FilterGraph.checkSyntax(filter, type);
        }
    }

    private static void checkVideo(TranscodeSpec.Video video) {
        EncoderInfo encoder =
                Encoders.find(TrackType.VIDEO, Objects.requireNonNullElse(video.codec(), USUAL.videoCodec()));
        String pixelFormat = Encoders.pixelFormat(encoder, video.pixelFormat());
        TranscodeSpec.Tuning tuning = video.tuning();
        LadderPlanner.Step step =
                new LadderPlanner.Step(SIZE, video.bitRate(), LadderPlanner.usualBitRate(SIZE, FRAME_RATE));
        Map<String, String> options = VideoEncoderOptions.of(encoder.name(), tuning, step, 0, 1, false);
        if (video.codec() == null && tuning.tune() == null && tuning.options().isEmpty()) {
            return;
        }
        try (FilterGraph blank = FilterGraph.generator(
                        "color=size=" + SIZE + ",format=" + pixelFormat + "," + FilterGraph.videoOutput(0));
                Frame frame = Objects.requireNonNull(blank.pull(0))) {
            Encoder.video(new Encoder.Settings(encoder.name(), options, true), frame, FRAME_RATE)
                    .close();
        }
    }

    /** These encoders would lower a bit rate that no input could have, and go on. */
    private static void checkBitRate(String codec, TranscodeSpec.Audio audio) {
        long sampleRate = Objects.requireNonNullElse(audio.sampleRate(), AUDIO.sampleRate());
        long most = switch (codec) {
            case "aac" -> 6 * sampleRate * Objects.requireNonNullElse(audio.channels(), 8);
            case "mp3" -> sampleRate < 32_000 ? 160_000 : 320_000;
            default -> Long.MAX_VALUE;
        };
        if (audio.bitRate() != null && audio.bitRate() > most) {
            throw Values.invalid(
                    "audioBitrate", audio.bitRate() / 1000 + "k", codec + " has at most " + most / 1000 + "k here");
        }
    }

    private static void checkAudio(TranscodeSpec.Audio audio) {
        TranscodeSpec.Audio unfiltered = new TranscodeSpec.Audio(
                audio.codec(), audio.bitRate(), audio.sampleRate(), audio.channels(), null, audio.options());
        AudioPlan plan = AudioPlan.of(unfiltered, AUDIO, USUAL);
        checkBitRate(plan.encoder().codec(), audio);
        try (FilterGraph filters = FilterGraph.audio(AUDIO, plan.filters())) {
            AudioFormat audioFormat = filters.outputAudioFormat(0);
            Encoder.audio(plan.settings(audioFormat), audioFormat).close();
        }
    }
}
