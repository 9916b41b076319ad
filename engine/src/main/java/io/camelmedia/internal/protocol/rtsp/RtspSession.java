package io.camelmedia.internal.protocol.rtsp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.camelmedia.internal.av.LiveDemuxer;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.protocol.Handshake;
import io.camelmedia.internal.protocol.ListenerUrl;
import io.camelmedia.internal.protocol.PeerConnection;
import io.camelmedia.internal.protocol.Refusal;
import io.camelmedia.internal.protocol.http.HttpHandshake;
import io.camelmedia.internal.protocol.http.RequestHead;
import io.camelmedia.internal.protocol.rtp.RtpPort;
import io.camelmedia.internal.protocol.rtp.RtpTrack;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One RTSP publisher's connection: ANNOUNCE, which admits it, then SETUP for each track and RECORD. After that, each read
 * returns one RTP or RTCP packet. Closing it closes the connection.
 */
public final class RtspSession extends InputStream {
    private static final int LARGEST_BODY = 32 * 1024;
    private static final Pattern INTERLEAVED = Pattern.compile(";interleaved=(\\d{1,3})(?:-(\\d{1,3}))?");
    private static final Pattern CLIENT_PORT = Pattern.compile(";client_port=(\\d{1,5})(?:-(\\d{1,5}))?");
    private static final String OK = "200 OK";

    private final ListenerUrl url;
    private final String transport;
    private final Limits limits;
    private final PeerConnection peer;
    private final DataInputStream in;
    private final String id = HexFormat.of().toHexDigits(new SecureRandom().nextLong());
    private final List<RtpTrack> waiting = new ArrayList<>();
    private final List<RtpTrack> tracks = new ArrayList<>();
    private final Map<Integer, RtpTrack> channels = new HashMap<>();
    private final List<RtpPort> ports = new ArrayList<>();
    private ByteBuffer packet = ByteBuffer.allocate(0);
    private int nextPort;
    private boolean challenged;
    private boolean recording;
    private boolean ended;

    /** Takes the transport that is allowed: auto, tcp or udp. */
    public RtspSession(ListenerUrl url, String transport, Limits limits, PeerConnection peer) {
        this.url = url;
        this.transport = transport;
        this.limits = limits;
        this.peer = peer;
        in = new DataInputStream(peer);
    }

    public Handshake.Publisher admit() throws IOException {
        while (!recording) {
            if (ended || peer.peek() < 0) {
                throw challenged && !peer.claimed() ? new Refusal(Refusal.NO_LOGIN) : new EOFException();
            }
            readMessage();
        }
        return (allowed, interrupted) ->
                LiveDemuxer.readRtp(RtpTrack.describe(tracks), this, !ports.isEmpty(), allowed, interrupted);
    }

    /** Answers a request or reads an interleaved packet, and returns whether there is now a packet of a track. */
    private boolean readMessage() throws IOException {
        if (peer.peek() != '$' || channels.isEmpty()) {
            answer(RequestHead.read(peer, "RTSP"));
            return false;
        }
        in.readByte();
        RtpTrack track = channels.get(in.readUnsignedByte());
        packet.clear().limit(in.readUnsignedShort());
        in.readFully(packet.array(), 0, packet.limit());
        return track != null && track.mark(packet);
    }

    private void answer(RequestHead request) throws IOException {
        if (request.contentLength() > LARGEST_BODY) {
            throw refuse(request, "413 Request Entity Too Large", "its request is over " + LARGEST_BODY + " bytes");
        }
        byte[] body = in.readNBytes((int) Math.max(0, request.contentLength()));
        switch (request.method()) {
            case "OPTIONS" -> reply(request, OK, "Public: OPTIONS, ANNOUNCE, SETUP, RECORD, PAUSE, TEARDOWN\r\n");
            case "ANNOUNCE" -> announce(request, new String(body, ISO_8859_1));
            case "SETUP" -> setUp(request);
            case "RECORD" -> {
                require(request, !tracks.isEmpty());
                recording = true;
                reply(request, OK, "");
            }
            case "TEARDOWN" -> {
                ended = true;
                reply(request, OK, "");
            }
            case "PAUSE", "GET_PARAMETER", "SET_PARAMETER" -> reply(request, OK, "");
            default -> throw refuse(request, "405 Method Not Allowed", Refusal.READER);
        }
    }

    private void announce(RequestHead request, String sdp) throws IOException {
        require(request, !peer.claimed());
        String authorization = request.header("authorization");
        if (!url.authorizes(authorization)) {
            reply(request, "401 Unauthorized", HttpHandshake.CHALLENGE);
            if (challenged || !authorization.isEmpty()) {
                throw new Refusal(authorization.isEmpty() ? Refusal.NO_LOGIN : Refusal.WRONG_LOGIN);
            }
            challenged = true;
            return;
        }
        String fault = url.fault(request.target());
        if (fault != null) {
            throw refuse(request, "404 Not Found", fault);
        }
        List<RtpTrack> announced = RtpTrack.parse(sdp, limits.maxTracks());
        if (!peer.claim()) {
            throw refuse(request, "503 Service Unavailable", Refusal.BUSY);
        }
        waiting.addAll(announced);
        packet = ByteBuffer.allocate(64 * 1024);
        reply(request, OK, "");
    }

    private void setUp(RequestHead request) throws IOException {
        require(request, !waiting.isEmpty() && !recording);
        RtpTrack track = waiting.stream()
                .filter(any -> any.namedBy(request.target()))
                .findFirst()
                .orElse(waiting.get(0));
        for (String offer : request.header("transport").split(",", -1)) {
            String chosen = offer.strip().startsWith("RTP/AVP") ? open(track, offer) : null;
            if (chosen != null) {
                waiting.remove(track);
                tracks.add(track);
                reply(request, OK, "Transport: " + chosen + ";mode=record\r\n");
                return;
            }
        }
        reply(request, "461 Unsupported Transport", "");
    }

    /** Returns the transport as it is to be used, or null if the offer cannot be taken. */
    private @Nullable String open(RtpTrack track, String offer) throws IOException {
        boolean tcp = offer.split(";", 2)[0].endsWith("/TCP");
        Matcher numbers = (tcp ? INTERLEAVED : CLIENT_PORT).matcher(offer);
        boolean given = numbers.find();
        int rtp = given ? Integer.parseInt(numbers.group(1)) : channels.size();
        int rtcp = given && numbers.group(2) != null ? Integer.parseInt(numbers.group(2)) : rtp + 1;
        if (transport.equals(tcp ? "udp" : "tcp") || !(tcp || given) || Math.max(rtp, rtcp) > 65_535) {
            return null;
        }
        if (tcp) {
            channels.put(rtp, track);
            channels.put(rtcp, track);
            return "RTP/AVP/TCP;unicast;interleaved=" + rtp + "-" + rtcp;
        }
        List<RtpPort> pair = RtpPort.open(peer, track, rtp, rtcp);
        // A sender report that comes with the first packet is to be read before it.
        ports.add(0, pair.get(1));
        ports.add(pair.get(0));
        return "RTP/AVP/UDP;unicast;client_port=" + rtp + "-" + rtcp + ";server_port="
                + pair.get(0).number() + "-" + pair.get(1).number();
    }

    private void require(RequestHead request, boolean inOrder) throws IOException {
        if (!inOrder) {
            throw refuse(
                    request,
                    "455 Method Not Valid in This State",
                    "it did not send ANNOUNCE, SETUP and RECORD in turn");
        }
    }

    private Refusal refuse(RequestHead request, String status, String why) throws IOException {
        reply(request, status, "");
        return new Refusal(why);
    }

    private void reply(RequestHead request, String status, String headers) throws IOException {
        peer.write("RTSP/1.0 " + status + "\r\nCSeq: " + request.header("cseq") + "\r\n"
                + (tracks.isEmpty() ? "" : "Session: " + id + "\r\n") + headers + "\r\n");
    }

    @Override
    public int read() throws IOException {
        throw new IOException("packets are read whole");
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        while (true) {
            boolean spoken = peer.ready();
            if (receiveDatagram() || (spoken && !ended && readOrEnd())) {
                int count = Math.min(length, packet.limit());
                packet.get(0, into, offset, count);
                return count;
            }
            if (ended) {
                return -1;
            }
            if (!spoken) {
                peer.await();
            }
        }
    }

    private boolean readOrEnd() throws IOException {
        try {
            return readMessage();
        } catch (EOFException e) {
            ended = true;
            return false;
        }
    }

    /** The ports take turns, so that no track waits behind another. */
    private boolean receiveDatagram() throws IOException {
        for (int i = 0; i < ports.size(); i++) {
            RtpPort port = ports.get(nextPort);
            nextPort = (nextPort + 1) % ports.size();
            if (port.receive(packet)) {
                return true;
            }
        }
        nextPort = 0;
        return false;
    }

    @Override
    public void close() {
        peer.close();
    }
}
