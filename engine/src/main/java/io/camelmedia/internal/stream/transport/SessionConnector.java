package io.camelmedia.internal.stream.transport;

import io.camelmedia.api.MediaException;
import io.camelmedia.internal.av.AvException;
import io.camelmedia.internal.av.PacketReader;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.stream.fanout.Connector;
import io.camelmedia.internal.stream.relay.TransportFeed;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Reads one stream from the sessions that bring it, one after another. */
public abstract class SessionConnector<C extends Connection> implements Connector {
    private final TransportFeed relay = new TransportFeed();
    private final Limits limits;
    private final long timeout;

    /** Takes how long a peer that has connected may send no media, in microseconds. */
    protected SessionConnector(Limits limits, long timeout) {
        this.limits = limits;
        this.timeout = timeout;
    }

    /** Waits for the next session, until the condition holds. */
    protected abstract Session<C> next(Job job, BooleanSupplier interrupted) throws IOException;

    @Override
    public final PacketReader connect(Job job, BooleanSupplier giveUp) throws IOException {
        // A listener waits for a peer as long as it takes, but not for the first bytes of one that has come.
        AtomicLong arrived = new AtomicLong(Time.NONE);
        BooleanSupplier interrupted = () -> giveUp.getAsBoolean()
                || (arrived.get() != Time.NONE && (System.nanoTime() - arrived.get()) / 1000 > timeout);
        Session<C> session = next(job, interrupted);
        arrived.set(System.nanoTime());
        Consumer<String> hangUp = why -> session.close(job.aborted() ? Session.EXCHANGE_ENDED : why);
        try {
            return session.connection().read(limits, relay, interrupted, hangUp);
        } catch (IOException | UncheckedIOException | MediaException | AvException e) {
            hangUp.accept(Session.NO_MEDIA);
            if (interrupted.getAsBoolean()) {
                throw new IOException(
                        "a peer connected, and sent no video or audio within the timeout of " + Time.text(timeout));
            }
            throw e;
        } finally {
            arrived.set(Time.NONE);
        }
    }

    @Override
    public final Optional<TransportFeed> transport() {
        return Optional.of(relay);
    }
}
