package io.camelmedia.srt.internal.socket;

import io.camelmedia.internal.stream.transport.MpegTsConnection;
import io.camelmedia.srt.api.SrtStatistics;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** One SRT connection. One thread receives or sends on it, and any may ask about it. */
public interface SrtConnection extends MpegTsConnection {
    /** Returns the stream id that the caller sent, or an empty text. */
    String streamId();

    @Override
    Optional<SrtStatistics> statistics();

    @Override
    default long delayMillis() {
        return statistics()
                .map(now -> now.latencyMillis() + Math.round(2 * now.rttMillis()))
                .orElse(0L);
    }

    @Override
    default Map<String, Object> headers() {
        Map<String, String> parts = StreamId.parse(streamId()).parts();
        Map<String, Object> headers = new HashMap<>(Map.of(
                Headers.STREAM_ID, streamId(),
                Headers.PEER, peer(),
                Headers.RESOURCE, parts.getOrDefault("r", ""),
                Headers.USER, parts.getOrDefault("u", ""),
                Headers.MODE, parts.getOrDefault("m", ""),
                Headers.PARTS, parts));
        headers.values().removeIf(""::equals);
        return headers;
    }
}
