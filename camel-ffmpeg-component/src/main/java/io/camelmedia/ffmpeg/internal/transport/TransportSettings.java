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
        String stream = streamName();
        Names.fault(stream).ifPresent(fault -> {
            throw Values.invalid("name", stream, fault);
        });
        return this;
    }

    /** Returns these settings with the name that the protocol suggests, if it has one and the route gives none. */
    public TransportSettings orNamed(String suggested) {
        return name != null || suggested.isEmpty()
                ? this
                : new TransportSettings(label, suggested, events, timeout, grace, maxLag);
    }

    /** Returns the name of a consumer's stream. */
    public String streamName() {
        return Objects.requireNonNullElse(name, "live");
    }

    Ingest.Settings toIngest(Limits limits, boolean patient) {
        return new Ingest.Settings(limits, timeout, grace, maxLag, patient);
    }
}
