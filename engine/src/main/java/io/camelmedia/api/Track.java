package io.camelmedia.api;

import org.jspecify.annotations.Nullable;

/**
 * One track of an input.
 *
 * @param id what {@code ffmpeg:select} calls it: {@code v:0}, {@code a:1}, {@code s:0}
 * @param type what it carries
 * @param codec FFmpeg's name for the codec, such as {@code h264}
 * @param profile the codec's profile, such as {@code High}, if known
 * @param language the language as the file gives it, such as {@code eng}, if any
 * @param title the track's title, if any
 * @param preferred whether the file marks it as a default track
 * @param bitRate bits per second, if the file states it
 * @param video the format, for a video track
 * @param audio the format, for an audio track
 */
public record Track(
        String id,
        TrackType type,
        String codec,
        @Nullable String profile,
        @Nullable String language,
        @Nullable String title,
        boolean preferred,
        @Nullable Long bitRate,
        @Nullable Video video,
        @Nullable Audio audio) {

    /**
     * The format of a video track.
     *
     * @param width stored width in pixels
     * @param height stored height in pixels
     * @param displayWidth width once the frame is upright and its pixels square
     * @param displayHeight height once the frame is upright and its pixels square
     * @param rotation clockwise degrees that make it upright: 0, 90, 180 or 270
     * @param mirrored whether it is also flipped for display
     * @param frameRate frames per second, measured on the first frames
     * @param pixelFormat FFmpeg's name for the pixel format
     * @param interlaced whether the file says that it is interlaced
     * @param hdr whether it has the PQ or HLG transfer function
     */
    public record Video(
            int width,
            int height,
            int displayWidth,
            int displayHeight,
            int rotation,
            boolean mirrored,
            double frameRate,
            String pixelFormat,
            boolean interlaced,
            boolean hdr) {}

    /**
     * The format of an audio track.
     *
     * @param sampleRate samples per second
     * @param channels the number of channels
     * @param layout FFmpeg's name for the channel layout, such as {@code 5.1}
     */
    public record Audio(int sampleRate, int channels, String layout) {}
}
