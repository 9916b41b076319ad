package io.camelmedia.srt.internal;

import io.camelmedia.api.MediaException;
import io.camelmedia.ffmpeg.internal.StreamBody;
import io.camelmedia.internal.av.AvException;
import io.camelmedia.internal.av.LiveDemuxer;
import io.camelmedia.internal.av.PacketReader;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.process.StreamPlan;
import io.camelmedia.internal.stream.Input;
import io.camelmedia.internal.stream.fanout.Connector;
import io.camelmedia.internal.stream.relay.TransportFeed;
import io.camelmedia.internal.stream.relay.TransportTee;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import org.apache.camel.Exchange;

/** The connections that bring one stream, one after another. */
abstract class Reception implements Connector {
    private final TransportFeed transport = new TransportFeed();
    private final Limits limits;

    private final long timeout;

    Reception(Limits limits, long timeout) {
        this.limits = limits;
        this.timeout = timeout;
    }

    /** Waits for the next connection, until the condition holds. */
    abstract Connections.Connection next(Job job, BooleanSupplier interrupted) throws IOException;

    @Override
    public PacketReader connect(Job job, BooleanSupplier giveUp) throws IOException {
        // A listener waits for a peer as long as it takes, but not for the first bytes of one that has come.
        AtomicLong arrived = new AtomicLong(Time.NONE);
        BooleanSupplier interrupted = () -> giveUp.getAsBoolean()
                || (arrived.get() != Time.NONE && (System.nanoTime() - arrived.get()) / 1000 > timeout);
        Connections.Connection connection = next(job, interrupted);
        arrived.set(System.nanoTime());
        AtomicBoolean left = new AtomicBoolean();
        TransportTee bytes = new TransportTee(
                (into, offset, length) -> {
                    int count = connection.link().receive(into, offset, length, interrupted);
                    if (count < 0 && interrupted.getAsBoolean()) {
                        throw new InterruptedIOException();
                    }
                    left.set(count < 0);
                    return count;
                },
                () -> connection.hangUp(
                        job.aborted()
                                ? "its exchange has ended"
                                : left.get() ? "the peer has left" : "it sent no video or audio"),
                transport);
        try {
            return LiveDemuxer.read(bytes, "what it sent", limits, interrupted);
        } catch (UncheckedIOException | MediaException | AvException e) {
            if (interrupted.getAsBoolean()) {
                throw new IOException(
                        "a peer connected, and sent no video or audio within the timeout of " + Time.text(timeout));
            }
            throw e;
        } finally {
            arrived.set(Time.NONE);
        }
    }

    @Override
    public Optional<TransportFeed> transport() {
        return Optional.of(transport);
    }

    /** Makes a stream the exchange's body, and what is known of its first peer the headers. */
    static StreamPlan present(Exchange exchange, Input.Lease lease, String name, String streamId, String peer) {
        StreamPlan plan = StreamBody.adopt(exchange, name, lease);
        Map<String, String> parts = StreamId.parse(streamId).parts();
        Map.of(
                        Headers.STREAM_ID,
                        streamId,
                        Headers.PEER,
                        peer,
                        Headers.RESOURCE,
                        parts.getOrDefault("r", ""),
                        Headers.USER,
                        parts.getOrDefault("u", ""),
                        Headers.MODE,
                        parts.getOrDefault("m", ""))
                .entrySet()
                .stream()
                .filter(header -> !header.getValue().isEmpty())
                .forEach(header -> exchange.getMessage().setHeader(header.getKey(), header.getValue()));
        exchange.getMessage().setHeader(Headers.PARTS, parts);
        return plan;
    }
}
