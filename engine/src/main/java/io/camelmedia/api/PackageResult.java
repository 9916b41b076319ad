package io.camelmedia.api;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What {@code ffmpeg:package} published. Paths are relative to the sink.
 *
 * @param name the job's name
 * @param hls the path of the HLS master playlist, or null without HLS
 * @param dash the path of the DASH manifest, or null without DASH
 * @param durationSeconds the playing time
 * @param renditions the video, audio and subtitle renditions
 * @param files how many files the sink acknowledged
 * @param bytes their total size
 * @param damagedPackets how many packets of the input were damaged and concealed
 */
public record PackageResult(
        String name,
        @Nullable String hls,
        @Nullable String dash,
        double durationSeconds,
        List<Rendition> renditions,
        int files,
        long bytes,
        long damagedPackets) {
    public PackageResult {
        renditions = List.copyOf(renditions);
    }
}
