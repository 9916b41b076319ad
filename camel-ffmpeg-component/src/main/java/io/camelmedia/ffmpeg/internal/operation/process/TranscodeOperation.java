package io.camelmedia.ffmpeg.internal.operation.process;

import io.camelmedia.ffmpeg.AudioOptions;
import io.camelmedia.ffmpeg.CommonOptions;
import io.camelmedia.ffmpeg.FfmpegEndpoint;
import io.camelmedia.ffmpeg.VideoOptions;
import io.camelmedia.ffmpeg.internal.Bodies;
import io.camelmedia.ffmpeg.internal.StreamBody;
import io.camelmedia.ffmpeg.internal.Template;
import io.camelmedia.ffmpeg.internal.operation.Operation;
import io.camelmedia.internal.base.text.Numbers;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.process.StreamPlan;
import io.camelmedia.internal.process.transcode.Ladder;
import io.camelmedia.internal.process.transcode.OptionTrial;
import io.camelmedia.internal.process.transcode.TranscodeSpec;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/** {@code ffmpeg:transcode}: says how the stream is to be encoded. */
public final class TranscodeOperation implements Operation {
    private static final List<String> CHANGES_PICTURE = List.of("frameRate", "videoFilter", "frameProcessor");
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

    public TranscodeOperation(FfmpegEndpoint endpoint) {
        bodies = new Bodies(endpoint.jobs());
        CommonOptions common = endpoint.getCommon();
        long start = common.startMicros();
        long end = common.endMicros();
        String ladder = endpoint.getVideo().getLadder();
        Template template = new Template(endpoint.getCamelContext(), Objects.toString(ladder, ""));
        TranscodeSpec usual =
                new TranscodeSpec(video(endpoint, template.dynamic() ? "auto" : ladder), audio(endpoint), start, end);
        OptionTrial.check(usual);
        spec = exchange -> template.dynamic()
                ? new TranscodeSpec(video(endpoint, template.evaluate(exchange)), usual.audio(), start, end)
                : usual;
    }

    private static TranscodeSpec.Video video(FfmpegEndpoint endpoint, @Nullable String rungs) {
        VideoOptions options = endpoint.getVideo();
        String codec = parse(options.getVideoCodec(), Values::plain);
        Ladder ladder = ladder(endpoint, rungs, codec);
        if (ladder.equals(Ladder.COPY_ONLY)) {
            endpoint.refuse(ENCODES_VIDEO, "copied video");
        } else if (ladder.copies()) {
            endpoint.refuse(CHANGES_PICTURE, "a ladder with a copy rung");
            endpoint.refuse(List.of("gop"), "a ladder with a copy rung, whose keyframes the other rungs follow");
        }
        TranscodeSpec.Tuning tuning = new TranscodeSpec.Tuning(
                parse(options.exactCrf(), crf -> Numbers.inRange("crf", crf, 0, 63)),
                parse(options.getPreset(), Values::plain),
                parse(options.getTune(), Values::plain),
                parse(options.getBFrames(), count -> Values.inRange("bFrames", count, 0, 16)),
                parse(options.getThreads(), count -> Values.inRange("threads", count, 1, 128)),
                strings(options.getVideoOptions()));
        return new TranscodeSpec.Video(
                TranscodeSpec.COPY.equals(codec) ? null : codec,
                ladder,
                parse(options.getVideoBitrate(), rate -> Values.bitRate("videoBitrate", rate)),
                parse(options.getPixelFormat(), Values::plain),
                ladder.copies() ? null : parse(options.getFrameRate(), rate -> Values.frameRate("frameRate", rate)),
                parse(options.getGop(), TranscodeSpec.Gop::parse),
                ladder.copies() ? null : options.getVideoFilter(),
                ladder.copies() ? null : options.getFrameProcessor(),
                tuning);
    }

    /** Of {@code ladder}, {@code size} and {@code videoCodec=copy}, the one in the URI overrules the component's. */
    private static Ladder ladder(FfmpegEndpoint endpoint, @Nullable String rungs, @Nullable String codec) {
        VideoOptions options = endpoint.getVideo();
        if (TranscodeSpec.COPY.equals(codec)
                && (endpoint.given("videoCodec") || !(endpoint.given("ladder") || endpoint.given("size")))) {
            endpoint.refuse(List.of("ladder"), "videoCodec=copy");
            return Ladder.COPY_ONLY;
        }
        if (rungs != null && (endpoint.given("ladder") || !endpoint.given("size"))) {
            endpoint.refuse(List.of("size"), "a ladder, whose rungs have their own sizes");
            return Ladder.parse(rungs);
        }
        return options.getSize() == null ? Ladder.SAME_SIZE : Ladder.ofSize(options.getSize());
    }

    private static TranscodeSpec.Audio audio(FfmpegEndpoint endpoint) {
        AudioOptions options = endpoint.getAudio();
        String codec = parse(options.getAudioCodec(), Values::plain);
        if (TranscodeSpec.COPY.equals(codec)) {
            endpoint.refuse(ENCODES_AUDIO, "audioCodec=copy");
        } else if (codec != null && codec.matches("pcm_.*|flac|alac")) {
            endpoint.refuse(List.of("audioBitrate"), "audioCodec=" + codec + ", which has no bit rate to choose");
        }
        return new TranscodeSpec.Audio(
                codec,
                parse(options.getAudioBitrate(), rate -> Values.bitRate("audioBitrate", rate)),
                parse(options.getSampleRate(), rate -> Values.inRange("sampleRate", rate, 8_000, 192_000)),
                parse(options.getChannels(), count -> Values.inRange("channels", count, 1, 8)),
                options.getAudioFilter(),
                strings(options.getAudioOptions()));
    }

    private static <T, R> @Nullable R parse(@Nullable T value, Function<T, R> parser) {
        return value == null ? null : parser.apply(value);
    }

    private static Map<String, String> strings(@Nullable Map<String, Object> options) {
        Map<String, String> strings = new TreeMap<>();
        if (options != null) {
            options.forEach((key, value) -> strings.put(key, String.valueOf(value)));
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
