package io.camelmedia.ffmpeg.internal.http;

import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.http.HttpVersion;
import io.vertx.ext.web.RoutingContext;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One request and its answer, on the thread of their connection. It sets no handler on either, since each takes only one. */
public final class Transfer {
    private static final String KEY = Transfer.class.getName();
    private static final int SWITCHING_PROTOCOLS = 101;

    private final HttpServerRequest request;
    private final HttpServerResponse response;
    private final Supplier<BodyPolicy> decision;
    private final boolean announcesBody;
    private @Nullable BodyPolicy policy;
    private boolean trusted;

    /** Takes what decides about a body, which is asked only if there is one. */
    Transfer(RoutingContext context, Supplier<BodyPolicy> decision) {
        this.decision = decision;
        request = context.request();
        response = context.response();
        announcesBody = request.headers().contains("Transfer-Encoding")
                || !Objects.requireNonNullElse(request.getHeader("Content-Length"), "0")
                        .matches("0+");
        context.put(KEY, this);
    }

    static boolean exists(RoutingContext context) {
        return context.get(KEY) != null;
    }

    /** Returns that of a request which {@link Connections} has seen. */
    public static Transfer of(RoutingContext context) {
        return Objects.requireNonNull(context.get(KEY));
    }

    /** Notes that the client has proved who it is, so that strangers are disconnected before it. */
    public void trust() {
        trusted = true;
    }

    /** Returns whether the headers announce a body. In HTTP/2 one can come unannounced, which then ends the connection. */
    public boolean forbidBody() {
        policy = BodyPolicy.FORBIDDEN;
        return announcesBody;
    }

    /** Readies the answer to a request whose body is not wanted. What is on its way is dropped, or the client would miss the answer. */
    public void dropBody() {
        if (announcesBody && !multiplexed()) {
            response.putHeader("Connection", "close");
        }
        request.resume();
    }

    private BodyPolicy policy() {
        if (policy == null) {
            policy = decision.get();
        }
        return policy;
    }

    boolean announcesForbiddenBody() {
        return announcesBody && policy().equals(BodyPolicy.FORBIDDEN);
    }

    boolean sendsForbiddenBody() {
        return request.bytesRead() > 0 && !answered() && policy().equals(BodyPolicy.FORBIDDEN);
    }

    long bodyMemory() {
        return (announcesBody || request.bytesRead() > 0) && !answered() ? policy().memory(request.bytesRead()) : 0;
    }

    boolean announcesBody() {
        return announcesBody;
    }

    boolean receiving() {
        return (announcesBody || multiplexed()) && !request.isEnded();
    }

    boolean multiplexed() {
        return request.version() == HttpVersion.HTTP_2;
    }

    boolean answered() {
        return response.ended() || response.closed();
    }

    /** Returns whether the connection now carries something else, such as the application's own WebSocket. */
    boolean upgraded() {
        return response.getStatusCode() == SWITCHING_PROTOCOLS;
    }

    boolean trusted() {
        return trusted;
    }
}
