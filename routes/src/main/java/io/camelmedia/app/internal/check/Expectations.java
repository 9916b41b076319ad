package io.camelmedia.app.internal.check;

import io.camelmedia.api.Track;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.process.transcode.Encoders;
import io.camelmedia.scenarios.Step;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a step's {@code expect} asks of the decoded video and audio. With none, whatever tracks there are must decode and not be black. */
record Expectations(Step step) {
    static final List<String> OPTIONS = Stream.of("video", "audio", "size", "frameRate", "picture", "sound")
            .map(name -> "expect." + name)
            .toList();

    private static final List<String> PICTURES = List.of("any", "visible", "moving", "pattern");
    private static final double BLACK = 12;
    private static final double SILENT = -60;
    private static final double LEAST_PATTERN = 0.4;
    private static final double LONGEST_GAP = 1;

    /** Refuses a value that no stream could meet, before any case runs. */
    static void validate(String option, String value) {
        switch (option) {
            case "expect.size" -> Values.size(option, value);
            case "expect.frameRate" -> Values.frameRate(option, value);
            case "expect.picture" -> Values.oneOf(option, value, PICTURES);
            case "expect.sound" -> {
                if (!Values.plain(value).matches("silent|audible|\\d{2,5} ?hz")) {
                    throw Values.invalid(option, value, "write silent, audible or a pitch such as 440Hz");
                }
            }
            default -> {}
        }
    }

    /** Takes how many microseconds it should have had, or 0 for any. */
    void check(DecodedMedia seen, long duration) {
        track("video", seen.video, "size", "frameRate", "picture");
        track("audio", seen.audio, "sound");
        if (seen.video != null) {
            lasts("video", seen.videoSeconds, duration);
            picture(seen, Objects.requireNonNull(seen.video.video()));
        }
        if (seen.audio != null) {
            lasts("sound", seen.audioSeconds, duration);
            step.option("expect.sound").map(Values::plain).ifPresent(sound -> sound(seen, sound));
        }
    }

    private static void require(boolean met, String format, Object... figures) {
        if (!met) {
            throw new AssertionError(String.format(Locale.ROOT, format, figures));
        }
    }

    private void track(String type, @Nullable Track found, String... implying) {
        String codec = found == null ? "none" : found.codec();
        String wanted = step.option("expect." + type)
                .map(Values::plain)
                .map(Encoders::codec)
                .orElse(
                        Stream.of(implying)
                                        .anyMatch(name ->
                                                step.option("expect." + name).isPresent())
                                ? "any"
                                : codec);
        require(
                wanted.equals(codec) || (wanted.equals("any") && found != null),
                "its %s is %s, not %s",
                type,
                codec,
                wanted);
    }

    private static void lasts(String what, double seconds, long duration) {
        require(seconds > 0 && seconds >= 0.9 * duration / Time.SECOND, "its %s ended after %.1fs", what, seconds);
    }

    private void picture(DecodedMedia seen, Track.Video format) {
        String size = format.displayWidth() + "x" + format.displayHeight();
        step.option("expect.size")
                .ifPresent(wanted -> require(
                        Values.size("size", wanted).toString().equals(size), "its size is %s, not %s", size, wanted));
        double rate = seen.frames / seen.videoSeconds;
        step.option("expect.frameRate")
                .ifPresent(wanted -> require(
                        Math.abs(rate / Values.frameRate("frameRate", wanted).value() - 1) < 0.05,
                        "it has %.1f frames a second, not %s",
                        rate,
                        wanted));
        String picture = Values.oneOf("picture", step.option("expect.picture").orElse("visible"), PICTURES);
        require(picture.equals("any") || seen.brightest > BLACK, "its picture is black");
        if (picture.equals("moving") || picture.equals("pattern")) {
            require(
                    seen.changes >= seen.frames / 4 && seen.longestGap <= LONGEST_GAP,
                    "its picture stands still: %d of %d frames differ from the last, and the longest lasts %.1fs",
                    seen.changes,
                    seen.frames,
                    seen.longestGap);
        }
        require(
                !picture.equals("pattern") || seen.pattern >= LEAST_PATTERN,
                "its picture is not the test pattern: in one frame only %.0f%% of it is",
                100 * seen.pattern);
    }

    private static void sound(DecodedMedia seen, String wanted) {
        require(
                wanted.equals("silent") == seen.level() < SILENT,
                "its sound is at %.0f dB, which is not %s",
                seen.level(),
                wanted);
        require(
                !wanted.endsWith("hz")
                        || Math.abs(seen.pitch() / Integer.parseInt(wanted.replaceAll("\\D", "")) - 1) < 0.1,
                "its sound is at about %.0f Hz, not %s",
                seen.pitch(),
                wanted);
    }
}
