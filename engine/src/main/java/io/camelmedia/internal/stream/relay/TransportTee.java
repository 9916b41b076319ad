package io.camelmedia.internal.stream.relay;

import io.camelmedia.internal.base.BulkInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** A connection's messages as a stream, each of which also goes to a feed. */
public final class TransportTee extends BulkInputStream {
    /** So many bytes of one frame are handed on together, because each call from FFmpeg into Java is dear. */
    private static final int GATHERED = 24 * 1024;

    /** That, and the largest datagram. */
    private static final int ROOM = 96 * 1024;

    private final Messages messages;
    private final Runnable hangUp;
    private final TransportFeed feed;
    private final ByteBuffer unread = ByteBuffer.allocate(ROOM).limit(0);
    private boolean ended;
    private @Nullable IOException failure;

    /** Waits for a message, and returns its length, or -1 at the end. */
    public interface Messages {
        int receive(byte[] into, int offset, int length) throws IOException;
    }

    public TransportTee(Messages messages, Runnable hangUp, TransportFeed feed) {
        this.messages = messages;
        this.hangUp = hangUp;
        this.feed = feed;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        if (length > 0 && !unread.hasRemaining() && !gather()) {
            return -1;
        }
        int count = Math.min(length, unread.remaining());
        unread.get(into, offset, count);
        return count;
    }

    /** Receives until a frame may be whole, and returns whether anything came. The feed gets each message at once. */
    private boolean gather() throws IOException {
        byte[] bytes = unread.array();
        int filled = 0;
        for (boolean more = !ended; more; ) {
            int count = receive(bytes, filled);
            ended = count < 0;
            if (ended) {
                break;
            }
            feed.write(bytes, filled, count);
            more = filled + count < GATHERED && RandomAccessPoints.midFrame(bytes, filled, count);
            filled += count;
        }
        unread.limit(filled).position(0);
        if (filled == 0 && failure != null) {
            throw failure;
        }
        return filled > 0;
    }

    /** A failure is kept until what came before it has been read. */
    private int receive(byte[] into, int offset) {
        try {
            return messages.receive(into, offset, ROOM - offset);
        } catch (IOException e) {
            failure = e;
            return -1;
        }
    }

    @Override
    public void close() {
        hangUp.run();
        feed.flush();
    }
}
