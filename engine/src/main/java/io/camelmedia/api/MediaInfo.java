package io.camelmedia.api;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an input holds.
 *
 * @param name the file's base name, or the stream's name
 * @param format FFmpeg's name for the container, such as {@code mov} or {@code mpegts}
 * @param durationSeconds the playing time that the container states, or null if it states none
 * @param sizeBytes the size of the file, or null if the input is no file
 * @param tracks every track, in the container's order
 */
public record MediaInfo(
        String name,
        String format,
        @Nullable Double durationSeconds,
        @Nullable Long sizeBytes,
        List<Track> tracks) {
    public MediaInfo {
        tracks = List.copyOf(tracks);
    }

    /** Returns the tracks of one type, in the order of their ids. */
    public List<Track> tracks(TrackType type) {
        return tracks.stream().filter(track -> track.type() == type).toList();
    }
}
