package io.camelmedia.internal.base.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.camelmedia.api.MediaException;
import java.net.URLEncoder;
import java.util.Optional;

/** Checks a job's name, which becomes a folder of the sink and may come from anyone. */
public final class Names {
    private static final int LONGEST_PART_BYTES = 255;
    private static final int LONGEST_BYTES = 800;

    private Names() {}

    /** Returns why a name cannot be used, or nothing if it can. Slashes make subfolders. */
    public static Optional<String> fault(String name) {
        if (name.isBlank()) {
            return Optional.of("it is empty");
        }
        if (name.chars().anyMatch(c -> c == '\\' || Character.isISOControl(c))) {
            return Optional.of("it has a backslash or a control character");
        }
        for (String part : name.split("/", -1)) {
            // Windows drops the dots and spaces at the end of a folder's name.
            if (part.matches("[. ]*")) {
                return Optional.of("it must name a folder inside the sink, with no '..', '.' or empty part");
            }
            if (part.getBytes(UTF_8).length > LONGEST_PART_BYTES) {
                return Optional.of("it is too long");
            }
        }
        return name.getBytes(UTF_8).length > LONGEST_BYTES ? Optional.of("it is too long") : Optional.empty();
    }

    /** Throws unless a name can be used for an input. */
    public static void require(String name, String label) {
        fault(name).ifPresent(fault -> {
            throw new MediaException("'" + Values.printable(name) + "' cannot be the name for " + label + ": " + fault);
        });
    }

    /** Returns a path as it is written in a URL. */
    public static String encode(String path) {
        return URLEncoder.encode(path, UTF_8)
                .replace("+", "%20")
                .replace("%2F", "/")
                .replace("*", "%2A");
    }
}
