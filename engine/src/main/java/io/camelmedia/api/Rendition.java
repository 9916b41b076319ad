package io.camelmedia.api;

import org.jspecify.annotations.Nullable;

/**
 * One published track.
 *
 * @param id its folder's name, such as {@code video-720p}
 * @param type what it carries
 * @param codecs its RFC 6381 codec string, such as {@code avc1.64001f}
 * @param copied whether the input's packets were passed through with no encoding
 * @param width display width in pixels, for video
 * @param height display height in pixels, for video
 * @param channels the number of channels, for audio
 * @param language its BCP 47 language, if known
 * @param peakBitRate the peak segment bit rate of RFC 8216, in bits per second
 * @param averageBitRate the average segment bit rate, in bits per second
 * @param segments the number of segments
 */
public record Rendition(
        String id,
        TrackType type,
        String codecs,
        boolean copied,
        @Nullable Integer width,
        @Nullable Integer height,
        @Nullable Integer channels,
        @Nullable String language,
        long peakBitRate,
        long averageBitRate,
        int segments) {}
