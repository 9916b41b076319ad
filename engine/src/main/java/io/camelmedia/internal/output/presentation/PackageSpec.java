package io.camelmedia.internal.output.presentation;

import io.camelmedia.internal.output.encryption.Encryption;
import io.camelmedia.internal.stream.OutputNeeds;
import io.camelmedia.internal.stream.SupportedCodecs;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What {@code ffmpeg:package} asks for.
 *
 * @param segmentDuration microseconds
 * @param baseUrl where the sink's root is served, ending in a slash; null makes every link relative
 * @param flat whether to leave out the folder that is named after the job
 */
public record PackageSpec(
        boolean hls,
        boolean dash,
        SegmentFormat segmentFormat,
        long segmentDuration,
        @Nullable String baseUrl,
        boolean flat,
        boolean iFramePlaylists,
        Encryption encryption)
        implements SupportedCodecs {
    @Override
    public OutputNeeds needs() {
        return new OutputNeeds("h264", "aac", "webvtt", true, segmentDuration);
    }

    @Override
    public Optional<String> refusal(String codec) {
        if (encryption instanceof Encryption.Cenc && codec.equals("vp9")) {
            return Optional.of("FFmpeg cannot encrypt VP9 as cenc requires");
        }
        return segmentFormat.codecs.contains(codec)
                ? Optional.empty()
                : Optional.of(segmentFormat + " segments carry only " + String.join(", ", segmentFormat.codecs));
    }
}
