package io.camelmedia.ffmpeg.internal.http;

import io.camelmedia.ffmpeg.internal.http.Connection.State;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ServerChannel;
import io.netty.channel.SingleThreadEventLoop;
import io.netty.util.concurrent.EventExecutor;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.impl.VertxInternal;
import io.vertx.core.net.impl.ConnectionBase;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The connections of one server. When they are too many or hold too much, it closes the one that has done least rather
 * than refuse the newest, so that those who hoard connections cannot keep anybody out.
 */
public final class Connections {
    /** What each connection may hold without being counted, since their number is bounded. */
    static final int FREE_BYTES = 12 << 10;

    private static final Logger LOG = LoggerFactory.getLogger(Connections.class);
    private static final int MOST_HEADERS = 100;
    private static final long GRACE_NANOS = TimeUnit.SECONDS.toNanos(2);
    private static final long WARNING_NANOS = TimeUnit.MINUTES.toNanos(1);

    private final HttpLimits limits;
    private final Set<Connection> open = new HashSet<>();
    private final Map<Connection, Long> holders = new HashMap<>();
    /** Those that are closed, but whose memory Netty lets go only once it has read from all the others that are ready. */
    private final Map<Connection, Long> closing = new HashMap<>();

    private long held;
    private long heldByClosing;
    private volatile boolean exhausted;
    private long nextWarning = System.nanoTime();

    public Connections(HttpLimits limits) {
        this.limits = limits;
    }

    HttpLimits limits() {
        return limits;
    }

    /** Sees each request before any other handler does, and refuses one whose body the policy forbids. */
    public void watch(Router router, Function<RoutingContext, BodyPolicy> policy) {
        router.route().order(Integer.MIN_VALUE).handler(context -> {
            if (Transfer.exists(context)) {
                context.next();
            } else {
                begin(context, new Transfer(context, () -> policy.apply(context)));
            }
        });
    }

    private static void begin(RoutingContext context, Transfer transfer) {
        if (context.request().connection() instanceof ConnectionBase vertx) {
            Connection connection = vertx.channel().pipeline().get(Connection.class);
            if (connection != null && !connection.begin(transfer)) {
                return;
            }
        }
        if (context.request().headers().entries().size() > MOST_HEADERS) {
            refuse(context, 431, "A request may have " + MOST_HEADERS + " headers");
        } else if (!transfer.announcesForbiddenBody()) {
            context.next();
        } else if (Set.of(HttpMethod.GET, HttpMethod.HEAD, HttpMethod.OPTIONS)
                .contains(context.request().method())) {
            refuse(context, 413, "This path takes no body");
        } else {
            context.response().putHeader("Allow", "GET, HEAD, OPTIONS");
            refuse(context, 405, "Only GET, HEAD, OPTIONS are answered");
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // the client may have left
    private static void refuse(RoutingContext context, int status, String why) {
        Transfer.of(context).dropBody();
        context.response()
                .setStatusCode(status)
                .putHeader("Content-Type", "text/plain; charset=utf-8")
                .putHeader("Cache-Control", "no-store")
                .end(why + "\n");
    }

    /**
     * Takes charge of the connections that a port accepts from now on, and returns whether Vert.x listens there. Camel has no
     * way to give its server options, and Vert.x tells of a connection only once a whole request has come, so this asks Netty.
     */
    public boolean guard(Vertx vertx, int port) {
        List<Channel> listeners = new ArrayList<>();
        for (EventExecutor executor : ((VertxInternal) vertx).getAcceptorEventLoopGroup()) {
            if (executor instanceof SingleThreadEventLoop loop) {
                loop.submit(() -> loop.registeredChannelsIterator().forEachRemaining(listeners::add))
                        .syncUninterruptibly();
            }
        }
        listeners.removeIf(channel -> !(channel instanceof ServerChannel
                && channel.localAddress() instanceof InetSocketAddress address
                && address.getPort() == port));
        listeners.forEach(listener -> listener.pipeline().addFirst(new ChannelInboundHandlerAdapter() {
            @Override
            public void channelRead(ChannelHandlerContext context, Object accepted) {
                if (admit((Channel) accepted)) {
                    context.fireChannelRead(accepted);
                } else {
                    ((Channel) accepted).unsafe().closeForcibly();
                }
            }
        }));
        return !listeners.isEmpty();
    }

    private synchronized boolean admit(Channel channel) {
        if (open.size() >= limits.maxConnections()) {
            warn("The HTTP server has its " + limits.maxConnections() + " connections, and closes the least active to"
                    + " make room; " + HttpLimits.PREFIX + "maxConnections changes that");
            Optional<Connection> spare = leastMissed();
            if (spare.isEmpty()) {
                return false;
            }
            shed(spare.get());
        }
        Connection connection = new Connection(this, channel);
        open.add(connection);
        channel.pipeline().addFirst(connection);
        channel.closeFuture().addListener(closed -> forget(connection));
        return true;
    }

    /** Idle connections go first, unless they are so few and so young that they are probably about to ask. */
    private Optional<Connection> leastMissed() {
        Map<State, List<Connection>> byState = new EnumMap<>(State.class);
        open.forEach(connection -> byState.computeIfAbsent(connection.state(), none -> new ArrayList<>())
                .add(connection));
        Function<State, List<Connection>> in = state -> byState.getOrDefault(state, List.of());
        return Stream.of(State.NEW, State.IDLE)
                .map(in)
                .flatMap(idle -> stalest(idle)
                        .filter(oldest ->
                                idle.size() > open.size() / 4 || System.nanoTime() - oldest.lastActive() > GRACE_NANOS)
                        .stream())
                .findFirst()
                .or(() -> Stream.of(State.BUSY, State.IDLE, State.NEW)
                        .flatMap(state -> stalest(in.apply(state)).stream())
                        .findFirst());
    }

    private static Optional<Connection> stalest(Collection<Connection> connections) {
        return connections.stream().reduce((one, other) -> one.lastActive() - other.lastActive() <= 0 ? one : other);
    }

    /** Notes how much memory a connection holds now. */
    synchronized void holds(Connection connection, long bytes) {
        release(connection);
        if (bytes > 0 && open.contains(connection)) {
            holders.put(connection, bytes);
            held += bytes;
        }
        while (held > limits.memory()) {
            warn("HTTP clients hold their " + (limits.memory() >> 20) + " MB of memory, so the least active are"
                    + " disconnected; take large bodies with useStreaming=true, or raise -Xmx");
            shed(stalest(holders.keySet().stream()
                            .filter(holder -> holder.state() != State.TRUSTED)
                            .toList())
                    .or(() -> stalest(holders.keySet()))
                    .orElseThrow());
        }
    }

    private void shed(Connection connection) {
        forget(connection);
        connection.close();
    }

    private synchronized void forget(Connection connection) {
        open.remove(connection);
        Long bytes = holders.get(connection);
        release(connection);
        if (bytes != null) {
            closing.put(connection, bytes);
            heldByClosing += bytes;
            exhausted = heldByClosing > limits.memory() / 4;
        }
    }

    /** Notes that nothing refers to a connection's memory any longer. */
    synchronized void freed(Connection connection) {
        forget(connection);
        Long bytes = closing.remove(connection);
        heldByClosing -= bytes == null ? 0 : bytes;
        exhausted = heldByClosing > limits.memory() / 4;
    }

    /** Returns whether closing connections frees memory too slowly, so that none may take more for now. */
    boolean exhausted() {
        return exhausted;
    }

    private void release(Connection connection) {
        Long bytes = holders.remove(connection);
        held -= bytes == null ? 0 : bytes;
    }

    private void warn(String message) {
        if (System.nanoTime() - nextWarning >= 0) {
            nextWarning = System.nanoTime() + WARNING_NANOS;
            LOG.warn("{}", message);
        }
    }
}
