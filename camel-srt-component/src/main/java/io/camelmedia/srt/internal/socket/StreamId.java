package io.camelmedia.srt.internal.socket;

import io.camelmedia.internal.base.text.Names;
import io.camelmedia.internal.base.text.Values;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A stream id taken apart: SRT's access control ({@code #!::r=live/cam1,m=publish,u=name}), MediaMTX's form
 * ({@code publish:live/cam1:user:password}), or a plain name.
 *
 * @param parts by the keys of the first form
 */
public record StreamId(Map<String, String> parts) {
    private static final String KEYED = "#!::";
    private static final List<String> FIELD_KEYS = List.of("m", "r", "u", "s");

    public static StreamId parse(String text) {
        Map<String, String> parts = new HashMap<>();
        // FFmpeg before 5.1 sends the text of its URL as it stands.
        String id = text.startsWith("%23!::") ? "#" + text.substring(3) : text;
        if (id.startsWith(KEYED)) {
            for (String pair : id.substring(KEYED.length()).split(",", -1)) {
                String[] sides = pair.split("=", 2);
                if (sides.length == 2) {
                    parts.putIfAbsent(sides[0].strip(), sides[1].strip());
                }
            }
        } else if (id.startsWith("publish:") || id.startsWith("read:")) {
            String[] fields = id.replaceFirst("^read:", "request:").split(":", FIELD_KEYS.size());
            IntStream.range(0, fields.length).forEach(i -> parts.put(FIELD_KEYS.get(i), fields[i]));
        } else if (!id.isEmpty()) {
            parts.put("r", id);
        }
        return new StreamId(Map.copyOf(parts));
    }

    /** Returns the resource, or an empty text if there is none. */
    public String name() {
        return parts.getOrDefault("r", "");
    }

    /** Returns why the name cannot be that of a stream, if it cannot. */
    public Optional<String> fault() {
        if (name().startsWith("#!")) {
            return Optional.of("its form is not one that is known");
        }
        return name().isEmpty() ? Optional.empty() : Names.fault(name());
    }

    /** Returns whether a peer with this id could be a publisher, or else a reader. */
    public boolean allows(boolean publishing) {
        return !parts.containsKey("m") || parts.get("m").equals(publishing ? "publish" : "request");
    }

    @Override
    public String toString() {
        return "StreamId[" + Values.printable(name()) + "]";
    }
}
