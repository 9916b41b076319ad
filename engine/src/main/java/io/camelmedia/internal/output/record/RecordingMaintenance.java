package io.camelmedia.internal.output.record;

import io.camelmedia.api.MediaException;
import io.camelmedia.api.OutputException;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.catalog.Catalog;
import io.camelmedia.internal.catalog.CatalogFiles;
import io.camelmedia.internal.catalog.Recording;
import io.camelmedia.internal.catalog.RecordingFile;
import io.camelmedia.internal.catalog.RecordingLocks;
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
public final class RecordingMaintenance {
    private static final Logger LOG = LoggerFactory.getLogger(RecordingMaintenance.class);
    private static final long LONGEST_REST_MILLIS = 30_000;

    /** A sweep of a large catalog takes at most this share of the time. */
    private static final int REST_PER_WORK = 20;

    private static final int PARALLEL_STREAMS = 8;

    private final Catalog catalog;
    private final Retention retention;
    private final @Nullable Sink sink;
    private final Map<Recording, Job> sending = new ConcurrentHashMap<>();
    private final Map<Recording, MediaException> refused = new ConcurrentHashMap<>();
    private final Set<Recording> due = ConcurrentHashMap.newKeySet();
    private volatile boolean changed;
    private boolean over;

    public RecordingMaintenance(Catalog catalog, Retention retention, @Nullable Sink sink) {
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
        attempt(() -> catalog.streams().forEach(recording -> {
            try (Resources taken = new Resources()) {
                if (Files.exists(recording.busy()) && RecordingLocks.take(recording.folder(), taken)) {
                    recording.repair();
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
                    .filter(recording -> !sending.containsKey(recording) && sending.size() < PARALLEL_STREAMS)
                    .forEach(recording -> send(recording, job.sibling()));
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
                    .filter(recording -> !CatalogFiles.list(recording.unsent()).isEmpty())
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

    void begun(Recording recording, RecordingFile file) {
        if (sink != null) {
            CatalogFiles.write(recording.unsent().resolve(file.id()), "");
        }
    }

    void finished(Recording recording) {
        changed = true;
        if (sink != null) {
            due.add(recording);
        }
    }

    private void send(Recording recording, Job job) {
        sending.put(recording, job);
        due.remove(recording);
        job.detach(
                "archive",
                () -> {
                    for (Path note : CatalogFiles.list(recording.unsent())) {
                        sendOne(recording, note, job);
                    }
                    refused.remove(recording);
                    sending.remove(recording);
                },
                failure -> {
                    if (failure != null && refused.put(recording, failure) == null) {
                        LOG.warn("{}; it stays in the folder, and is tried again", failure.getMessage());
                    }
                    sending.remove(recording);
                });
    }

    private void sendOne(Recording recording, Path note, Job job) {
        String id = String.valueOf(note.getFileName());
        RecordingFile file = id.startsWith(".") ? null : recording.file(id).orElse(null);
        if (file != null && !file.open()) {
            Objects.requireNonNull(sink)
                    .put(
                            new OutputFile(
                                    recording.name(),
                                    recording.pathOf(file),
                                    file.container().contentType,
                                    OutputFile.IMMUTABLE),
                            Payload.lent(file.path()),
                            job);
            CatalogFiles.delete(note);
            changed = true;
        } else if (file == null && !recording.active()) {
            CatalogFiles.delete(note);
        }
    }

    /** Returns once the archive has all of a stream's files, or throws why it has not. */
    void awaitArchived(Recording recording, Job job) {
        if (sink == null) {
            return;
        }
        refused.remove(recording);
        due.add(recording);
        while (due.contains(recording) || sending.containsKey(recording)) {
            job.advance();
            job.pause(Job.POLL_MILLIS);
        }
        MediaException failure = refused.get(recording);
        if (failure != null) {
            throw new OutputException(
                    failure.getMessage() + "; the recording itself is whole, and is sent again later", failure);
        }
    }
}
