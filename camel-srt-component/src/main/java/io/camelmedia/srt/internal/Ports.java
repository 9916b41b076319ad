package io.camelmedia.srt.internal;

import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.srt.internal.socket.Addresses;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.Map;
import org.apache.camel.spi.ExecutorServiceManager;

/** The ports that a component listens on, each open for as long as an endpoint uses it. */
public final class Ports {
    private final Map<InetSocketAddress, SrtPort> open = new HashMap<>();

    /** Lets peers through to a desk until the first resources are closed, and keeps its port open until the second are. */
    synchronized void join(Desk desk, ExecutorServiceManager threads, Resources admitting, Resources connected)
            throws IOException {
        InetSocketAddress address = Addresses.resolve(desk.settings().target().address());
        SrtPort port = open.containsKey(address)
                ? open.get(address)
                : new SrtPort(address, desk.settings().socket(), threads);
        open.put(address, port);
        port.users++;
        connected.own(() -> leave(address, port));
        port.add(desk, admitting);
    }

    private synchronized void leave(InetSocketAddress address, SrtPort port) throws InterruptedException {
        if (--port.users == 0) {
            open.remove(address);
            port.close();
        }
    }
}
