package io.camelmedia.ffmpeg;

import io.camelmedia.internal.base.text.Numbers;
import java.util.Map;
import java.util.function.BiConsumer;

/** The integer options whose text may be more than an integer. Each is set on the component or on an endpoint. */
final class Notations {
    static final Map<String, BiConsumer<Object, String>> SETTERS = Map.of(
            "crf", (target, text) -> video(target).exactCrf(Numbers.decimal("crf", text)),
            "samplerate", (target, text) -> audio(target).setSampleRate(Numbers.sampleRate("sampleRate", text)),
            "channels", (target, text) -> audio(target).setChannels(Numbers.channels("channels", text)));

    private Notations() {}

    private static VideoOptions video(Object target) {
        return target instanceof FfmpegEndpoint endpoint ? endpoint.getVideo() : ((FfmpegComponent) target).getVideo();
    }

    private static AudioOptions audio(Object target) {
        return target instanceof FfmpegEndpoint endpoint ? endpoint.getAudio() : ((FfmpegComponent) target).getAudio();
    }
}
