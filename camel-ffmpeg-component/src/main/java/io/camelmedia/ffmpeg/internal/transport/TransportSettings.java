package io.camelmedia.ffmpeg.internal.transport;

import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.text.Names;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.source.live.Ingest;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What the options that all transports share come to. Times are microseconds.
 *
 * @param label what logs and errors call the endpoint
 * @param name the option of that name, which on a producer may hold expressions
 * @param events the URI of the endpoint that gets events
 */
public record TransportSettings(
        String label, @Nullable String name, @Nullable String events, long timeout, long grace, long maxLag) {
    /** Returns these settings, unless the name cannot be that of a consumer's stream. */
    public TransportSettings forConsumer() {
        String stream = streamName("");
        Names.fault(stream).ifPresent(fault -> {
            throw Values.invalid("name", stream, fault);
        });
        return this;
    }

    /** Returns the name of a consumer's stream. Without the option it is what the protocol suggests, unless that is empty. */
    String streamName(String suggested) {
        return Objects.requireNonNullElse(name, suggested.isEmpty() ? "live" : suggested);
    }

    Ingest.Settings toIngest(Limits limits, boolean patient) {
        return new Ingest.Settings(limits, timeout, grace, maxLag, patient);
    }
}
