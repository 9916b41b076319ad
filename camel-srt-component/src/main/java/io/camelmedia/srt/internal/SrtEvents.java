package io.camelmedia.srt.internal;

import io.camelmedia.ffmpeg.internal.transport.ConnectionEvents;
import io.camelmedia.ffmpeg.internal.transport.Monitor;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.srt.api.SrtEvent;
import io.camelmedia.srt.api.SrtStatistics;
import io.camelmedia.srt.internal.socket.SrtConnection;
import io.camelmedia.srt.internal.socket.SrtTarget;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reports connections as {@link SrtEvent}s, and with libsrt their statistics in JMX and Micrometer. */
public record SrtEvents(SrtTarget target) implements ConnectionEvents<SrtConnection> {
    private static final Map<String, Function<SrtStatistics, Number>> METERS = Map.of(
            "rtt", SrtStatistics::rttMillis,
            "bandwidth", SrtStatistics::bandwidth,
            "bytes", SrtStatistics::bytes,
            "lost", SrtStatistics::lostPackets,
            "retransmitted", SrtStatistics::retransmittedPackets,
            "dropped", SrtStatistics::droppedPackets,
            "send.buffer", SrtStatistics::sendBufferMillis,
            "receive.buffer", SrtStatistics::receiveBufferMillis);

    private record Bean(SrtConnection connection) implements ConnectionMXBean {
        @Override
        public String getPeer() {
            return connection.peer();
        }

        @Override
        public SrtStatistics getStatistics() {
            return connection.statistics().orElseThrow();
        }
    }

    @Override
    public SrtEvent connected(String name, SrtConnection connection) {
        return event(SrtEvent.Type.CONNECTED, name, connection.peer(), null, null);
    }

    @Override
    public SrtEvent disconnected(String name, SrtConnection connection, String reason) {
        return event(
                SrtEvent.Type.DISCONNECTED,
                name,
                connection.peer(),
                reason,
                connection.statistics().orElse(null));
    }

    @Override
    public SrtEvent refused(String name, String peer, String reason) {
        return event(SrtEvent.Type.REFUSED, name, peer, reason, null);
    }

    private SrtEvent event(
            SrtEvent.Type type, String name, String peer, @Nullable String reason, @Nullable SrtStatistics statistics) {
        return new SrtEvent(type, name, peer, !target.sends(), System.currentTimeMillis(), reason, statistics);
    }

    @Override
    public void expose(SrtConnection connection, Monitor monitor, Map<String, String> labels, Resources until) {
        if (target.libsrt()) {
            Bean bean = new Bean(connection);
            Map<String, Supplier<Number>> gauges = new HashMap<>();
            METERS.forEach(
                    (meter, value) -> gauges.put("camel.media.srt." + meter, () -> value.apply(bean.getStatistics())));
            monitor.expose("SrtConnection", bean, gauges, labels, until);
        }
    }
}
