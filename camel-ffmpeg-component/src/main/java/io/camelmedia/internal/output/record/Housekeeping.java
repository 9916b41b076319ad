package io.camelmedia.internal.output.record;

import io.camelmedia.api.MediaException;
import io.camelmedia.api.OutputException;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.catalog.Catalog;
import io.camelmedia.internal.catalog.Folders;
import io.camelmedia.internal.catalog.Occupancy;
import io.camelmedia.internal.catalog.Piece;
import io.camelmedia.internal.catalog.Reels;
import io.camelmedia.internal.catalog.Retention;
import io.camelmedia.internal.output.sink.OutputFile;
import io.camelmedia.internal.output.sink.Payload;
import io.camelmedia.internal.output.sink.Sink;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What goes on beside the recorders of one route: repairs after a crash, retention, and sending finished files to the
 * archive. What is still to be sent is noted in the folder, so it outlives the process.
 */
public final class Housekeeping {
    private static final Logger LOG = LoggerFactory.getLogger(Housekeeping.class);
    private static final long LONGEST_REST_MILLIS = 30_000;

    /** A sweep of a large catalog takes at most this share of the time. */
    private static final int REST_PER_WORK = 20;

    private static final int PARALLEL_STREAMS = 8;

    private final Catalog catalog;
    private final Retention retention;
    private final @Nullable Sink sink;
    private final Map<Reels, Job> sending = new ConcurrentHashMap<>();
    private final Map<Reels, MediaException> refused = new ConcurrentHashMap<>();
    private final Set<Reels> due = ConcurrentHashMap.newKeySet();
    private volatile boolean changed;
    private boolean over;

    public Housekeeping(Catalog catalog, Retention retention, @Nullable Sink sink) {
        this.catalog = catalog;
        this.retention = retention;
        this.sink = sink;
    }

    Catalog catalog() {
        return catalog;
    }

    /** Works as the job's only task until the resources are closed. */
    public void start(Job job, Resources until) {
        job.detach("recordings", () -> run(job), failure -> {});
        until.own(() -> {
            job.abort();
            job.awaitDetached();
            sending.values().forEach(Job::abort);
        });
    }

    private void run(Job job) {
        attempt(() -> catalog.streams().forEach(reels -> {
            try (Resources taken = new Resources()) {
                if (Files.exists(reels.busy()) && Occupancy.take(reels.folder(), taken)) {
                    reels.repair();
                }
            }
        }));
        long rested = LONGEST_REST_MILLIS;
        for (long leastRest = 0; ; rested += Job.POLL_MILLIS) {
            if (rested >= Math.max(leastRest, changed ? 0 : LONGEST_REST_MILLIS)) {
                long began = System.nanoTime();
                changed = false;
                attempt(() -> sweep(job));
                leastRest = REST_PER_WORK * TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - began);
                rested = 0;
            }
            due.stream()
                    .filter(reels -> !sending.containsKey(reels) && sending.size() < PARALLEL_STREAMS)
                    .forEach(reels -> send(reels, job.sibling()));
            job.pause(Job.POLL_MILLIS);
        }
    }

    private void attempt(Runnable work) {
        try {
            work.run();
        } catch (MediaException e) {
            LOG.warn("The recordings in {} cannot be tidied: {}", catalog.root(), e.getMessage());
        }
    }

    private void sweep(Job job) {
        if (sink != null) {
            catalog.streams().stream()
                    .filter(reels -> !Folders.list(reels.unsent()).isEmpty())
                    .forEach(due::add);
        }
        boolean now = retention.sweep(catalog, Time.wallClock(), sink != null, job) > 0;
        if (now && !over) {
            LOG.warn(
                    "The recordings in {} stay over maxTotalSize, since the rest are marked, in use or not yet archived",
                    catalog.root());
        }
        over = now;
    }

    void begun(Reels reels, Piece piece) {
        if (sink != null) {
            Folders.write(reels.unsent().resolve(piece.id()), "");
        }
    }

    void finished(Reels reels) {
        changed = true;
        if (sink != null) {
            due.add(reels);
        }
    }

    private void send(Reels reels, Job job) {
        sending.put(reels, job);
        due.remove(reels);
        job.detach(
                "archive",
                () -> {
                    for (Path note : Folders.list(reels.unsent())) {
                        sendOne(reels, note, job);
                    }
                    refused.remove(reels);
                    sending.remove(reels);
                },
                failure -> {
                    if (failure != null && refused.put(reels, failure) == null) {
                        LOG.warn("{}; it stays in the folder, and is tried again", failure.getMessage());
                    }
                    sending.remove(reels);
                });
    }

    private void sendOne(Reels reels, Path note, Job job) {
        String id = String.valueOf(note.getFileName());
        Piece piece = id.startsWith(".") ? null : reels.file(id).orElse(null);
        if (piece != null && !piece.open()) {
            Objects.requireNonNull(sink)
                    .put(
                            new OutputFile(
                                    reels.name(),
                                    reels.pathOf(piece),
                                    piece.container().contentType,
                                    OutputFile.IMMUTABLE),
                            Payload.lent(piece.path()),
                            job);
            Folders.delete(note);
            changed = true;
        } else if (piece == null && !reels.active()) {
            Folders.delete(note);
        }
    }

    /** Returns once the archive has all of a stream's files, or throws why it has not. */
    void awaitArchived(Reels reels, Job job) {
        if (sink == null) {
            return;
        }
        refused.remove(reels);
        due.add(reels);
        while (due.contains(reels) || sending.containsKey(reels)) {
            job.advance();
            job.pause(Job.POLL_MILLIS);
        }
        MediaException failure = refused.get(reels);
        if (failure != null) {
            throw new OutputException(
                    failure.getMessage() + "; the recording itself is whole, and is sent again later", failure);
        }
    }
}
