package io.camelmedia.ndi.internal.runtime;

import com.sun.jna.Platform;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Where sources are looked for.
 *
 * @param groups separated by commas, or null for the runtime's own setting
 * @param extraIps machines to ask directly, likewise
 */
public record Search(@Nullable String groups, @Nullable String extraIps) {
    /** Returns why only the machines in extraIps can be found, if that is so. */
    public Optional<String> limitation() {
        return Platform.isLinux() && extraIps == null && !Files.exists(Path.of("/run/avahi-daemon/socket"))
                ? Optional.of(
                        "no Avahi daemon is running, and NDI needs it to find sources on Linux; start avahi-daemon, or list the senders' machines in extraIps")
                : Optional.empty();
    }
}
