package io.camelmedia.internal.stream.server;

import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.stream.transport.Connection;
import io.camelmedia.internal.stream.transport.Session;
import io.camelmedia.internal.stream.transport.SessionConnector;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One published stream: its first session, and those of a publisher that returns or takes over. */
public final class Publication<C extends Connection> extends SessionConnector<C> {
    private final Session<C> first;
    private final AtomicBoolean finished = new AtomicBoolean();
    private final AtomicBoolean predecessorFinished;
    private @Nullable Session<C> current;
    private @Nullable Session<C> waiting;
    private long lastSeen = System.nanoTime();
    private boolean closed;
    private volatile boolean started;
    private volatile boolean evicted;

    Publication(Limits limits, long timeout, Session<C> first, @Nullable Publication<C> predecessor) {
        super(limits, timeout);
        this.first = first;
        waiting = first;
        predecessorFinished = predecessor == null ? new AtomicBoolean(true) : predecessor.finished;
    }

    public String name() {
        return first.name();
    }

    /** Returns the connection that began it. */
    public C publisher() {
        return first.connection();
    }

    /** Returns whether the route is done with the last stream of this name, whose outputs this one is likely to want. */
    public boolean predecessorFinished() {
        return predecessorFinished.get();
    }

    void markFinished() {
        finished.set(true);
    }

    /** Takes over a session in place of any other, unless the stream is over. */
    synchronized boolean offer(Session<C> next) {
        if (over() || (!started && !connected())) {
            return false;
        }
        // One that has broken still has its last packets to give.
        Stream.of(current, waiting)
                .filter(old -> old != null && (old.alive() || old.equals(waiting)))
                .forEach(old -> old.close("another publisher has taken over"));
        waiting = next;
        lastSeen = System.nanoTime();
        notifyAll();
        return true;
    }

    @Override
    protected synchronized Session<C> next(Job job, BooleanSupplier interrupted) throws IOException {
        while (waiting == null) {
            if (evicted || interrupted.getAsBoolean()) {
                throw new InterruptedIOException("its publisher has not returned");
            }
            job.waitOn(this);
        }
        Session<C> next = waiting;
        current = next;
        waiting = null;
        return next;
    }

    /** Says that media has come. Until then there is no grace: the end of a connection is the end of the stream. */
    public void markStarted() {
        started = true;
    }

    @Override
    public synchronized boolean listens() {
        return started || waiting != null;
    }

    synchronized boolean connected() {
        return waiting != null || (current != null && current.alive());
    }

    synchronized long lastSeen() {
        return lastSeen;
    }

    /** Ends the wait for its publisher. */
    void evict() {
        evicted = true;
    }

    @Override
    public boolean exhausted() {
        return evicted;
    }

    synchronized boolean over() {
        return closed || evicted;
    }

    @Override
    public synchronized void close() {
        closed = true;
        if (waiting != null) {
            waiting.close(Session.EXCHANGE_ENDED);
            waiting = null;
        }
    }
}
