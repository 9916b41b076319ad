package io.camelmedia.internal.base.job;

import java.util.ArrayList;
import java.util.List;

/**
 * Threads that do not outlive their owner's block. Closing the group before {@link #join} aborts the job; either way
 * it waits for them, so what they use can be freed afterwards.
 */
public final class Workers implements AutoCloseable {
    private final Job job;
    private final boolean interruptible;
    private final List<Thread> threads = new ArrayList<>();

    private Workers(Job job, boolean interruptible) {
        this.job = job;
        this.interruptible = interruptible;
    }

    /** For threads that look for an abort themselves. An interrupt would close a channel that other jobs share. */
    public static Workers cooperative(Job job) {
        return new Workers(job, false);
    }

    /** For threads that call other people's blocking code, which only an interrupt can end. */
    public static Workers interruptible(Job job) {
        return new Workers(job, true);
    }

    public void spawn(String role, Runnable task) {
        threads.removeIf(thread -> !thread.isAlive());
        threads.add(job.start(role, task));
    }

    /** Waits until all have ended, and throws if the job is aborted. */
    public void join() {
        for (Thread thread : threads) {
            while (!ended(thread)) {
                job.check();
            }
        }
        job.check();
    }

    /** Waits for threads that are known to be ending, whether or not the job is aborted. */
    public void awaitIdle() {
        while (!threads.isEmpty()) {
            threads.removeIf(this::ended);
        }
    }

    private boolean ended(Thread thread) {
        try {
            thread.join(Job.POLL_MILLIS);
        } catch (InterruptedException e) {
            job.abort();
        }
        return !thread.isAlive();
    }

    @Override
    public void close() {
        for (Thread thread : threads) {
            if (thread.isAlive()) {
                job.abort();
                if (interruptible) {
                    thread.interrupt();
                }
            }
        }
        awaitIdle();
    }
}
