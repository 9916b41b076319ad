package io.camelmedia.ffmpeg.internal.transport;

import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.stream.server.Readers;
import io.camelmedia.internal.stream.server.SharedPorts;
import io.camelmedia.internal.stream.transport.Connection;
import java.util.Objects;
import org.apache.camel.Endpoint;
import org.jspecify.annotations.Nullable;

/**
 * A producer that listens on a shared port from its start. A subclass offers each stream to {@link #readers} in its protocol's form.
 *
 * @param <E> what the protocol knows of an endpoint
 */
public abstract class ServerProducer<C extends Connection, E> extends SessionProducer<C> {
    private final SharedPorts<C, E> ports;
    private final E protocol;
    private volatile @Nullable Readers<C> readers;

    protected ServerProducer(
            Endpoint endpoint,
            TransportSettings settings,
            ConnectionEvents<C> events,
            SharedPorts<C, E> ports,
            E protocol) {
        super(endpoint, settings, events);
        this.ports = ports;
        this.protocol = protocol;
    }

    protected final Readers<C> readers() {
        return Objects.requireNonNull(readers);
    }

    @Override
    protected void doStart() throws Exception {
        super.doStart();
        readers = new Readers<>(settings.label(), ports.admission(protocol), settings.name(), sessions());
        Resources admitting = new Resources();
        ports.join(protocol, readers(), admitting, running);
        running.own(admitting);
    }
}
