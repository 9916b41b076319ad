package io.camelmedia.internal.av;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A place that FFmpeg connects to, listens on or captures from. The URL may hold secrets.
 *
 * @param format the demuxer or muxer, or null to tell it from the content
 * @param protocols all that FFmpeg may open on the way, separated by commas
 */
public record Address(String url, @Nullable String format, String protocols, Map<String, String> options) {
    Dictionary dictionary() {
        Map<String, String> all = new HashMap<>(options);
        all.put("protocol_whitelist", protocols);
        return new Dictionary(all);
    }

    @Override
    public String toString() {
        return "Address[" + protocols + "]";
    }
}
