package io.camelmedia.internal.output.push;

import io.camelmedia.internal.output.file.ContainerCodecs;
import io.camelmedia.internal.stream.OutputNeeds;
import io.camelmedia.internal.stream.SupportedCodecs;
import java.util.Optional;
import java.util.Set;

/** What a protocol's container carries, and what servers can be expected to take in it. */
public record PushFormat(String container) implements SupportedCodecs {
    private static final Set<String> FLV = Set.of("h264", "aac", "mp3");
    /** Enhanced RTMP, which few servers take. */
    private static final Set<String> NEWER_FLV = Set.of("hevc", "av1", "vp9", "opus");

    private static final Set<String> RTSP =
            Set.of("h264", "hevc", "vp8", "mpeg4", "mpeg2video", "aac", "opus", "mp3", "mp2", "pcm_alaw", "pcm_mulaw");

    boolean flv() {
        return container.equals("flv");
    }

    boolean rtsp() {
        return container.equals("rtsp");
    }

    @Override
    public OutputNeeds needs() {
        return new OutputNeeds("h264", "aac", null, true, 0, true, false, false);
    }

    @Override
    public boolean converts(String codec) {
        return !(flv() ? FLV : rtsp() ? RTSP : ContainerCodecs.IN_TRANSPORT_STREAM).contains(codec);
    }

    @Override
    public Optional<String> refusal(String codec) {
        return !converts(codec) || (flv() && NEWER_FLV.contains(codec))
                ? Optional.empty()
                : Optional.of(container + " cannot carry that");
    }
}
