package io.camelmedia.internal.output.sink;

import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Workers;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Sends one job's files to its sink, a few at a time, on threads that end when there is nothing to send. One thread at a
 * time may call it.
 */
public final class Uploader implements AutoCloseable {
    private static final long IDLE_NANOS = TimeUnit.MILLISECONDS.toNanos(Job.POLL_MILLIS);

    private final Sink sink;
    private final Job job;
    private final int parallelism;
    private final Workers workers;
    private final Deque<Request> queue = new ArrayDeque<>();
    private int threads;
    private int pending;
    private boolean closed;

    private record Request(Runnable action, @Nullable Payload payload) implements AutoCloseable {
        @Override
        public void close() {
            if (payload != null) {
                payload.close();
            }
        }
    }

    /** With a parallelism of 0, each request is made at once on the caller's thread. */
    public Uploader(Sink sink, Job job, int parallelism) {
        this.sink = sink;
        this.job = job;
        this.parallelism = parallelism;
        workers = Workers.interruptible(job);
    }

    /** Takes over a payload, blocking while the sink is behind. The result completes if the sink acknowledges it. */
    public CompletionStage<Void> send(OutputFile file, Payload payload) {

        CompletableFuture<Void> stored = new CompletableFuture<>();
        submit(new Request(
                () -> {
                    sink.put(file, payload, job);
                    stored.complete(null);
                },
                payload));
        return stored;
    }

    /** Makes a request of another kind in the same way. */
    public void run(Runnable request) {
        submit(new Request(request, null));
    }

    private void submit(Request request) {
        if (parallelism > 0) {
            enqueue(request);
            return;
        }
        try (request) {
            request.action.run();
        }
    }

    private synchronized void enqueue(Request request) {
        queue.add(request);
        pending++;
        job.check();
        if (threads < Math.min(parallelism, pending)) {
            threads++;
            workers.spawn("upload", this::work);
        }
        notifyAll();
        while (queue.size() > parallelism) {
            job.waitOn(this);
        }
    }

    private void work() {
        for (Request next = next(0); next != null; next = next(1)) {
            try (Request request = next) {
                request.action.run();
            }
        }
    }

    /** Takes how many requests the calling thread has just finished, and returns null if that thread is to end. */
    private synchronized @Nullable Request next(int finished) {
        pending -= finished;
        if (pending == 0) {
            notifyAll();
        }
        for (long since = System.nanoTime(); queue.isEmpty(); job.waitOn(this)) {
            if (closed || System.nanoTime() - since >= IDLE_NANOS) {
                threads--;
                return null;
            }
        }
        job.advance();
        if (queue.size() > parallelism) {
            notifyAll();
        }
        return queue.remove();
    }

    /** Waits until the sink has acknowledged everything sent so far. */
    public synchronized void await() {
        while (pending > 0) {
            job.waitOn(this);
        }
    }

    /** Aborts the job if a request is still to be answered. */
    @Override
    public void close() {
        try (workers) {
            if (stop()) {
                workers.awaitIdle();
            }
        }
    }

    /** Drops the requests that have not begun, and returns whether all were answered. */
    private synchronized boolean stop() {
        closed = true;
        queue.forEach(Request::close);
        queue.clear();
        notifyAll();
        return pending == 0;
    }
}
