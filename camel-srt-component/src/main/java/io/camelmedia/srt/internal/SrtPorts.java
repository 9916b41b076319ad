package io.camelmedia.srt.internal;

import io.camelmedia.internal.stream.server.Admission;
import io.camelmedia.internal.stream.server.SharedPorts;
import io.camelmedia.internal.stream.server.StreamServer;
import io.camelmedia.srt.internal.socket.Addresses;
import io.camelmedia.srt.internal.socket.SocketOptions;
import io.camelmedia.srt.internal.socket.SrtConnection;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.function.Supplier;
import org.apache.camel.CamelContext;

/** The ports that a component listens on with libsrt. */
public final class SrtPorts extends SharedPorts<SrtConnection, SrtSettings> {
    private final Supplier<CamelContext> context;

    public SrtPorts(Supplier<CamelContext> context) {
        this.context = context;
    }

    @Override
    protected InetSocketAddress address(SrtSettings endpoint) throws IOException {
        return Addresses.resolve(endpoint.target().address());
    }

    /** Each endpoint has its own passphrase, which is set in the handshake. */
    @Override
    protected SocketOptions socketOptions(SrtSettings endpoint) {
        return new SocketOptions(endpoint.socket().numbers(), null, null);
    }

    @Override
    public Admission admission(SrtSettings endpoint) {
        return endpoint.admission();
    }

    @Override
    protected AutoCloseable listen(
            InetSocketAddress address, SrtSettings first, StreamServer<SrtConnection, SrtSettings> server)
            throws IOException {
        return new SrtPort(address, socketOptions(first), server, context.get().getExecutorServiceManager())::close;
    }
}
