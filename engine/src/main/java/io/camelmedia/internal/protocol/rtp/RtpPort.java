package io.camelmedia.internal.protocol.rtp;

import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.protocol.PeerConnection;
import io.camelmedia.internal.protocol.Refusal;
import java.io.IOException;
import java.net.BindException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A UDP port for one track's RTP or RTCP, which takes datagrams from the admitted publisher alone. */
public final class RtpPort {
    private static final int QUEUE_BYTES = 4 << 20;
    private static final int FIRST_PORT = 5000;
    private static final int LAST_PORT = 65_000;

    private final RtpTrack track;
    private final DatagramChannel channel;
    private final InetSocketAddress announced;
    private @Nullable SocketAddress sender;

    private RtpPort(RtpTrack track, DatagramChannel channel, InetSocketAddress announced) {
        this.track = track;
        this.channel = channel;
        this.announced = announced;
    }

    /** Opens the first even port that is free with its neighbour, from where FFmpeg begins. They close with the connection. */
    public static List<RtpPort> open(PeerConnection peer, RtpTrack track, int rtp, int rtcp) throws IOException {
        for (int port = FIRST_PORT; port < LAST_PORT; port += 2) {
            Resources pair = new Resources();
            try {
                DatagramChannel first = bind(pair, peer, port);
                DatagramChannel second = bind(pair, peer, port + 1);
                peer.watch(first);
                peer.watch(second);
                return List.of(
                        new RtpPort(track, first, new InetSocketAddress(peer.address(), rtp)),
                        new RtpPort(track, second, new InetSocketAddress(peer.address(), rtcp)));
            } catch (IOException e) {
                pair.close();
                if (!(e instanceof BindException)) {
                    throw e;
                }
            }
        }
        throw new Refusal("no UDP port is free for it; let it publish over TCP");
    }

    private static DatagramChannel bind(Resources owner, PeerConnection peer, int port) throws IOException {
        return owner.own(DatagramChannel.open())
                .setOption(StandardSocketOptions.SO_RCVBUF, QUEUE_BYTES)
                .bind(new InetSocketAddress(peer.localAddress(), port));
    }

    public int number() {
        return channel.socket().getLocalPort();
    }

    /** Takes a datagram if one has come, and returns whether the buffer now holds a packet of the track. */
    public boolean receive(ByteBuffer packet) throws IOException {
        InetSocketAddress from = (InetSocketAddress) channel.receive(packet.clear());
        if (from == null) {
            return false;
        }
        // A router may change the port, so the first from the publisher's address counts until the announced one is
        // heard.
        if (from.equals(announced) || (sender == null && from.getAddress().equals(announced.getAddress()))) {
            sender = from;
        }
        return from.equals(sender) && track.mark(packet.flip());
    }
}
