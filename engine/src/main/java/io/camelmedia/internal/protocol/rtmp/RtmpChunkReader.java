package io.camelmedia.internal.protocol.rtmp;

import io.camelmedia.internal.protocol.Refusal;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Puts RTMP's chunks together into messages. It holds only bytes that have arrived, whatever length a header claims. */
final class RtmpChunkReader {
    private static final int SET_CHUNK_SIZE = 1;
    private static final int ABORT = 2;
    private static final int EXTENDED = 0xFFFFFF;
    private static final int MOST_STREAMS = 64;
    private static final int MOST_HELD_BYTES = 20 << 20;

    private final DataInputStream in;
    private final Map<Integer, ChunkStream> streams = new HashMap<>();
    private final byte[] scratch = new byte[8192];
    private int chunkSize = 128;
    private int held;

    /** The time is in milliseconds, and wraps. */
    record Message(int type, int time, ByteBuffer body) {}

    /** What the next chunk of one stream may leave out. */
    private static final class ChunkStream {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        int time;
        int delta;
        int length;
        int type;
        boolean extended;
    }

    RtmpChunkReader(InputStream in) {
        this.in = new DataInputStream(in);
    }

    /** Returns the next message, or null at the end. */
    @Nullable
    Message read() throws IOException {
        for (int first = in.read(); first >= 0; first = in.read()) {
            ChunkStream stream = stream(first & 0x3F);
            readHeader(stream, first >> 6);
            readBody(stream);
            if (stream.body.size() == stream.length) {
                Message message = new Message(stream.type, stream.time, take(stream));
                if (!obey(message)) {
                    return message;
                }
            }
        }
        return null;
    }

    private ChunkStream stream(int bits) throws IOException {
        int id = switch (bits) {
            case 0 -> 64 + in.readUnsignedByte();
            case 1 -> 64 + in.readUnsignedByte() + 256 * in.readUnsignedByte();
            default -> bits;
        };
        ChunkStream stream = streams.computeIfAbsent(id, absent -> new ChunkStream());
        if (streams.size() > MOST_STREAMS) {
            throw new Refusal("it uses more than " + MOST_STREAMS + " RTMP chunk streams");
        }
        return stream;
    }

    private void readHeader(ChunkStream stream, int format) throws IOException {
        if (format < 3) {
            stream.delta = threeBytes();
            stream.extended = stream.delta == EXTENDED;
        }
        if (format < 2) {
            int length = threeBytes();
            if (length != stream.length) {
                take(stream);
            }
            stream.length = length;
            stream.type = in.readUnsignedByte();
        }
        if (format == 0) {
            // The message stream, of which a publisher has one.
            in.readInt();
        }
        int delta = stream.extended ? in.readInt() : stream.delta;
        if (stream.body.size() == 0) {
            stream.time = format == 0 ? delta : stream.time + delta;
        }
    }

    private void readBody(ChunkStream stream) throws IOException {
        int left = Math.min(chunkSize, stream.length - stream.body.size());
        held += left;
        if (held > MOST_HELD_BYTES) {
            throw new Refusal("its unfinished RTMP messages have more than " + MOST_HELD_BYTES + " bytes");
        }
        while (left > 0) {
            int count = Math.min(left, scratch.length);
            in.readFully(scratch, 0, count);
            stream.body.write(scratch, 0, count);
            left -= count;
        }
    }

    private ByteBuffer take(ChunkStream stream) {
        ByteBuffer body = ByteBuffer.wrap(stream.body.toByteArray());
        stream.body = new ByteArrayOutputStream();
        held -= body.limit();
        return body;
    }

    /** Returns whether the message was about chunks. */
    private boolean obey(Message message) throws Refusal {
        if (message.type != SET_CHUNK_SIZE && message.type != ABORT) {
            return false;
        }
        int value = message.body.limit() < Integer.BYTES ? 0 : message.body.getInt(0);
        if (value <= 0) {
            throw new Refusal("it sent a malformed RTMP control message");
        }
        if (message.type == SET_CHUNK_SIZE) {
            chunkSize = value;
        } else {
            Optional.ofNullable(streams.get(value)).ifPresent(this::take);
        }
        return true;
    }

    private int threeBytes() throws IOException {
        return in.readUnsignedByte() << 16 | in.readUnsignedShort();
    }
}
