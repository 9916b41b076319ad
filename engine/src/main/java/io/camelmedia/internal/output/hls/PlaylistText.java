package io.camelmedia.internal.output.hls;

import io.camelmedia.internal.output.presentation.Presentation;
import io.camelmedia.internal.output.presentation.SegmentFormat;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** The syntax of a playlist (RFC 8216, 4.1 and 4.2): a line is a tag or a URI, and attributes go to the last tag. */
final class PlaylistText {
    private final StringBuilder text = new StringBuilder("#EXTM3U");
    private char separator;

    /** Begins a playlist with the version that all of the presentation's playlists state. */
    PlaylistText(Presentation presentation) {
        boolean byteRanges = presentation.newest().tracks().all().stream()
                .anyMatch(track -> !track.keyframes().isEmpty());
        tag("EXT-X-VERSION", presentation.format() == SegmentFormat.CMAF ? 6 : byteRanges ? 4 : 3);
    }

    PlaylistText tag(String name) {
        text.append("\n#").append(name);
        separator = ':';
        return this;
    }

    void tag(String name, Object value) {
        tag(name).text.append(':').append(value);
    }

    /** Adds a number or an enumerated string, unless it is null. */
    PlaylistText plain(String name, @Nullable Object value) {
        if (value != null) {
            text.append(separator).append(name).append('=').append(value);
            separator = ',';
        }
        return this;
    }

    /** Adds a quoted string, unless it is null. */
    PlaylistText quoted(String name, @Nullable String value) {
        return plain(name, value == null ? null : '"' + escape(value) + '"');
    }

    void uri(String uri) {
        text.append('\n').append(escape(uri));
    }

    /** Playlists have no escapes of their own, so what would end a string or a line is written as in a URI. */
    private static String escape(String value) {
        return value.replace("\"", "%22").replace("\r", "%0D").replace("\n", "%0A");
    }

    /** Returns a duration in seconds, never 0 and never with an exponent. */
    static String seconds(long micros) {
        BigDecimal seconds = BigDecimal.valueOf(Math.max(1, micros), 6).stripTrailingZeros();
        return seconds.setScale(Math.max(1, seconds.scale())).toPlainString();
    }

    String end() {
        return text.append('\n').toString();
    }
}
