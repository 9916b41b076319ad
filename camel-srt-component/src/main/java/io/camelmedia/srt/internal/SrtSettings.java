package io.camelmedia.srt.internal;

import io.camelmedia.ffmpeg.internal.transport.TransportSettings;
import io.camelmedia.internal.stream.server.Admission;
import io.camelmedia.srt.api.SrtAuthorizer;
import io.camelmedia.srt.internal.socket.SocketOptions;
import io.camelmedia.srt.internal.socket.SrtTarget;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What an endpoint's options come to.
 *
 * @param retryFor how long a finite stream waits for a peer
 */
public record SrtSettings(
        SrtTarget target,
        SocketOptions socket,
        Admission admission,
        @Nullable SrtAuthorizer authorizer,
        TransportSettings transport,
        Duration retryFor) {}
