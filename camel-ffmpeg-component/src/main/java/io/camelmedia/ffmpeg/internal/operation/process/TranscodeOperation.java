package io.camelmedia.ffmpeg.internal.operation.process;

import io.camelmedia.api.FrameProcessor;
import io.camelmedia.ffmpeg.internal.Bodies;
import io.camelmedia.ffmpeg.internal.StreamBody;
import io.camelmedia.ffmpeg.internal.Template;
import io.camelmedia.ffmpeg.internal.operation.Operation;
import io.camelmedia.ffmpeg.internal.operation.OperationContext;
import io.camelmedia.ffmpeg.internal.operation.OperationType;
import io.camelmedia.ffmpeg.internal.operation.OptionSet;
import io.camelmedia.ffmpeg.internal.operation.Options;
import io.camelmedia.internal.base.text.Numbers;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.process.StreamPlan;
import io.camelmedia.internal.process.transcode.Ladder;
import io.camelmedia.internal.process.transcode.OptionTrial;
import io.camelmedia.internal.process.transcode.TranscodeSpec;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/** {@code ffmpeg:transcode}: says how the stream is to be encoded. */
public final class TranscodeOperation implements Operation {
    private static final OptionSet OPTIONS = OptionSet.of(
                    "ladder", "videoCodec", "crf", "preset", "tune", "gop", "bFrames")
            .with("videoFilter", "frameProcessor", "videoOptions")
            .with("audioCodec", "audioBitrate", "sampleRate", "channels", "audioFilter", "audioOptions")
            .shared(
                    "size",
                    "The size of a single rendition: a box to fit in, such as 1280x720, or a short side, such as 720p. Nothing is upscaled.")
            .shared(
                    "videoBitrate",
                    "The average bit rate, such as 2500k. In a ladder it is that of the top rung, and beside crf it is a ceiling. By default the quality is constant instead.")
            .shared(
                    "pixelFormat",
                    "The pixel format to encode. By default it is yuv420p, to which HDR is tone-mapped; yuv420p10le keeps HDR.")
            .shared(
                    "frameRate",
                    "The frames per second, such as 25 or 29.97. By default it is the source's rate made constant, and at most 60 when packaged.")
            .shared(
                    "threads",
                    "The threads for the video decoder and for each encoder. By default the cores are shared out by the sizes of the rungs.")
            .shared(
                    "start",
                    "Where in the media to start, such as 90s or 1:30. Copied video starts at the keyframe before it. A live stream takes none.")
            .shared(
                    "end",
                    "Where in the media to end. By default the output runs to the end of the input. A live stream stops after this length.");
    public static final OperationType TYPE = new OperationType("transcode", OPTIONS, TranscodeOperation::new);

    private static final List<String> CHANGES_FRAMES = List.of("frameRate", "videoFilter", "frameProcessor");
    private static final List<String> ENCODES_VIDEO = List.of(
            "size",
            "videoBitrate",
            "crf",
            "preset",
            "tune",
            "pixelFormat",
            "frameRate",
            "gop",
            "bFrames",
            "videoFilter",
            "frameProcessor",
            "videoOptions");
    private static final List<String> ENCODES_AUDIO =
            List.of("audioBitrate", "sampleRate", "channels", "audioFilter", "audioOptions");

    private final Bodies bodies;
    private final Function<Exchange, TranscodeSpec> spec;

    TranscodeOperation(OperationContext context) {
        Options options = context.options();
        bodies = new Bodies(context.jobs());
        MediaRange range = MediaRange.of(options);
        Template ladder = context.template("ladder");
        TranscodeSpec usual = new TranscodeSpec(
                video(options, ladder.dynamic() ? "auto" : options.optional("ladder")),
                audio(options),
                range.start(),
                range.end());
        OptionTrial.check(usual);
        spec = exchange -> ladder.dynamic()
                ? new TranscodeSpec(
                        video(options, ladder.evaluate(exchange)), usual.audio(), range.start(), range.end())
                : usual;
    }

    private static TranscodeSpec.Video video(Options options, @Nullable String rungs) {
        String codec = word(options, "videoCodec");
        Ladder ladder = ladder(options, rungs, codec);
        if (ladder.equals(Ladder.COPY_ONLY)) {
            options.refuse(ENCODES_VIDEO, "copied video");
        } else if (ladder.copies()) {
            options.refuse(CHANGES_FRAMES, "a ladder with a copy rung");
            options.refuse(List.of("gop"), "a ladder with a copy rung, whose keyframes the other rungs follow");
        }
        BigDecimal crf = options.get("crf", BigDecimal.class);
        TranscodeSpec.Tuning tuning = new TranscodeSpec.Tuning(
                crf == null ? null : Numbers.inRange("crf", crf, 0, 63),
                word(options, "preset"),
                word(options, "tune"),
                options.optionalNumber("bFrames", 0, 16),
                options.optionalNumber("threads", 1, 128),
                strings(options.get("videoOptions", Map.class)));
        return new TranscodeSpec.Video(
                TranscodeSpec.COPY.equals(codec) ? null : codec,
                ladder,
                options.parse("videoBitrate", Values::bitRate),
                word(options, "pixelFormat"),
                ladder.copies() ? null : options.parse("frameRate", Values::frameRate),
                options.parse("gop", (any, text) -> TranscodeSpec.Gop.parse(text)),
                ladder.copies() ? null : options.optional("videoFilter"),
                ladder.copies() ? null : options.get("frameProcessor", FrameProcessor.class),
                tuning);
    }

    /** Of {@code ladder}, {@code size} and {@code videoCodec=copy}, the one in the URI overrules the component's. */
    private static Ladder ladder(Options options, @Nullable String rungs, @Nullable String codec) {
        if (TranscodeSpec.COPY.equals(codec)
                && (options.given("videoCodec") || !(options.given("ladder") || options.given("size")))) {
            options.refuse(List.of("ladder"), "videoCodec=copy");
            return Ladder.COPY_ONLY;
        }
        if (rungs != null && (options.given("ladder") || !options.given("size"))) {
            options.refuse(List.of("size"), "a ladder, whose rungs have their own sizes");
            return Ladder.parse(rungs);
        }
        String size = options.optional("size");
        return size == null ? Ladder.SAME_SIZE : Ladder.ofSize(size);
    }

    private static TranscodeSpec.Audio audio(Options options) {
        String codec = word(options, "audioCodec");
        if (TranscodeSpec.COPY.equals(codec)) {
            options.refuse(ENCODES_AUDIO, "audioCodec=copy");
        } else if (codec != null && codec.matches("pcm_.*|flac|alac")) {
            options.refuse(List.of("audioBitrate"), "audioCodec=" + codec + ", which has no bit rate to choose");
        }
        return new TranscodeSpec.Audio(
                codec,
                options.parse("audioBitrate", Values::bitRate),
                options.optionalNumber("sampleRate", 8_000, 192_000),
                options.optionalNumber("channels", 1, 8),
                options.optional("audioFilter"),
                strings(options.get("audioOptions", Map.class)));
    }

    private static @Nullable String word(Options options, String name) {
        return options.parse(name, (any, text) -> Values.plain(text));
    }

    private static Map<String, String> strings(@Nullable Map<?, ?> options) {
        Map<String, String> strings = new TreeMap<>();
        if (options != null) {
            options.forEach((key, value) -> strings.put(key.toString(), String.valueOf(value)));
        }
        return strings;
    }

    @Override
    public void process(Exchange exchange) {
        StreamPlan plan = bodies.streamOf(exchange).transcode(spec.apply(exchange));
        plan.input().staged("ffmpeg:transcode");
        exchange.getMessage().setBody(new StreamBody(plan));
    }
}
