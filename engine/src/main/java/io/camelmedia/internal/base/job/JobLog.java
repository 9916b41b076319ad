package io.camelmedia.internal.base.job;

import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;

/** The name and the allowance of log lines that the threads of one job share, for what a native library says on them. */
public final class JobLog {
    private static final int LINES_PER_WINDOW = 10;
    private static final long WINDOW_NANOS = TimeUnit.SECONDS.toNanos(10);
    /** For FFmpeg's own worker threads, which belong to no job that Java can see. */
    private static final JobLog NO_JOB = new JobLog("ffmpeg");

    private static final ThreadLocal<JobLog> CURRENT = ThreadLocal.withInitial(() -> NO_JOB);

    private final String job;
    private long windowStart = System.nanoTime();
    private int lines;

    JobLog(String job) {
        this.job = job;
    }

    /** Returns that of the calling thread's job. */
    public static JobLog current() {
        return CURRENT.get();
    }

    /** Makes it the calling thread's from now on. */
    void attach() {
        CURRENT.set(this);
    }

    /** Logs a line as a warning or for debugging, unless the allowance is spent. */
    public synchronized void write(Logger log, boolean warning, String line) {
        if (System.nanoTime() - windowStart > WINDOW_NANOS) {
            windowStart = System.nanoTime();
            lines = 0;
        }
        if (lines == LINES_PER_WINDOW) {
            log.info("{}: more FFmpeg messages follow; they are left out for up to 10s", job);
        } else if (lines < LINES_PER_WINDOW) {
            if (warning) {
                log.warn("{}: {}", job, line);
            } else {
                log.debug("{}: {}", job, line);
            }
        }
        lines = Math.min(lines, LINES_PER_WINDOW) + 1;
    }
}
