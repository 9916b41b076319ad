package io.camelmedia.internal.output.packaging;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.camelmedia.api.OutputException;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Workers;
import io.camelmedia.internal.output.sink.OutputFile;
import io.camelmedia.internal.output.sink.Payload;
import io.camelmedia.internal.output.sink.Sink;
import io.camelmedia.internal.stream.fanout.Statistics;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A live stream's way to its sinks, which sends each file until it is stored. Only a sink that refuses the very first, and so is
 * likely to be the wrong one, ends the stream.
 */
final class LiveStore {
    private static final Logger LOG = LoggerFactory.getLogger(LiveStore.class);
    private static final long FIRST_PAUSE_MILLIS = 100;
    private static final long LONGEST_PAUSE_MILLIS = 2_000;

    private final Packager.Destination destination;
    private final String folder;
    private final Statistics statistics;
    private final Job job;
    private final BooleanSupplier giveUp;
    private final AtomicBoolean failing = new AtomicBoolean();
    private final AtomicInteger sending = new AtomicInteger();
    private final AtomicInteger files = new AtomicInteger();
    private final AtomicLong bytes = new AtomicLong();

    LiveStore(Packager.Destination destination, String folder, Statistics statistics, Job job, BooleanSupplier giveUp) {
        this.destination = destination;
        this.folder = folder;
        this.statistics = statistics;
        this.job = job;
        this.giveUp = giveUp;
    }

    /** Describes a file by its path from the stream's folder. */
    OutputFile file(String path, String contentType, String cacheControl) {
        return new OutputFile(destination.name(), folder + path, contentType, cacheControl);
    }

    /** Returns once the file is stored. The payload stays the caller's. */
    void put(OutputFile file, Payload payload) {
        boolean last;
        sending.incrementAndGet();
        try {
            send(file, payload);
        } finally {
            last = sending.decrementAndGet() == 0;
        }
        files.incrementAndGet();
        bytes.addAndGet(payload.size());
        // Until then, another request may have yet to report the same outage.
        if (last && failing.getAndSet(false)) {
            statistics.reportProblem(destination, null);
            LOG.info("{}: its sink takes files again", job.label());
        }
    }

    private void send(OutputFile file, Payload payload) {
        Sink sink = sinkOf(file.path());
        for (long pause = FIRST_PAUSE_MILLIS; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MILLIS)) {
            boolean proven = files.get() > 0;
            try {
                (proven ? sink.impatient() : sink.persisting(this::waitsOut)).put(file, payload, job);
                break;
            } catch (OutputException e) {
                job.check();
                if (!proven || !waitsOut(String.valueOf(e.getMessage()))) {
                    throw e;
                }
                job.pause(pause);
            }
        }
    }

    private boolean waitsOut(String failure) {
        if (giveUp.getAsBoolean()) {
            return false;
        }
        if (!failing.getAndSet(true)) {
            statistics.reportProblem(destination, failure);
            LOG.warn("{}; the segments of {} wait until it can", failure, job.label());
        }
        return true;
    }

    Optional<ByteBuffer> read(OutputFile file) {
        return destination.sink().persisting(this::waitsOut).read(file, job);
    }

    void put(OutputFile file, String text) {
        put(file, Payload.inMemory(text.getBytes(UTF_8)));
    }

    /** Tries once, and returns why the file could not be deleted. It may be called after the stream's job has ended. */
    Optional<String> delete(String path, Job within) {
        try {
            sinkOf(path).impatient().delete(file(path, "application/octet-stream", OutputFile.UNCACHED), within);
            return Optional.empty();
        } catch (OutputException e) {
            return Optional.of(String.valueOf(e.getMessage()));
        }
    }

    private Sink sinkOf(String path) {
        return path.endsWith(".key")
                ? Objects.requireNonNullElse(destination.keySink(), destination.sink())
                : destination.sink();
    }

    /** Runs requests at once where the sink is remote, and returns when all are done. */
    void together(List<Runnable> requests) {
        if (requests.size() == 1 || destination.sink().kind().local()) {
            requests.forEach(Runnable::run);
            return;
        }
        Queue<Runnable> queue = new ConcurrentLinkedQueue<>(requests);
        try (Workers workers = Workers.interruptible(job)) {
            for (int i = 0; i < Math.min(requests.size(), destination.parallelUploads()); i++) {
                workers.spawn(
                        "upload",
                        () -> Stream.generate(queue::poll)
                                .takeWhile(Objects::nonNull)
                                .forEach(Runnable::run));
            }
            workers.join();
        }
    }

    int files() {
        return files.get();
    }

    long bytes() {
        return bytes.get();
    }
}
