package io.camelmedia.srt.internal;

import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.job.Job;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The connections that a listener gets for one stream: the first, and those of a publisher that returns or takes over. */
final class Publication extends Reception {
    private Connections.@Nullable Connection current;
    private Connections.@Nullable Connection waiting;
    private long lastSeen = System.nanoTime();
    private boolean closed;
    private volatile boolean flowed;
    private volatile boolean evicted;

    Publication(Limits limits, long timeout, Connections.Connection first) {
        super(limits, timeout);
        waiting = first;
    }

    /** Takes over a connection in place of any other, unless the stream is over. */
    synchronized boolean offer(Connections.Connection next) {
        if (closed || evicted || (!flowed && !connected())) {
            return false;
        }
        // One that has broken still has its last packets to give.
        Stream.of(current, waiting)
                .filter(old -> old != null && (old.alive() || old.equals(waiting)))
                .forEach(old -> old.hangUp("another publisher has taken over"));
        waiting = next;
        lastSeen = System.nanoTime();
        notifyAll();
        return true;
    }

    @Override
    synchronized Connections.Connection next(Job job, BooleanSupplier interrupted) throws IOException {
        while (waiting == null) {
            if (evicted || interrupted.getAsBoolean()) {
                throw new InterruptedIOException("its publisher has not returned");
            }
            job.waitOn(this);
        }
        Connections.Connection next = waiting;
        current = next;
        waiting = null;
        return next;
    }

    /** Says that media has come. Until then, the end of a connection is the end of the stream. */
    void flowed() {
        flowed = true;
    }

    @Override
    public synchronized boolean listens() {
        return flowed || waiting != null;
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
            waiting.hangUp("its exchange has ended");
            waiting = null;
        }
    }
}
