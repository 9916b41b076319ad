package io.camelmedia.internal.base.job;

import io.camelmedia.api.JobCancelledException;
import io.camelmedia.api.MediaException;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.text.Causes;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One piece of work on its own threads, while the caller watches.
 *
 * <p>The first failure on any thread, a stop request or a stall aborts the job. Every wait in a job calls
 * {@link #check} a few times a second, so all its threads then unwind, each freeing what it owns. The caller does not
 * wait for one that is stuck in a long native call.
 */
public final class Job {
    /** The longest that a waiting thread goes without looking for an abort. */
    public static final long POLL_MILLIS = 50;

    private static final long UNWIND_MILLIS = 700;
    private static final long WIND_DOWN_NANOS = TimeUnit.MILLISECONDS.toNanos(900);

    private final String label;
    private final BiFunction<String, Runnable, Thread> threads;
    private final JobLog log;
    private final AtomicReference<Throwable> failure = new AtomicReference<>();
    private volatile boolean aborted;
    private volatile BooleanSupplier unwanted = () -> false;
    private volatile boolean windsDown;
    private volatile long stopSeen = Time.NONE;
    private volatile @Nullable Thread detached;
    private volatile long lastActive = System.nanoTime();

    /** Unwinds a thread of a job that has failed elsewhere. It is never the job's reported cause. */
    static final class Aborted extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Aborted() {
            super("the job was aborted", null, false, false);
        }
    }

    /**
     * Makes a job that has not started.
     *
     * @param label what errors and logs call the input
     * @param threads makes a named thread that has not started
     */
    public Job(String label, BiFunction<String, Runnable, Thread> threads) {
        this.label = label;
        this.threads = threads;
        this.log = new JobLog(label);
    }

    /** Returns a job whose work runs on its caller's thread, with no Camel to lend it others. */
    public static Job unwatched(String label) {
        return new Job(label, (name, task) -> new Thread(task, name));
    }

    /** Makes a job that nobody watches abort itself once the condition holds. */
    public Job abortedWhen(BooleanSupplier condition) {
        unwanted = condition;
        return this;
    }

    public String label() {
        return label;
    }

    /** Throws if the job is aborted. */
    public void check() {
        if (aborted || unwanted.getAsBoolean()) {
            abort();
            throw new Aborted();
        }
    }

    /** Records that the job has moved forward, and throws if it is aborted. */
    public void advance() {
        check();
        lastActive = System.nanoTime();
    }

    /** Waits, and throws as soon as the job is aborted. */
    public void pause(long millis) {
        try {
            for (long left = millis; left > 0; left -= POLL_MILLIS) {
                check();
                Thread.sleep(Math.min(left, POLL_MILLIS));
            }
        } catch (InterruptedException e) {
            abort();
        }
        check();
    }

    /** Runs other people's code on a thread of its own, which is interrupted and left behind on a time-out or an abort. */
    public <T> T within(Duration timeout, Retries.Attempt<T> call) throws Exception {
        java.util.concurrent.FutureTask<T> task = new java.util.concurrent.FutureTask<>(call::run);
        start("request", task);
        try {
            for (long deadline = System.nanoTime() + timeout.toNanos(); ; check()) {
                try {
                    return task.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
                } catch (TimeoutException e) {
                    if (System.nanoTime() - deadline > 0) {
                        throw new TimeoutException(
                                "no answer within the requestTimeout of " + Time.text(Time.micros(timeout)));
                    }
                }
            }
        } catch (ExecutionException e) {
            throw e.getCause() instanceof Exception cause ? cause : e;
        } finally {
            task.cancel(true);
        }
    }

    public void abort() {
        aborted = true;
    }

    public boolean aborted() {
        return aborted;
    }

    /** Makes a stop request first ask the work to finish what it has, as a live stream must, and abort it only if that takes long. */
    public void windDownOnStop() {
        windsDown = true;
    }

    public boolean windingDown() {
        return stopSeen != Time.NONE;
    }

    /** Waits a moment on a monitor that the caller holds, and throws if the job is aborted. */
    @SuppressWarnings("WaitNotInLoop") // the callers loop
    public void waitOn(Object monitor) {
        try {
            monitor.wait(POLL_MILLIS);
        } catch (InterruptedException e) {
            abort();
        }
        check();
    }

    /** Runs the work with nobody watching. If it fails or is aborted, the listener is told, and gets any cause. */
    public void detach(String role, Runnable work, java.util.function.Consumer<@Nullable MediaException> onFailure) {
        detached = start(role, () -> {
            try {
                work.run();
            } catch (RuntimeException | Error e) {
                fail(e);
                onFailure.accept(failure.get() == null ? null : reported(failure.get()));
            }
        });
    }

    /** Waits for detached work that has been aborted, unless it is stuck in a long call. */
    public void awaitDetached() {
        Thread thread = detached;
        try {
            if (thread != null) {
                thread.join(UNWIND_MILLIS / 2);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Returns another job with the same label and threads, which this one's end does not touch. */
    public Job sibling() {
        return new Job(label, threads);
    }

    private void fail(Throwable cause) {
        if (!(cause instanceof Aborted)) {
            failure.compareAndSet(null, cause);
        }
        abort();
    }

    Thread start(String role, Runnable task) {
        Thread thread = newThread(role, task);
        thread.start();
        return thread;
    }

    /** Returns a thread that has not started, and whose failure fails the job. */
    public Thread newThread(String role, Runnable task) {
        Thread thread = threads.apply("Media-" + role, () -> {
            log.attach();
            try {
                task.run();
            } catch (RuntimeException | Error e) {
                fail(e);
            }
        });
        thread.setDaemon(true);
        return thread;
    }

    /** Runs the work on a new thread, and returns its result or throws the job's first failure. */
    public <T> T run(Supplier<T> work, BooleanSupplier stopRequested, Duration stallTimeout) {
        AtomicReference<T> result = new AtomicReference<>();
        if (stopRequested.getAsBoolean()) {
            throw cancelled();
        }
        Thread main = start("job", () -> result.set(work.get()));
        try {
            while (main.isAlive() && !aborted) {
                if (windingDown() || stopRequested.getAsBoolean()) {
                    stop();
                } else if (System.nanoTime() - lastActive > stallTimeout.toNanos()) {
                    fail(new MediaException(label + " made no progress for " + Time.text(Time.micros(stallTimeout))
                            + "; check its source and its sink, or raise stallTimeout"));
                }
                main.join(windsDown && !windingDown() ? 4 * POLL_MILLIS : POLL_MILLIS);
            }
            main.join(UNWIND_MILLIS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            fail(cancelled());
        }
        // Work that completed counts, even if a stop came at the same moment.
        T value = result.get();
        if (value == null) {
            throw reported(failure.get());
        }
        return value;
    }

    private void stop() {
        if (windsDown && !windingDown()) {
            stopSeen = System.nanoTime();
        } else if (!windsDown || System.nanoTime() - stopSeen > WIND_DOWN_NANOS) {
            fail(cancelled());
        }
    }

    public JobCancelledException cancelled() {
        return new JobCancelledException("The job for " + label + " was cancelled, or its route is stopping");
    }

    private MediaException reported(@Nullable Throwable cause) {
        if (cause instanceof MediaException known) {
            return known;
        }
        return new MediaException(
                label + " failed: " + (cause == null ? "it was aborted" : Causes.describe(cause)), cause);
    }
}
