package io.camelmedia.srt.internal;

import io.camelmedia.ffmpeg.internal.Events;
import io.camelmedia.ffmpeg.internal.SourceHealth;
import io.camelmedia.ffmpeg.internal.Warnings;
import io.camelmedia.ffmpeg.internal.monitor.Beans;
import io.camelmedia.ffmpeg.internal.monitor.SourceMeters;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.stream.relay.ReconnectingSender;
import io.camelmedia.srt.api.SrtEvent;
import io.camelmedia.srt.api.SrtStatistics;
import io.camelmedia.srt.internal.socket.SrtConnection;
import io.camelmedia.srt.internal.socket.SrtTarget;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.camel.CamelContext;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes the connections of one consumer or producer known: in the log, to the {@code events} endpoint, in JMX and in Micrometer. */
final class Connections implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Connections.class);
    private static final AtomicLong IDS = new AtomicLong();
    private static final Map<String, Function<SrtStatistics, Number>> METERS = Map.of(
            "rtt",
            SrtStatistics::rttMillis,
            "bandwidth",
            SrtStatistics::bandwidth,
            "bytes",
            SrtStatistics::bytes,
            "lost",
            SrtStatistics::lostPackets,
            "retransmitted",
            SrtStatistics::retransmittedPackets,
            "dropped",
            SrtStatistics::droppedPackets,
            "send.buffer",
            SrtStatistics::sendBufferMillis,
            "receive.buffer",
            SrtStatistics::receiveBufferMillis);

    private final CamelContext context;
    private final SrtTarget target;
    private final Warnings warnings;
    private final Events events;
    private final Set<Connection> open = ConcurrentHashMap.newKeySet();

    /** A link that is known until it is hung up, which any thread may do. */
    final class Connection implements ReconnectingSender.Line {
        private final SrtConnection link;
        private final String name;
        private final Resources shown = new Resources();

        private Connection(SrtConnection link, String name) {
            this.link = link;
            this.name = name;
        }

        SrtConnection link() {
            return link;
        }

        @Override
        public boolean send(byte[] packets, int offset, int length) throws IOException {
            return link.send(packets, offset, length);
        }

        @Override
        public boolean alive() {
            return link.alive();
        }

        @Override
        public void drain(BooleanSupplier interrupted) {
            link.drain(interrupted);
        }

        @Override
        public void hangUp(String why) {
            if (open.remove(this)) {
                shown.close();
                link.close();
                announce(
                        SrtEvent.Type.DISCONNECTED,
                        name,
                        link.peer(),
                        why,
                        link.statistics().orElse(null));
            }
        }
    }

    private record Bean(SrtConnection link) implements ConnectionMXBean {
        @Override
        public String getPeer() {
            return link.peer();
        }

        @Override
        public SrtStatistics getStatistics() {
            return link.statistics().orElseThrow();
        }
    }

    Connections(CamelContext context, SrtSettings settings) {
        this.context = context;
        target = settings.target();
        warnings = new Warnings(target.toString());
        events = new Events(context, settings.events(), warnings);
    }

    /** Takes over a link. */
    Connection opened(SrtConnection link, String name) {
        Connection connection = new Connection(link, name);
        if (target.libsrt()) {
            Map<String, String> labels = Map.of(
                    "context",
                    context.getName(),
                    "endpoint",
                    target.toString(),
                    "stream",
                    name,
                    "connection",
                    Long.toString(IDS.incrementAndGet()));
            Bean bean = new Bean(link);
            Beans.register(bean, "SrtConnection", labels, connection.shown);
            Map<String, Supplier<Number>> gauges = new HashMap<>();
            METERS.forEach((meter, figure) ->
                    gauges.put("camel.media.srt." + meter, () -> figure.apply(bean.getStatistics())));
            SourceHealth.meterRegistries(context)
                    .ifPresent(found -> SourceMeters.gauges(found, gauges, labels, connection.shown));
        }
        open.add(connection);
        announce(SrtEvent.Type.CONNECTED, name, link.peer(), null, null);
        return connection;
    }

    /** Tells of a refusal, without what follows the name in a stream id of a form that we do not know, such as a token. */
    void refused(String offered, String peer, String why) {
        String name = offered.split("[?:,;&=#]", 2)[0];
        warn(peer + " was refused" + (name.isEmpty() ? "" : " for " + Values.printable(name)) + ": " + why);
        announce(SrtEvent.Type.REFUSED, name, peer, why, null);
    }

    /** Returns the statistics by stream and peer. */
    Map<String, SrtStatistics> statistics() {
        Map<String, SrtStatistics> all = new TreeMap<>();
        open.forEach(connection -> connection
                .link
                .statistics()
                .ifPresent(figures -> all.put(connection.name + " " + connection.link.peer(), figures)));
        return all;
    }

    void warn(String what) {
        warnings.accept(what);
    }

    private void announce(
            SrtEvent.Type type, String name, String peer, @Nullable String reason, @Nullable SrtStatistics figures) {
        SrtEvent event = new SrtEvent(type, name, peer, !target.sends(), System.currentTimeMillis(), reason, figures);
        LOG.debug("{}: {}", target, event);
        events.send(name, event);
    }

    void hangUpAll() {
        open.forEach(connection -> connection.hangUp("its route has stopped"));
    }

    @Override
    public void close() {
        hangUpAll();
        events.close();
    }
}
