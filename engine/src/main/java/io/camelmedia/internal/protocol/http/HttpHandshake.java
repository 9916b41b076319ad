package io.camelmedia.internal.protocol.http;

import io.camelmedia.internal.av.LiveDemuxer;
import io.camelmedia.internal.protocol.Handshake;
import io.camelmedia.internal.protocol.ListenerUrl;
import io.camelmedia.internal.protocol.PeerConnection;
import io.camelmedia.internal.protocol.Refusal;
import java.io.IOException;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Admits a stream that is sent with PUT or POST. */
public record HttpHandshake(ListenerUrl url) implements Handshake {
    public static final String CHALLENGE = "WWW-Authenticate: Basic realm=\"Camel Media\"\r\n";

    @Override
    public @Nullable Publisher admit(PeerConnection peer) throws IOException {
        RequestHead request = RequestHead.read(peer, "HTTP");
        boolean asksFirst = request.header("expect").equalsIgnoreCase("100-continue");
        String authorization = request.header("authorization");
        if (!url.authorizes(authorization)) {
            answer(peer, "401 Unauthorized", CHALLENGE);
            if (asksFirst && authorization.isEmpty()) {
                return null;
            }
            throw new Refusal(authorization.isEmpty() ? Refusal.NO_LOGIN : Refusal.WRONG_LOGIN);
        }
        String fault = url.fault(request.target());
        if (fault != null) {
            answer(peer, "404 Not Found", "");
            throw new Refusal(fault);
        }
        if (!Set.of("PUT", "POST").contains(request.method())) {
            answer(peer, "405 Method Not Allowed", "Allow: PUT, POST\r\n");
            throw new Refusal(Refusal.READER);
        }
        HttpBody body = new HttpBody(peer, request);
        if (!peer.claim()) {
            answer(peer, "409 Conflict", "");
            throw new Refusal(Refusal.BUSY);
        }
        if (asksFirst) {
            peer.write("HTTP/1.1 100 Continue\r\n\r\n");
        }
        return (limits, interrupted) -> LiveDemuxer.read(body, "what was sent", limits, interrupted);
    }

    private static void answer(PeerConnection peer, String status, String headers) throws IOException {
        peer.write("HTTP/1.1 " + status + "\r\n" + headers + "Content-Length: 0\r\nConnection: close\r\n\r\n");
    }
}
