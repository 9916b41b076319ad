package io.camelmedia.internal.source.fetch;

import io.camelmedia.api.MediaException;
import io.camelmedia.internal.base.text.Causes;
import io.camelmedia.internal.base.text.Values;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Where a {@code url}, its redirects and its manifests may lead.
 *
 * @param folder the folder that holds every local file that may be opened, or null for none
 */
public record AccessPolicy(Set<String> protocols, @Nullable Path folder) {
    public static final List<String> PROTOCOLS = List.of("file", "http", "https");

    public void checkProtocol(String scheme) {
        String protocol = Values.plain(scheme);
        if (!protocols.contains(protocol)) {
            String advice = PROTOCOLS.contains(protocol) || protocol.matches("rt[ms]ps?|udp|rtp")
                    ? "; change " + (protocol.equals("file") ? "allowedFolder" : "allowedProtocols") + " to allow it"
                    : "";
            throw new MediaException("This route's url may not open " + Values.printable(protocol)
                    + ": locations, only " + String.join(" and ", new TreeSet<>(protocols)) + advice);
        }
    }

    /** Returns the path with its links followed, or throws if that is not inside the folder. */
    public Path confine(Path path) {
        checkProtocol("file");
        try {
            Path root = real(Objects.requireNonNull(folder));
            Path real = real(path);
            if (!real.startsWith(root) || real.equals(root)) {
                throw new MediaException("'" + Values.printable(path.toString()) + "' is not a file in " + folder
                        + ", the only folder that this route's url may reach");
            }
            return real;
        } catch (IOException e) {
            throw new MediaException(
                    "'" + Values.printable(path.toString()) + "' is no usable path: "
                            + Values.printable(Causes.describe(e)),
                    e);
        }
    }

    /** Follows the links in as much of a path as exists. */
    private static Path real(Path path) throws IOException {
        Path whole = path.toAbsolutePath().normalize();
        Path existing = whole;
        while (existing.getParent() != null && !Files.exists(existing, LinkOption.NOFOLLOW_LINKS)) {
            existing = existing.getParent();
        }
        return existing.toRealPath().resolve(existing.relativize(whole));
    }
}
