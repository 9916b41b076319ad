package io.camelmedia.ffmpeg.internal.http;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelProgressiveFuture;
import io.netty.channel.ChannelProgressiveFutureListener;
import io.netty.channel.ChannelPromise;
import io.netty.util.ReferenceCountUtil;
import io.netty.util.concurrent.PromiseNotifier;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Times one connection, and estimates the memory that it holds. It is next to the socket, below TLS and HTTP, and is told of
 * each request. Only the client is timed: a request may wait for its answer as long as the server takes.
 *
 * <p>It runs on the channel's thread. Other threads read the volatile fields, and close it.
 */
final class Connection extends ChannelDuplexHandler {
    /** What a parsed line of a request takes, however short it is. */
    private static final int LINE_BYTES = 256;

    private static final int REQUEST_BYTES = 4 << 10;
    private static final long WRITE_BYTES = 512;
    /** A larger buffer outside the heap is a segment or a mapped file, which all its viewers share. */
    private static final int LARGEST_OWN_BUFFER = 32 << 10;
    /** More than this of one write is the size of an application's answer, and no doing of the client's. */
    private static final int MOST_COUNTED_OF_A_WRITE = 64 << 10;
    /** Less than this is a control frame of HTTP/2, which a client can ask for without reading any answer. */
    private static final int SMALLEST_PROGRESS = 128;

    private static final int MOST_UNREAD_ANSWERS = 32;

    private final Connections all;
    private final Channel channel;
    private final List<Transfer> transfers = new ArrayList<>(1);
    private @Nullable Future<?> timer;
    private boolean multiplexed;
    private boolean upgraded;
    private boolean readBody;
    private long headerMemory;
    /** The last request may have come together with the start of this one. */
    private long earlierHeaderMemory;

    private long unsentMemory;
    private long reportedMemory;
    private int unreadAnswers;
    private long lastRead = System.nanoTime();
    private long lastSent = lastRead;

    /** Whether the client owes the rest of a header, or of a body that has been answered, since {@link #owedSince}. */
    private boolean owing = true;

    private long owedSince = lastRead;
    private volatile long lastActive = lastRead;
    private volatile State state = State.NEW;

    /** How much is lost if it is closed, least first. */
    enum State {
        NEW,
        IDLE,
        BUSY,
        TRUSTED
    }

    Connection(Connections all, Channel channel) {
        this.all = all;
        this.channel = channel;
    }

    State state() {
        return state;
    }

    /** Returns when a request began or a body moved, on the clock of {@link System#nanoTime}. */
    long lastActive() {
        return lastActive;
    }

    @Override
    public void handlerAdded(ChannelHandlerContext context) {
        timer = context.executor().scheduleWithFixedDelay(this::check, 1, 1, TimeUnit.SECONDS);
    }

    @Override
    public void handlerRemoved(ChannelHandlerContext context) {
        if (timer != null) {
            timer.cancel(false);
        }
        all.freed(this);
    }

    /** Returns whether the request is to be answered. It is not if there is no room, or the client asks on and on without reading. */
    boolean begin(Transfer transfer) {
        unreadAnswers = unsentMemory == 0 || transfer.multiplexed() ? 0 : unreadAnswers + 1;
        if (unreadAnswers > MOST_UNREAD_ANSWERS
                || (all.exhausted() && transfer.bodyMemory() > Connections.FREE_BYTES)) {
            close();
            return false;
        }
        transfers.add(transfer);
        multiplexed = transfer.multiplexed();
        earlierHeaderMemory = 0;
        readBody |= transfer.announcesBody();
        owing = false;
        lastActive = System.nanoTime();
        state = State.BUSY;
        return true;
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        settle();
        lastRead = System.nanoTime();
        if (transfers.isEmpty() && !owing && !multiplexed && !upgraded) {
            owing = true;
            owedSince = lastRead;
            earlierHeaderMemory = headerMemory;
            headerMemory = 0;
        }
        readBody = transfers.stream().anyMatch(Transfer::receiving);
        long asHeaders = !readBody && message instanceof ByteBuf bytes ? parsedSize(bytes) : 0;
        if (all.exhausted() && (reportedMemory > 0 || asHeaders > Connections.FREE_BYTES)) {
            ReferenceCountUtil.release(message);
            close();
            return;
        }
        context.fireChannelRead(message);
        if (readBody && state.compareTo(State.BUSY) >= 0) {
            lastActive = lastRead;
        } else if (!readBody && !multiplexed && !upgraded) {
            headerMemory += asHeaders;
        }
        settle();
        if (transfers.stream().anyMatch(Transfer::sendsForbiddenBody)) {
            close();
        }
        report();
    }

    private static long parsedSize(ByteBuf bytes) {
        long[] size = {bytes.readableBytes()};
        bytes.forEachByte(value -> {
            size[0] += value == '\n' ? LINE_BYTES : 0;
            return true;
        });
        return size[0];
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // the writer's own promise gets the outcome
    public void write(ChannelHandlerContext context, Object message, ChannelPromise promise) {
        long memory = WRITE_BYTES
                + (message instanceof ByteBuf bytes && !(bytes.isDirect() && bytes.readableBytes() > LARGEST_OWN_BUFFER)
                        ? Math.min(bytes.readableBytes(), MOST_COUNTED_OF_A_WRITE)
                        : 0);
        boolean counts =
                !multiplexed || !(message instanceof ByteBuf bytes) || bytes.readableBytes() >= SMALLEST_PROGRESS;
        if (unsentMemory == 0 && counts) {
            lastSent = System.nanoTime();
        }
        unsentMemory += memory;
        ChannelPromise watched = context.newProgressivePromise().addListener(new ChannelProgressiveFutureListener() {
            @Override
            public void operationProgressed(ChannelProgressiveFuture future, long progress, long total) {
                if (counts) {
                    lastSent = System.nanoTime();
                    lastActive = lastSent;
                }
            }

            @Override
            public void operationComplete(ChannelProgressiveFuture future) {
                unsentMemory -= memory;
                if (unsentMemory == 0) {
                    settle();
                    report();
                }
            }
        });
        if (!promise.isVoid()) {
            watched.addListener(new PromiseNotifier<>(false, promise));
        }
        context.write(message, watched);
    }

    /** Forgets the requests that are over. */
    private void settle() {
        upgraded |= transfers.stream().anyMatch(Transfer::upgraded);
        if (transfers.removeIf(transfer -> transfer.answered() && (multiplexed || !transfer.receiving()))) {
            owing = false;
            lastSent = System.nanoTime();
        }
        List<Transfer> open =
                transfers.stream().filter(transfer -> !transfer.answered()).toList();
        if (open.isEmpty() && !transfers.isEmpty() && !owing) {
            owing = true;
            owedSince = System.nanoTime();
        }
        if (open.stream().anyMatch(Transfer::trusted)) {
            state = State.TRUSTED;
        } else if (!open.isEmpty() || upgraded || unsentMemory > 0) {
            state = State.BUSY;
        } else if (state != State.NEW) {
            state = State.IDLE;
        }
    }

    private void check() {
        settle();
        if (!channel.config().isAutoRead()) {
            // It is the server that is not reading.
            lastRead = System.nanoTime();
        }
        if (overdue(all.limits())) {
            close();
        }
        report();
    }

    private boolean overdue(HttpLimits limits) {
        if (upgraded) {
            return false;
        }
        if (unsentMemory > 0) {
            return passed(lastSent, limits.stallTimeout());
        }
        if (owing) {
            return passed(owedSince, limits.headerTimeout());
        }
        return transfers.isEmpty()
                ? passed(lastSent, limits.idleTimeout())
                : transfers.stream().anyMatch(Transfer::receiving) && passed(lastRead, limits.stallTimeout());
    }

    private static boolean passed(long since, Duration limit) {
        return Duration.ofNanos(System.nanoTime() - since).compareTo(limit) > 0;
    }

    private void report() {
        long memory = headerMemory
                + earlierHeaderMemory
                + unsentMemory
                + (multiplexed ? (long) REQUEST_BYTES * transfers.size() : 0)
                + transfers.stream().mapToLong(Transfer::bodyMemory).sum();
        long counted = Math.max(0, memory - Connections.FREE_BYTES);
        if (counted != reportedMemory) {
            reportedMemory = counted;
            all.holds(this, counted);
        }
    }

    /** Closes the socket at once. A close through Vert.x would first wait for the client to read what is unsent. */
    @SuppressWarnings("FutureReturnValueIgnored") // nothing is left to do if it fails
    void close() {
        ChannelHandlerContext own = channel.pipeline().context(this);
        if (own != null) {
            own.close();
        }
    }
}
