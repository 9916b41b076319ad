package io.camelmedia.api;

/**
 * What {@code ffmpeg:write} wrote.
 *
 * @param name the stream's name
 * @param url where the output is
 * @param durationSeconds the playing time
 * @param bytes the output's size
 * @param damagedPackets how many packets of the input were damaged and concealed
 */
public record WriteResult(String name, String url, double durationSeconds, long bytes, long damagedPackets) {}
