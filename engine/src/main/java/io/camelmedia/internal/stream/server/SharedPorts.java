package io.camelmedia.internal.stream.server;

import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.stream.transport.Connection;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.Map;

/**
 * The ports that one component listens on, each open for as long as an endpoint uses it. A protocol says how to open one.
 *
 * @param <E> what the protocol knows of an endpoint
 */
public abstract class SharedPorts<C extends Connection, E> {
    private final Map<InetSocketAddress, Port> open = new HashMap<>();

    private final class Port {
        final StreamServer<C, E> server = new StreamServer<>();
        final Resources sockets = new Resources();
        final Object options;
        int users;

        Port(Object options) {
            this.options = options;
        }
    }

    /** Returns the resolved address that an endpoint listens on. */
    protected abstract InetSocketAddress address(E endpoint) throws IOException;

    /** Returns what all endpoints of a port must have the same. It is quoted in an error, so it holds no secret. */
    protected abstract Object socketOptions(E endpoint);

    public abstract Admission admission(E endpoint);

    /** Opens a port for the first of its endpoints, and asks the server about each peer until the result is closed. */
    protected abstract AutoCloseable listen(InetSocketAddress address, E first, StreamServer<C, E> server)
            throws IOException;

    /** Lets peers through to a handler until the first resources are closed, and keeps its port open until the second are. */
    public final synchronized void join(E endpoint, PeerHandler<C> handler, Resources admitting, Resources running)
            throws IOException {
        InetSocketAddress address = address(endpoint);
        Port port = open.containsKey(address) ? open.get(address) : open(address, endpoint);
        port.users++;
        running.own(() -> leave(address, port));
        if (!port.options.equals(socketOptions(endpoint))) {
            throw new IllegalArgumentException(handler.url + " is open with other socket options, " + port.options
                    + "; give its endpoints the same");
        }
        port.server.add(handler, endpoint, admitting);
        // Peers can be told of the end only while the port is still open.
        running.own(handler.sessions::closeAll);
    }

    private Port open(InetSocketAddress address, E first) throws IOException {
        Port port = new Port(socketOptions(first));
        port.sockets.own(listen(address, first, port.server));
        open.put(address, port);
        return port;
    }

    private synchronized void leave(InetSocketAddress address, Port port) {
        if (--port.users == 0) {
            open.remove(address);
            port.sockets.close();
        }
    }
}
