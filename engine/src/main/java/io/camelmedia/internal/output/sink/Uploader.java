package io.camelmedia.internal.output.sink;

import io.camelmedia.internal.base.job.BoundedQueue;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Workers;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;

/** Sends one job's files to its sink on threads of their own, a few at a time. One thread at a time may call it. */
public final class Uploader implements AutoCloseable {
    private final Sink sink;
    private final Job job;
    private final int parallelism;
    private final Workers workers;
    private final BoundedQueue<Upload> queue;
    private int threads;
    private int sent;
    private int acknowledged;
    private long bytes;

    private record Upload(OutputFile file, Payload payload, CompletableFuture<Void> stored) {}

    public Uploader(Sink sink, Job job, int parallelism) {
        this.sink = sink;
        this.job = job;
        this.parallelism = parallelism;
        workers = Workers.interruptible(job);
        queue = new BoundedQueue<>(job, parallelism, upload -> upload.payload.close());
    }

    /** Copies the bytes and queues them, blocking while the sink is behind. The result completes if the sink acknowledges them. */
    public CompletionStage<Void> send(OutputFile file, Payload.Content content) {
        sent++;
        bytes += content.size();
        if (threads < Math.min(parallelism, unacknowledged())) {
            threads++;
            workers.spawn("upload", () -> queue.forEach(this::deliver));
        }
        Upload upload = new Upload(file, Payload.copyOf(content), new CompletableFuture<>());
        queue.put(upload);
        return upload.stored;
    }

    /** Counts files that another run has stored. */
    public synchronized void count(int files, long size) {
        sent += files;
        acknowledged += files;
        bytes += size;
    }

    private void deliver(Upload upload) {
        sink.put(upload.file, upload.payload, job);
        upload.stored.complete(null);
        synchronized (this) {
            acknowledged++;
            notifyAll();
        }
    }

    private synchronized int unacknowledged() {
        return sent - acknowledged;
    }

    /** Waits until the sink has acknowledged everything sent so far. */
    public synchronized void await() {
        while (unacknowledged() > 0) {
            job.waitOn(this);
        }
    }

    public int files() {
        return sent;
    }

    public long bytes() {
        return bytes;
    }

    @Override
    public void close() {
        try (queue;
                workers) {
            queue.end();
            if (unacknowledged() == 0) {
                workers.awaitIdle();
            }
        }
    }
}
