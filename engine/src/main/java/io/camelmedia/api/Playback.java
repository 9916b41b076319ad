package io.camelmedia.api;

import java.time.Instant;

/**
 * The controls of one viewer's playback of a recording. Any thread may use them. Once it is closed, all but {@link #status}
 * and {@link #close} throw an {@link IllegalStateException}. Do not implement this interface.
 */
public interface Playback extends AutoCloseable {
    Status status();

    /** A playback that stays paused for its {@code idleTimeout}, with no other command, is closed. */
    void pause();

    void resume();

    /** Goes on from the keyframe at or before a time, which may be before where it began. */
    void seek(Instant time);

    /** Sets the speed, from 0.25 to 8. Audio is silent at any but 1. */
    void speed(double factor);

    /** Ends its stream. */
    @Override
    void close();

    /**
     * How a playback stands.
     *
     * @param position when what it has just sent was recorded, in ISO 8601
     */
    record Status(String id, String name, String position, double speed, boolean paused, boolean closed) {}
}
