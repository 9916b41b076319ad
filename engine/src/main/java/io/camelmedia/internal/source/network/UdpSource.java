package io.camelmedia.internal.source.network;

import io.camelmedia.internal.av.Datagrams;
import io.camelmedia.internal.av.LiveDemuxer;
import io.camelmedia.internal.av.PacketReader;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.protocol.LiveUrl;
import io.camelmedia.internal.stream.fanout.Connector;
import io.camelmedia.internal.stream.relay.TransportFeed;
import io.camelmedia.internal.stream.relay.TransportTee;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** MPEG-TS that is sent to a port, or to a multicast group. */
public final class UdpSource implements Connector {
    private final LiveUrl url;
    private final Limits limits;
    private final long timeout;
    private final TransportFeed transport = new TransportFeed();

    public UdpSource(LiveUrl url, Limits limits, long timeout) {
        this.url = url;
        this.limits = limits;
        this.timeout = timeout;
    }

    @Override
    public PacketReader connect(Job job, BooleanSupplier interrupted) throws IOException {
        UdpSocket socket = UdpSocket.open(url.uri()).orElse(null);
        if (socket != null) {
            TransportTee.Messages messages = (into, offset, length) ->
                    socket.receive(ByteBuffer.wrap(into, offset, length), transport.hasReaders(), interrupted);
            return LiveDemuxer.readTransport(new TransportTee(messages, socket::close, transport), limits, interrupted);
        }
        Datagrams port = new Datagrams(url.forReading(timeout), false, interrupted);
        return LiveDemuxer.readTransport(new TransportTee(port::receive, port::close, transport), limits, interrupted);
    }

    @Override
    public boolean listens() {
        return true;
    }

    @Override
    public Optional<TransportFeed> transport() {
        return Optional.of(transport);
    }
}
