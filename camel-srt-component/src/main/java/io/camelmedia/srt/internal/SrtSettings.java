package io.camelmedia.srt.internal;

import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.source.live.Ingest;
import io.camelmedia.srt.internal.socket.SocketOptions;
import io.camelmedia.srt.internal.socket.SrtTarget;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What an endpoint's options come to. Times are microseconds.
 *
 * @param name the option of that name, which may hold expressions
 * @param patience how long a finite stream waits for a peer
 */
public record SrtSettings(
        SrtTarget target,
        SocketOptions socket,
        Admission admission,
        @Nullable String name,
        @Nullable String events,
        long timeout,
        long grace,
        long maxLag,
        Duration patience) {
    static final String USUAL_NAME = "live";

    Ingest.Settings ingest(Limits limits, boolean patient) {
        return new Ingest.Settings(limits, timeout, grace, maxLag, patient);
    }
}
