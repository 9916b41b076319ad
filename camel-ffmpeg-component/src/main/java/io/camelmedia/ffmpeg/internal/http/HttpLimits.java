package io.camelmedia.ffmpeg.internal.http;

import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.text.Values;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import java.util.function.Function;

/**
 * What the clients of one server may hold.
 *
 * @param headerTimeout for a request's line and headers, from their first byte or from a new connection
 * @param idleTimeout between requests
 * @param stallTimeout for a body or an answer of which no byte moves
 * @param memory for the requests and unsent answers of all connections together, in bytes
 */
public record HttpLimits(
        int maxConnections, Duration headerTimeout, Duration idleTimeout, Duration stallTimeout, long memory) {
    static final String PREFIX = "camelmedia.http.";

    private static final int USUAL_CONNECTIONS = 10_000;
    private static final long HEAP_FOR_A_CONNECTION = 48 << 10;

    /** Reads them from properties, by their full names. */
    public static HttpLimits of(Function<String, Optional<String>> properties) {
        long heap = Runtime.getRuntime().maxMemory();
        return new HttpLimits(
                properties
                        .apply(PREFIX + "maxConnections")
                        .map(HttpLimits::count)
                        .orElseGet(() -> (int)
                                Math.min(USUAL_CONNECTIONS, Math.min(heap / HEAP_FOR_A_CONNECTION, descriptors() / 2))),
                time(properties, "headerTimeout", "10s"),
                time(properties, "idleTimeout", "30s"),
                time(properties, "stallTimeout", "1m"),
                heap / 6);
    }

    private static int count(String text) {
        if (!text.strip().matches("[1-9]\\d{0,8}")) {
            throw Values.invalid(PREFIX + "maxConnections", text, "write a whole number, 1 or more");
        }
        return Integer.parseInt(text.strip());
    }

    private static Duration time(Function<String, Optional<String>> properties, String name, String usual) {
        String text = properties.apply(PREFIX + name).orElse(usual);
        return Duration.of(Values.duration(PREFIX + name, text, Time.SECOND, Time.NEVER), ChronoUnit.MICROS);
    }

    /** Returns how many files and sockets the process may have open. */
    private static long descriptors() {
        return ModuleLayer.boot().findModule("jdk.management").isPresent()
                        && ManagementFactory.getOperatingSystemMXBean()
                                instanceof com.sun.management.UnixOperatingSystemMXBean unix
                        && unix.getMaxFileDescriptorCount() > 0
                ? unix.getMaxFileDescriptorCount()
                : Long.MAX_VALUE;
    }
}
