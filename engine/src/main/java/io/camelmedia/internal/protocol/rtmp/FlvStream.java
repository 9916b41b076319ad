package io.camelmedia.internal.protocol.rtmp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.camelmedia.internal.protocol.PeerConnection;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The media of an RTMP publisher as an FLV file, whose tags are the same as its messages. Closing it closes the connection. */
final class FlvStream extends InputStream {
    private static final int AUDIO = 8;
    private static final int VIDEO = 9;
    private static final int DATA = 18;
    private static final int AGGREGATE = 22;
    private static final int TAG_HEADER = 11;
    private static final Set<String> ENDINGS = Set.of("FCUnpublish", "deleteStream", "closeStream");
    private static final ByteBuffer SET_DATA_FRAME = ByteBuffer.wrap("\2\0\15@setDataFrame".getBytes(ISO_8859_1));

    private final RtmpConnection rtmp;
    private final PeerConnection peer;
    private ByteBuffer current = ByteBuffer.wrap(new byte[] {'F', 'L', 'V', 1, 5, 0, 0, 0, 9, 0, 0, 0, 0});
    private boolean ended;

    FlvStream(RtmpConnection rtmp, PeerConnection peer) {
        this.rtmp = rtmp;
        this.peer = peer;
    }

    @Override
    public int read() throws IOException {
        return fill() ? current.get() & 0xFF : -1;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        if (!fill()) {
            return -1;
        }
        int count = Math.min(length, current.remaining());
        current.get(into, offset, count);
        return count;
    }

    private boolean fill() throws IOException {
        while (!current.hasRemaining() && !ended) {
            RtmpChunkReader.Message message = next();
            if (message == null
                    || ENDINGS.contains(RtmpConnection.Command.of(message).name())) {
                ended = true;
            } else {
                current = tags(message);
            }
        }
        return current.hasRemaining();
    }

    private RtmpChunkReader.@Nullable Message next() throws IOException {
        try {
            return rtmp.read();
        } catch (EOFException e) {
            // An encoder that is switched off stops in the middle of a message.
            return null;
        }
    }

    /** Returns the tags that a message holds, which may be none. */
    static ByteBuffer tags(RtmpChunkReader.Message message) throws ProtocolException {
        ByteBuffer body = message.body();
        if (message.type() == DATA && body.mismatch(SET_DATA_FRAME) == SET_DATA_FRAME.limit()) {
            body.position(SET_DATA_FRAME.limit());
        }
        return switch (body.hasRemaining() ? message.type() : 0) {
            case AUDIO, VIDEO, DATA ->
                put(ByteBuffer.allocate(TAG_HEADER + body.remaining() + 4), message.type(), message.time(), body)
                        .flip();
            case AGGREGATE -> aggregate(body, message.time());
            default -> ByteBuffer.allocate(0);
        };
    }

    /** Its tags have times of their own, of which only the differences count. */
    private static ByteBuffer aggregate(ByteBuffer body, int time) throws ProtocolException {
        ByteBuffer out = ByteBuffer.allocate(body.remaining());
        int shift = body.remaining() < TAG_HEADER ? 0 : time - Integer.rotateRight(body.getInt(4), 8);
        for (int at = 0; body.limit() - at >= TAG_HEADER; at = out.position()) {
            int size = body.getInt(at) & 0xFFFFFF;
            if (TAG_HEADER + size + 4 > body.limit() - at) {
                throw new ProtocolException("an aggregate RTMP message is cut short");
            }
            int own = Integer.rotateRight(body.getInt(at + 4), 8);
            put(out, body.get(at), own + shift, body.slice(at + TAG_HEADER, size));
        }
        return out.flip();
    }

    private static ByteBuffer put(ByteBuffer out, int type, int time, ByteBuffer body) {
        int size = body.remaining();
        return out.putInt(type << 24 | size)
                .putInt(Integer.rotateLeft(time, 8))
                .put(new byte[3])
                .put(body)
                .putInt(TAG_HEADER + size);
    }

    @Override
    public void close() {
        peer.close();
    }
}
