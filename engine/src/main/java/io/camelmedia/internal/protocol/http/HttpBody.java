package io.camelmedia.internal.protocol.http;

import io.camelmedia.internal.base.BulkInputStream;
import io.camelmedia.internal.protocol.PeerConnection;
import io.camelmedia.internal.protocol.Refusal;
import java.io.EOFException;
import java.io.IOException;
import java.net.ProtocolException;
import org.slf4j.LoggerFactory;

/** The body of a publisher's request. Closing it answers the request, if all of it was read, and closes the connection. */
final class HttpBody extends BulkInputStream {
    private final PeerConnection peer;
    private final boolean chunked;
    private final boolean endless;
    private long left;
    private boolean begun;
    private boolean ended;

    HttpBody(PeerConnection peer, RequestHead request) throws Refusal {
        this.peer = peer;
        chunked = request.header("transfer-encoding").equalsIgnoreCase("chunked");
        endless = !chunked && request.contentLength() < 0;
        left = chunked ? 0 : endless ? Long.MAX_VALUE : request.contentLength();
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        if (left == 0 && chunked && !ended) {
            left = nextChunk();
        }
        int count = left == 0 ? -1 : peer.read(into, offset, (int) Math.min(length, left));
        if (count < 0 && left > 0 && !endless) {
            throw new EOFException("the connection was closed before the end of the request");
        }
        ended = count < 0;
        left -= Math.max(0, count);
        return count;
    }

    private long nextChunk() throws IOException {
        boolean aligned = !begun || RequestHead.line(peer).isEmpty();
        begun = true;
        String size = RequestHead.line(peer).split(";", 2)[0].strip();
        if (!aligned || !size.matches("\\p{XDigit}{1,15}")) {
            throw new ProtocolException("the chunks of the request are malformed");
        }
        return Long.parseLong(size, 16);
    }

    @Override
    public void close() {
        try (peer) {
            if (ended) {
                ended = false;
                peer.write("HTTP/1.1 204 No Content\r\nConnection: close\r\n\r\n");
            }
        } catch (IOException e) {
            LoggerFactory.getLogger(HttpBody.class).debug("A publisher left before its answer: {}", e.getMessage());
        }
    }
}
