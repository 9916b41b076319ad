package io.camelmedia.internal.base.job;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A bounded queue between threads of a job. It owns what it holds: an item that is never taken is released when the
 * queue is closed, or at once if it cannot be put.
 */
public final class BoundedQueue<T> implements AutoCloseable {
    private final Job job;
    private final int capacity;
    private final Consumer<T> release;
    private final Deque<T> items = new ArrayDeque<>();
    private boolean ended;

    public BoundedQueue(Job job, int capacity, Consumer<T> release) {
        this.job = job;
        this.capacity = capacity;
        this.release = release;
    }

    /** Waits for room. */
    public synchronized void put(T item) {
        try {
            job.check();
            while (items.size() >= capacity) {
                job.waitOn(this);
            }
        } catch (RuntimeException e) {
            release.accept(item);
            throw e;
        }
        items.add(item);
        notifyAll();
    }

    /** Says that nothing more will be put. */
    public synchronized void end() {
        ended = true;
        notifyAll();
    }

    /** Waits for an item, which the caller then owns, and returns null once the queue has ended and is empty. */
    public synchronized @Nullable T take() {
        while (items.isEmpty() && !ended) {
            job.waitOn(this);
        }
        job.advance();
        T item = items.poll();
        // A full queue's writer sleeps until there is room for several items, which saves context switches.
        if (items.size() <= capacity / 2) {
            notifyAll();
        }
        return item;
    }

    /** Lends each item to the action and then releases it, until the queue ends. */
    public void forEach(Consumer<T> action) {
        for (T item = take(); item != null; item = take()) {
            try {
                action.accept(item);
            } finally {
                release.accept(item);
            }
        }
    }

    @Override
    public synchronized void close() {
        items.forEach(release);
        items.clear();
    }
}
