package io.camelmedia.ffmpeg.internal.sink;

import io.camelmedia.internal.base.Reflection;
import io.camelmedia.internal.base.text.Causes;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.apache.camel.CamelContext;
import org.apache.camel.Endpoint;
import org.apache.camel.RuntimeCamelException;
import org.apache.camel.component.file.GenericFileOperations;
import org.apache.camel.support.service.ServiceSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Connections to FTP and SFTP servers, made by Camel's endpoints. Each serves one request at a time, and is kept briefly for the next. */
final class RemoteConnections extends ServiceSupport {
    private static final Logger LOG = LoggerFactory.getLogger(RemoteConnections.class);
    private static final int MOST_IDLE = 64;
    private static final int IDLE_SECONDS = 15;

    private final List<Idle> idle = new ArrayList<>();

    /** One wait of a connection, so that the timer of an earlier one does not end it. */
    private static final class Idle {
        final Endpoint endpoint;
        final GenericFileOperations<?> connection;

        Idle(Endpoint endpoint, GenericFileOperations<?> connection) {
            this.endpoint = endpoint;
            this.connection = connection;
        }
    }

    static synchronized RemoteConnections of(CamelContext context) {
        RemoteConnections connections = context.hasService(RemoteConnections.class);
        if (connections == null) {
            connections = new RemoteConnections();
            try {
                context.addService(connections, true, true);
            } catch (Exception e) {
                throw RuntimeCamelException.wrapRuntimeException(e);
            }
        }
        return connections;
    }

    /** Returns a connection that is logged in, which the caller either keeps here or closes. */
    GenericFileOperations<?> take(Endpoint endpoint) {
        for (Idle waiting = poll(endpoint); waiting != null; waiting = poll(endpoint)) {
            if (alive(waiting.connection)) {
                return waiting.connection;
            }
            close(waiting.connection);
        }
        var connection = (GenericFileOperations<?>) Reflection.require(endpoint, "createRemoteFileOperations");
        try {
            Reflection.require(
                    connection, "connect", Reflection.require(endpoint, "getConfiguration"), endpoint.createExchange());
            return connection;
        } catch (RuntimeException e) {
            close(connection);
            throw e;
        }
    }

    private @Nullable Idle poll(Endpoint endpoint) {
        synchronized (idle) {
            for (int i = idle.size() - 1; i >= 0; i--) {
                if (idle.get(i).endpoint.equals(endpoint)) {
                    return idle.remove(i);
                }
            }
            return null;
        }
    }

    private static boolean alive(GenericFileOperations<?> connection) {
        try {
            return Reflection.require(connection, "sendNoop").equals(true);
        } catch (RuntimeException e) {
            return false;
        }
    }

    void keep(Endpoint endpoint, GenericFileOperations<?> connection) {
        Idle waiting = new Idle(endpoint, connection);
        boolean kept;
        synchronized (idle) {
            kept = isStarted() && idle.size() < MOST_IDLE && idle.add(waiting);
        }
        if (kept) {
            CompletableFuture.delayedExecutor(IDLE_SECONDS, TimeUnit.SECONDS).execute(() -> expire(waiting));
        } else {
            close(connection);
        }
    }

    private void expire(Idle waiting) {
        synchronized (idle) {
            if (!idle.remove(waiting)) {
                return;
            }
        }
        close(waiting.connection);
    }

    /** Closes a connection without waiting, since FTP's goodbye waits for a server that may be gone. */
    static void close(GenericFileOperations<?> connection) {
        Thread closer = new Thread(
                () -> {
                    try {
                        Reflection.call(connection, "forceDisconnect");
                    } catch (RuntimeException e) {
                        LOG.debug("A connection did not close cleanly: {}", Causes.describe(e));
                    }
                },
                "camel-media-disconnect");
        closer.setDaemon(true);
        closer.start();
    }

    @Override
    protected void doStop() {
        synchronized (idle) {
            idle.forEach(waiting -> close(waiting.connection));
            idle.clear();
        }
    }
}
