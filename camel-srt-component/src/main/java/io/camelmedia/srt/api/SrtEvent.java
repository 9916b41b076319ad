package io.camelmedia.srt.api;

import org.jspecify.annotations.Nullable;

/**
 * The body that the {@code events} endpoint gets.
 *
 * @param name the stream, or empty if the peer named none that is valid, or was refused before its name was approved
 * @param peer its address and port, or empty where only libsrt could tell
 * @param incoming whether the media comes from the peer
 * @param time milliseconds since 1970
 * @param reason why it was disconnected or refused
 * @param statistics the last ones of a connection that has ended, if libsrt is in use
 */
public record SrtEvent(
        Type type,
        String name,
        String peer,
        boolean incoming,
        long time,
        @Nullable String reason,
        @Nullable SrtStatistics statistics) {
    /** What happened. */
    public enum Type {
        CONNECTED,
        DISCONNECTED,
        REFUSED
    }
}
