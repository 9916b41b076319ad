package io.camelmedia.internal.base.job;

import java.time.Duration;

/** Runs small tasks later, unless the application stops first. */
public interface Scheduler {
    void schedule(Duration delay, Runnable task);
}
