package io.camelmedia.internal.protocol.rtmp;

import io.camelmedia.internal.protocol.PeerConnection;
import io.camelmedia.internal.protocol.Refusal;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The messages of one RTMP peer. It sees to the opening bytes, acknowledgements and pings itself. */
final class RtmpConnection {
    private static final int VERSION = 3;
    private static final int HELLO_BYTES = 1536;
    private static final int SET_CHUNK_SIZE = 1;
    private static final int ACKNOWLEDGEMENT = 3;
    private static final int USER_CONTROL = 4;
    private static final int WINDOW_SIZE = 5;
    private static final int PEER_BANDWIDTH = 6;
    private static final int AMF3_COMMAND = 17;
    private static final int COMMAND = 20;
    private static final short PING = 6;
    private static final short PONG = 7;
    private static final int WINDOW = 2_500_000;
    /** More than any message of ours has, so each is one chunk. */
    private static final int CHUNK_SIZE = 4096;

    private final PeerConnection peer;
    private final RtmpChunkReader chunks;
    private long window = WINDOW;
    private long acknowledged;

    /** A remote call: its name, its transaction, an object and then its arguments. */
    record Command(List<Object> values) {
        static Command of(RtmpChunkReader.Message message) {
            ByteBuffer body = message.body().duplicate();
            if (message.type() == AMF3_COMMAND && body.hasRemaining()) {
                body.get();
            }
            return new Command(
                    message.type() == COMMAND || message.type() == AMF3_COMMAND ? Amf0.read(body) : List.of());
        }

        private Object value(int index) {
            return index < values.size() ? values.get(index) : Amf0.NULL;
        }

        /** Returns an empty text if the message is no command. */
        String name() {
            return value(0) instanceof String name ? name : "";
        }

        double transaction() {
            return value(1) instanceof Double number ? number : 0;
        }

        String field(String name) {
            return value(2) instanceof Map<?, ?> fields && fields.get(name) instanceof String text ? text : "";
        }

        String argument() {
            return value(3) instanceof String text ? text : "";
        }

        @Override
        public String toString() {
            return "Command";
        }
    }

    RtmpConnection(PeerConnection peer) throws IOException {
        this.peer = peer;
        chunks = new RtmpChunkReader(peer);
        DataInputStream in = new DataInputStream(peer);
        if (in.readUnsignedByte() != VERSION) {
            throw new Refusal("it does not speak plain RTMP");
        }
        byte[] hello = new byte[HELLO_BYTES];
        in.readFully(hello);
        // Our own hello is all zeros, which asks for the plain handshake. The peer's is sent back.
        peer.write(ByteBuffer.allocate(1 + 2 * HELLO_BYTES)
                .put(0, (byte) VERSION)
                .put(1 + HELLO_BYTES, hello)
                .array());
        in.readFully(hello);
    }

    /** Answers the peer's first command with the sizes that it is to use. */
    void sendSettings() throws IOException {
        control(WINDOW_SIZE, ByteBuffer.allocate(4).putInt(WINDOW));
        control(PEER_BANDWIDTH, ByteBuffer.allocate(5).putInt(WINDOW).put((byte) 2));
        control(SET_CHUNK_SIZE, ByteBuffer.allocate(4).putInt(CHUNK_SIZE));
    }

    void sendStreamBegin(int stream) throws IOException {
        control(USER_CONTROL, ByteBuffer.allocate(6).putInt(2, stream));
    }

    /** Returns the next message, or null at the end. */
    RtmpChunkReader.@Nullable Message read() throws IOException {
        RtmpChunkReader.Message message = chunks.read();
        if (message == null) {
            return null;
        }
        ByteBuffer body = message.body();
        if (message.type() == WINDOW_SIZE && body.limit() >= 4) {
            window = Math.max(CHUNK_SIZE, Math.min(WINDOW, body.getInt(0)));
        } else if (message.type() == USER_CONTROL && body.limit() >= 6 && body.getShort(0) == PING) {
            courtesy(USER_CONTROL, ByteBuffer.allocate(6).putShort(PONG).putInt(body.getInt(2)));
        }
        if (peer.received() - acknowledged >= window / 2) {
            acknowledged = peer.received();
            courtesy(ACKNOWLEDGEMENT, ByteBuffer.allocate(4).putInt((int) acknowledged));
        }
        return message;
    }

    /** A peer that has left cannot be answered, and the media that it sent before is still to be read. */
    private void courtesy(int type, ByteBuffer body) throws InterruptedIOException {
        try {
            control(type, body);
        } catch (InterruptedIOException e) {
            throw e;
        } catch (IOException e) {
            window = Long.MAX_VALUE;
        }
    }

    void call(int stream, Object... values) throws IOException {
        send(3, COMMAND, stream, Amf0.write(values));
    }

    private void control(int type, ByteBuffer body) throws IOException {
        byte[] bytes = new byte[body.capacity()];
        body.get(0, bytes);
        send(2, type, 0, bytes);
    }

    private void send(int chunkStream, int type, int stream, byte[] body) throws IOException {
        peer.write(ByteBuffer.allocate(12 + body.length)
                .putInt(chunkStream << 24)
                .putInt(body.length << 8 | type)
                .putInt(Integer.reverseBytes(stream))
                .put(body)
                .array());
    }
}
