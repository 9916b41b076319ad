package io.camelmedia.api;

import java.util.List;

/**
 * A handle on timed tracks, and the body of an exchange between media steps. It describes work and holds no packets:
 * a terminal such as {@code ffmpeg:package} pulls the media through it.
 *
 * <p>A stream is immutable and safe to share between threads. Its input stays open until the last exchange that
 * carries it is done. Streams come from the components and their type converters; do not implement this interface.
 */
public interface MediaStream {
    /** Returns the file's base name, or the stream's name. */
    String name();

    /** Returns what the input holds, before any {@code select} or {@code transcode}. */
    MediaInfo info();

    /** Returns the input's tracks that a terminal will read. */
    List<Track> tracks();

    /** Returns whether it is live. A live stream cannot be read from its start: a terminal joins it at its last keyframe. */
    boolean live();
}
