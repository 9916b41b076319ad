package io.camelmedia.internal.process.transcode;

import io.camelmedia.internal.base.text.Numbers;
import io.camelmedia.internal.base.text.Values;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Translates the options that every codec shares into one encoder's own. */
final class VideoEncoderOptions {
    private static final List<String> PRESETS = List.of(
            "ultrafast", "superfast", "veryfast", "faster", "fast", "medium", "slow", "slower", "veryslow", "placebo");
    private static final String DEFAULT_PRESET = "veryfast";
    private static final List<Integer> VPX_SPEEDS = List.of(8, 6, 5, 4, 3, 2, 1, 1, 0, 0);
    private static final List<Integer> SVT_SPEEDS = List.of(12, 11, 10, 9, 8, 7, 5, 4, 3, 2);
    /** The share of H.264's bits that the newer codecs need. */
    private static final double EFFICIENT = 0.65;

    /** Likewise for those from before it. */
    private static final double WASTEFUL = 2.5;

    private static final Set<String> OLD = Set.of("mpeg1video", "mpeg2video", "wmv2");

    private final Map<String, String> options = new TreeMap<>();
    private final TranscodeSpec.Tuning tuning;
    private final LadderPlanner.Step step;
    private final boolean capped;

    private VideoEncoderOptions(TranscodeSpec.Tuning tuning, LadderPlanner.Step step, boolean capped) {
        this.tuning = tuning;
        this.step = step;
        this.capped = capped;
    }

    /**
     * Returns the options for one rung.
     *
     * @param gop the most frames between the keyframes that will be forced, or 0 to let the encoder place them
     * @param capped whether the bit rate must stay within what a player expects of the rung
     */
    static Map<String, String> of(
            String encoder,
            TranscodeSpec.Tuning tuning,
            LadderPlanner.Step step,
            int gop,
            int threads,
            boolean capped) {
        VideoEncoderOptions built = new VideoEncoderOptions(tuning, step, capped);
        built.set("threads", threads);
        built.set("g", gop > 0 ? gop : null);
        built.set("bf", tuning.bFrames());
        built.set("tune", tuning.tune());
        checkCrf(encoder, tuning.crf());
        switch (encoder) {
            case "libx264" -> built.x264(gop > 0);
            case "libx265" -> built.x265(gop > 0, threads);
            case "libvpx-vp9", "libvpx", "libaom-av1" -> built.vpx(gop, encoder);
            case "libsvtav1" -> built.svt(threads);
            case "libopenh264" -> built.openH264();
            default -> built.other(encoder);
        }
        // A list of parameters adds to ours; any other option replaces it.
        tuning.options()
                .forEach((key, value) -> built.options.merge(
                        key, value, (ours, theirs) -> key.endsWith("-params") ? ours + ":" + theirs : theirs));
        return built.options;
    }

    /** Makes an encoder give each packet as soon as it has the frame, unless the route tunes it otherwise. */
    static void withoutDelay(String encoder, TranscodeSpec.Tuning tuning, Map<String, String> options) {
        if (encoder.startsWith("libx26") && (tuning.bFrames() == null || tuning.bFrames() == 0)) {
            options.putIfAbsent("tune", "zerolatency");
        } else if (encoder.startsWith("libvpx") || encoder.equals("libaom-av1")) {
            options.putIfAbsent("lag-in-frames", "0");
            options.putIfAbsent(encoder.startsWith("libvpx") ? "deadline" : "usage", "realtime");
        }
    }

    /** Returns whether the encoder keeps only to a fixed count of frames, whatever is forced. */
    static boolean needsFixedGop(String encoder) {
        return encoder.equals("libsvtav1");
    }

    private void x264(boolean forced) {
        set("preset", namedPreset());
        // A ladder of the title's own has fewer bits to encode, and spends the time on looking further ahead.
        // That raises the quality of a CRF by about one step.
        boolean thorough = step.perTitle() && tuning.preset() == null && tuning.tune() == null;
        set("rc-lookahead", thorough ? 30 : null);
        set("trellis", thorough ? 1 : null);
        rateControl(thorough ? 24 : 23, 51, 1);
        // One thread is to give the same bytes each time. Without this, they vary from run to run on processors with
        // AVX-512.
        set("x264-params", Objects.equals(tuning.threads(), 1) ? "cpu-independent=1" : null);
        if (forced) {
            set("sc_threshold", 0);
            set("forced-idr", 1);
        }
    }

    private void x265(boolean forced, int threads) {
        set("preset", namedPreset());
        rateControl(26, 51, EFFICIENT);
        set("forced-idr", 1);
        set("x265-params", "log-level=error:info=0:pools=" + threads + (forced ? ":scenecut=0:open-gop=0" : ""));
    }

    private void vpx(int gop, String encoder) {
        set("cpu-used", speed(VPX_SPEEDS));
        set("row-mt", encoder.equals("libvpx") ? null : 1);
        set("keyint_min", gop > 0 ? gop : null);
        if (step.bitRate() == null || tuning.crf() != null) {
            // Here a bit rate beside the CRF is its ceiling.
            set("crf", crf(32, 63));
            set("b", capped || step.bitRate() != null || encoder.equals("libvpx") ? ceiling(EFFICIENT) : 0);
        } else {
            set("b", step.bitRate());
        }
    }

    private void svt(int threads) {
        set("preset", speed(SVT_SPEEDS));
        set("svtav1-params", "lp=" + Math.min(threads, 6));
        if (step.bitRate() == null || tuning.crf() != null) {
            rateControl(34, 63, EFFICIENT);
        } else {
            set("b", step.bitRate());
        }
    }

    private void openH264() {
        if (tuning.crf() != null) {
            throw Values.invalid(
                    "crf",
                    tuning.crf(),
                    "OpenH264 has no CRF; set videoBitrate, or use the FFmpeg natives with the -gpl classifier");
        }
        // It has one speed, so a valid preset is accepted and a route works with either set of natives.
        namedPreset();
        set("b", ceiling(1));
        set("rc_mode", "bitrate");
        set("profile", "high");
    }

    private void other(String encoder) {
        set("preset", tuning.preset());
        set("crf", tuning.crf());
        set("b", tuning.crf() == null ? Long.valueOf(ceiling(OLD.contains(encoder) ? WASTEFUL : 1)) : step.bitRate());
        set("forced-idr", encoder.endsWith("_nvenc") ? 1 : null);
    }

    private void rateControl(int usualCrf, int highestCrf, double efficiency) {
        if (step.bitRate() != null && tuning.crf() == null) {
            set("b", step.bitRate());
            set("maxrate", step.bitRate() * 5 / 4);
            set("bufsize", Math.min(Integer.MAX_VALUE, step.bitRate() * 2));
            return;
        }
        set("crf", crf(usualCrf, highestCrf));
        if (capped || step.bitRate() != null) {
            set("maxrate", ceiling(efficiency));
            set("bufsize", Math.min(Integer.MAX_VALUE, ceiling(efficiency) * 2));
        }
    }

    private long ceiling(double efficiency) {
        return step.bitRate() != null ? step.bitRate() : Math.round(step.ceiling() * efficiency);
    }

    private Number crf(int usual, int highest) {
        return tuning.crf() == null ? usual : Numbers.inRange("crf", tuning.crf(), 0, highest);
    }

    /** Refuses a CRF that FFmpeg would round, or take for none at all. */
    private static void checkCrf(String encoder, @Nullable BigDecimal crf) {
        if (crf != null && crf.scale() > 0 && !encoder.startsWith("libx26")) {
            throw Values.invalid("crf", crf, encoder + " takes only a whole number");
        }
        if (crf != null && OLD.contains(encoder)) {
            throw Values.invalid("crf", crf, encoder + " has no CRF; set videoBitrate, or name another videoCodec");
        }
        if (crf != null && encoder.equals("libsvtav1")) {
            Numbers.inRange("crf", crf, 1, 63);
        }
    }

    private String namedPreset() {
        return Values.oneOf("preset", Objects.requireNonNullElse(tuning.preset(), DEFAULT_PRESET), PRESETS);
    }

    /** Takes a preset's name, or the encoder's own number. */
    private String speed(List<Integer> speeds) {
        String preset = tuning.preset();
        return preset != null && preset.matches("\\d{1,2}")
                ? preset
                : speeds.get(PRESETS.indexOf(namedPreset())).toString();
    }

    private void set(String key, @Nullable Object value) {
        if (value != null) {
            options.put(key, value.toString());
        }
    }
}
