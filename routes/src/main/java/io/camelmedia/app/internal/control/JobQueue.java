package io.camelmedia.app.internal.control;

import io.camelmedia.api.OutputException;
import io.camelmedia.api.PackageResult;
import io.camelmedia.app.internal.store.Database;
import io.camelmedia.app.internal.web.EventStream;
import io.camelmedia.app.internal.web.Problem;
import java.io.File;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.support.service.ServiceSupport;
import org.apache.camel.util.FileUtil;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs jobs on one thread, in the order in which they came. A job keeps its place, its upload and its checkpoint until its end is
 * stored, so neither a full disk nor a stop loses it. A try is stored before it begins, and is taken back if the job comes to a halt
 * in good order: what remains counted are the tries that the process did not outlive.
 */
final class JobQueue extends ServiceSupport {
    private static final Logger LOG = LoggerFactory.getLogger(JobQueue.class);
    private static final int MOST_WAITING = 1000;
    private static final int MOST_TRIES = 3;
    private static final long POLL_MILLIS = 250;
    private static final long STOP_MILLIS = 5_000;

    private final CamelContext context;
    private final Settings settings;
    private final Database database;
    private final EventStream events;
    private final Runner runner;
    private final DiskBackoff disk;
    private final Map<String, StoredJob> jobs = new ConcurrentHashMap<>();
    private final Queue<String> line = new ConcurrentLinkedQueue<>();
    private @Nullable Thread worker;
    private @Nullable String current;

    /** What became of the first job in the line, for as long as the database does not take it. */
    private @Nullable StoredJob unstored;

    /** Does a job's work. */
    interface Runner {
        PackageResult run(StoredJob job, BooleanSupplier cancelled) throws Exception;
    }

    JobQueue(CamelContext context, Settings settings, Database database, EventStream events, Runner runner) {
        this.context = context;
        this.settings = settings;
        this.database = database;
        this.events = events;
        this.runner = runner;
        disk = new DiskBackoff(settings.data());
        database.all(Database.Table.JOBS, StoredJob.class).values().stream()
                .sorted(Comparator.comparing(job -> Instant.parse(job.created())))
                .forEach(job -> {
                    jobs.put(job.id(), job.waiting() ? job.queued() : job);
                    if (job.waiting()) {
                        line.add(job.id());
                    }
                });
    }

    /** Removes what the last server was cut off in, and begins. */
    @Override
    protected void doStart() {
        Stream.of(Objects.requireNonNullElse(settings.uploads().toFile().listFiles(), new File[0]))
                .filter(folder -> !jobs.containsKey(folder.getName()))
                .forEach(FileUtil::removeDir);
        jobs.keySet().forEach(this::removeFiles);
        worker = context.getExecutorServiceManager().newThread("Media-jobs", this::work);
        worker.start();
    }

    @Override
    protected void doStop() throws InterruptedException {
        if (worker != null) {
            worker.join(STOP_MILLIS);
        }
    }

    /** A job goes on from its checkpoint, so a stop does not wait for it to finish. */
    private boolean stopping() {
        return !context.isStarted() || isStoppingOrStopped();
    }

    Collection<StoredJob> all() {
        return jobs.values();
    }

    Optional<StoredJob> find(String id) {
        return Optional.ofNullable(jobs.get(id));
    }

    private boolean waiting(String id) {
        return find(id).filter(StoredJob::waiting).isPresent();
    }

    Optional<String> problem() {
        return disk.problem();
    }

    void requireRoom() {
        if (line.size() >= MOST_WAITING) {
            throw new Problem(409, null, "There are already " + MOST_WAITING + " jobs waiting");
        }
    }

    synchronized void add(StoredJob job) {
        try {
            store(job);
        } catch (OutputException e) {
            throw notStored(e);
        }
        line.add(job.id());
        notifyAll();
    }

    synchronized void cancel(String id) {
        find(id).filter(StoredJob::waiting).ifPresent(job -> {
            change(id, () -> store(job.cancelled()));
            leave(id);
        });
    }

    synchronized void delete(String id) {
        change(id, () -> database.delete(Database.Table.JOBS, id));
        jobs.remove(id);
        leave(id);
        events.publish("job", Map.of("id", id, "state", "deleted"));
    }

    /** Stores a change that dooms a job's output. If the disk is too full even for that, the output goes first. */
    private void change(String id, Runnable write) {
        try {
            try {
                write.run();
            } catch (OutputException e) {
                if (id.equals(current) || !Database.full(e)) {
                    throw e;
                }
                FileUtil.removeDir(settings.outputs().resolve(id).toFile());
                write.run();
            }
        } catch (OutputException e) {
            throw notStored(e);
        }
    }

    private static Problem notStored(OutputException cause) {
        return new Problem(507, null, String.valueOf(cause.getMessage()));
    }

    private void store(StoredJob job) {
        database.put(Database.Table.JOBS, job.id(), job);
        show(job);
    }

    private void show(StoredJob job) {
        if (!job.equals(jobs.put(job.id(), job))) {
            events.publish("job", Map.of("id", job.id(), "state", job.state()));
        }
    }

    /** Takes a job that is over out of the line. The worker does so for the one that it is running. */
    private void leave(String id) {
        if (id.equals(current)) {
            return;
        }
        if (id.equals(line.peek())) {
            unstored = null;
            FileUtil.removeDir(settings.checkpoints().toFile());
            disk.end();
        }
        line.remove(id);
        removeFiles(id);
    }

    private void removeFiles(String id) {
        StoredJob job = jobs.get(id);
        if (job == null || !job.keepsUpload()) {
            FileUtil.removeDir(settings.uploads().resolve(id).toFile());
        }
        if (job == null || (!job.waiting() && job.result() == null)) {
            FileUtil.removeDir(settings.outputs().resolve(id).toFile());
        }
    }

    private void work() {
        try {
            for (StoredJob job = next(); job != null; job = next()) {
                finish(attempt(job));
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Waits for a job and stores its try. It returns the job as it was before that, or null at a stop. */
    private synchronized @Nullable StoredJob next() throws InterruptedException {
        while (!stopping()) {
            StoredJob job = Optional.ofNullable(line.peek()).map(jobs::get).orElse(null);
            if (job == null || !disk.over()) {
                wait(POLL_MILLIS);
            } else if (unstored != null) {
                finish(unstored);
            } else if (job.tries() >= MOST_TRIES) {
                finish(giveUp(job));
            } else if (begin(job)) {
                return job;
            }
        }
        if (unstored != null) {
            finish(unstored);
        }
        return null;
    }

    private boolean begin(StoredJob job) {
        try {
            store(job.begun());
            current = job.id();
            return true;
        } catch (OutputException e) {
            disk.begin(e);
            return false;
        }
    }

    private StoredJob giveUp(StoredJob job) {
        String why = "It was begun " + job.tries()
                + " times, and the server did not live to finish it; look for a crash or a lack of memory in the server's log"
                + (job.order().file() == null
                        ? ". Its upload stays in " + settings.uploads().resolve(job.id()) + " until the job is deleted"
                        : "");
        LOG.warn("The job {} is given up: {}", job.order().name(), why);
        return job.givenUp(why);
    }

    /** Returns what the job has become. */
    private StoredJob attempt(StoredJob job) {
        try {
            return job.done(runner.run(job, () -> stopping() || !waiting(job.id())));
        } catch (Exception | Error e) {
            if (stopping() || !waiting(job.id())) {
                return job;
            }
            if (DiskBackoff.blames(e)) {
                disk.begin(e);
                return job;
            }
            return job.failed(String.valueOf(Problem.of(e, "").getMessage()));
        }
    }

    private synchronized void finish(StoredJob outcome) {
        current = null;
        unstored = null;
        if (waiting(outcome.id())) {
            try {
                store(outcome);
            } catch (OutputException e) {
                unstored = outcome;
                disk.begin(e);
                show(outcome.queued());
            }
        }
        if (!waiting(outcome.id())) {
            leave(outcome.id());
        }
    }
}
