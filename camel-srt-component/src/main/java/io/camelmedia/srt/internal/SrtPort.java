package io.camelmedia.srt.internal;

import io.camelmedia.internal.stream.server.AccessDenied;
import io.camelmedia.internal.stream.server.AccessRequest;
import io.camelmedia.internal.stream.server.StreamServer;
import io.camelmedia.srt.api.SrtAuthorizer;
import io.camelmedia.srt.api.SrtDecision;
import io.camelmedia.srt.api.SrtRequest;
import io.camelmedia.srt.internal.socket.Addresses;
import io.camelmedia.srt.internal.socket.SocketOptions;
import io.camelmedia.srt.internal.socket.SrtConnection;
import io.camelmedia.srt.internal.socket.SrtListener;
import io.camelmedia.srt.internal.socket.StreamId;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.camel.spi.ExecutorServiceManager;
import org.jspecify.annotations.Nullable;

/** One listening port: it puts each handshake to the server and to the endpoint's authorizer, and answers in SRT's codes. */
final class SrtPort {
    private static final long AUTHORIZER_MILLIS = 500;
    private static final int MOST_AUTHORIZING = 4;
    private static final long SWEEP_NANOS = TimeUnit.MILLISECONDS.toNanos(200);

    /** SRT's codes are HTTP's plus this, but for the one for an overload. */
    private static final int HTTP_CODES = 1000;

    private final StreamServer<SrtConnection, SrtSettings> server;
    private final ExecutorService authorizing;
    private final SrtListener listener;
    private final Thread thread;
    private volatile boolean closed;

    private static final class Rejection extends Exception {
        private static final long serialVersionUID = 1L;
        final int code;

        Rejection(int code, String why) {
            super(why + " (SRT code " + code + ")", null, false, false);
            this.code = code;
        }
    }

    SrtPort(
            InetSocketAddress address,
            SocketOptions options,
            StreamServer<SrtConnection, SrtSettings> server,
            ExecutorServiceManager threads)
            throws IOException {
        this.server = server;
        authorizing = new ThreadPoolExecutor(
                0,
                MOST_AUTHORIZING,
                10,
                TimeUnit.SECONDS,
                new SynchronousQueue<>(),
                task -> threads.newThread("Media-authorizer", task));
        listener = new SrtListener(address, options, this::answer);
        thread = threads.newThread("Media-accept", this::run);
        thread.start();
    }

    private void run() {
        long swept = System.nanoTime();
        try (listener) {
            while (!closed) {
                listener.accept();
                if (System.nanoTime() - swept > SWEEP_NANOS) {
                    swept = System.nanoTime();
                    server.removeClosedReaders();
                }
            }
        }
    }

    private SrtDecision answer(SrtListener.Handshake handshake) {
        StreamId id = StreamId.parse(handshake.streamId());
        AccessRequest<SrtConnection, SrtSettings> request = server.request(
                id.fault().isPresent() ? "" : id.name(),
                id.allows(true),
                id.allows(false),
                Addresses.text(handshake.peer()));
        try {
            return admit(request, id, handshake);
        } catch (Rejection rejection) {
            request.refused(String.valueOf(rejection.getMessage()));
            return SrtDecision.reject(rejection.code);
        }
    }

    private SrtDecision admit(
            AccessRequest<SrtConnection, SrtSettings> request, StreamId id, SrtListener.Handshake handshake)
            throws Rejection {
        if (id.fault().isPresent()) {
            throw new Rejection(
                    SrtDecision.BAD_REQUEST,
                    "its stream id cannot name a stream: " + id.fault().get());
        }
        try {
            SrtSettings endpoint = request.route();
            SrtRequest asked =
                    new SrtRequest(handshake.streamId(), id.name(), request.publishing(), id.parts(), handshake.peer());
            String passphrase = authorize(endpoint.authorizer(), asked)
                    .passphrase()
                    .orElse(endpoint.socket().passphrase());
            request.reserve(handshake::alive, handshake.bonded());
            handshake.then(
                    request::connected,
                    () -> request.refused("its handshake failed; check that its passphrase is the same"));
            return passphrase == null ? SrtDecision.accept() : SrtDecision.accept(passphrase);
        } catch (AccessDenied denied) {
            throw inSrtTerms(denied);
        }
    }

    private static Rejection inSrtTerms(AccessDenied denied) {
        String why = switch (denied.status()) {
            case AccessDenied.BAD_REQUEST -> denied.getMessage() + " in a stream id";
            case AccessDenied.FORBIDDEN -> "it is not in allowedStreamIds";
            case AccessDenied.BAD_MODE -> "the mode in its stream id is not one that this port has";
            case AccessDenied.CONFLICT ->
                "that stream has a publisher; give each its own stream id, or set takeOver=true";
            default -> String.valueOf(denied.getMessage());
        };
        return new Rejection(
                denied.status() == AccessDenied.OVERLOAD ? SrtDecision.OVERLOAD : HTTP_CODES + denied.status(), why);
    }

    private SrtDecision authorize(@Nullable SrtAuthorizer authorizer, SrtRequest request) throws Rejection {
        if (authorizer == null) {
            return SrtDecision.accept();
        }
        FutureTask<SrtDecision> asked = new FutureTask<>(() -> {
            SrtDecision decision = Objects.requireNonNull(authorizer.authorize(request));
            decision.passphrase().ifPresent(SocketOptions::checkPassphrase);
            return decision;
        });
        try {
            authorizing.execute(asked);
            SrtDecision decision = asked.get(AUTHORIZER_MILLIS, TimeUnit.MILLISECONDS);
            if (decision.rejectCode() != 0) {
                throw new Rejection(decision.rejectCode(), "the authorizer refused it");
            }
            return decision;
        } catch (ExecutionException e) {
            // Its message may quote the stream id, and with it a password.
            throw new Rejection(
                    SrtDecision.INTERNAL_ERROR,
                    "the authorizer threw "
                            + Objects.requireNonNullElse(e.getCause(), e)
                                    .getClass()
                                    .getName() + ", or gave a passphrase that has not 10 to 79 characters");
        } catch (TimeoutException | RejectedExecutionException | InterruptedException e) {
            asked.cancel(true);
            throw new Rejection(
                    SrtDecision.INTERNAL_ERROR, "the authorizer did not answer within " + AUTHORIZER_MILLIS + "ms");
        }
    }

    void close() throws InterruptedException {
        closed = true;
        authorizing.shutdownNow();
        thread.join(2 * AUTHORIZER_MILLIS);
    }
}
