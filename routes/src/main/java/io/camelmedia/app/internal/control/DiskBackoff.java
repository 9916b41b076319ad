package io.camelmedia.app.internal.control;

import io.camelmedia.api.OutputException;
import io.camelmedia.app.internal.store.Database;
import io.camelmedia.internal.base.text.Causes;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Says when jobs may be tried again after the server's disk has refused one: once it has more room, or after a pause that grows. */
final class DiskBackoff {
    private static final Logger LOG = LoggerFactory.getLogger(DiskBackoff.class);
    private static final long LEAST_ROOM = 64 << 10;
    private static final long FIRST_PAUSE_NANOS = TimeUnit.SECONDS.toNanos(1);
    private static final long LONGEST_PAUSE_NANOS = TimeUnit.SECONDS.toNanos(30);

    private final Path folder;
    private @Nullable String problem;
    private boolean waiting;
    private long since;
    private long pause;
    private long room;

    DiskBackoff(Path folder) {
        this.folder = folder;
    }

    /** A job writes only to the server's own folders, so a write that fails says nothing against the job. */
    static boolean blames(Throwable failure) {
        List<Throwable> chain = Causes.chain(failure);
        return chain.stream().anyMatch(OutputException.class::isInstance)
                && chain.stream().anyMatch(cause -> cause instanceof IOException || cause instanceof SQLException);
    }

    synchronized void begin(Throwable failure) {
        boolean first = problem == null;
        pause = problem == null ? FIRST_PAUSE_NANOS : Math.min(2 * pause, LONGEST_PAUSE_NANOS);
        problem = "Jobs wait, because the server cannot write to its disk ("
                + (Database.full(failure) ? Database.NO_ROOM : Causes.describe(failure)) + "); make room in " + folder
                + ", and they go on";
        waiting = true;
        since = System.nanoTime();
        room = folder.toFile().getUsableSpace();
        if (first) {
            LOG.warn("{}", problem);
        }
    }

    /** Returns whether a job may be tried now. */
    synchronized boolean over() {
        if (waiting) {
            long now = folder.toFile().getUsableSpace();
            boolean full = now < LEAST_ROOM && folder.toFile().getTotalSpace() > 0;
            if (!full && (now > room + LEAST_ROOM || System.nanoTime() - since >= pause)) {
                waiting = false;
            }
        }
        return !waiting;
    }

    synchronized void end() {
        if (problem != null) {
            LOG.info("Jobs no longer wait for the disk");
        }
        problem = null;
        waiting = false;
    }

    /** The problem stands while a job is tried again, since only its end shows that there was room. */
    synchronized Optional<String> problem() {
        return Optional.ofNullable(problem);
    }
}
