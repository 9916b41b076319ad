package io.camelmedia.internal.output.sink;

import io.camelmedia.api.OutputException;
import io.camelmedia.internal.base.job.Job;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Makes a live stream's sinks send each file until it is stored, and reports an outage once. Only a sink that refuses the
 * very first file, and so is likely to be the wrong one, ends the stream. A deletion is tried once.
 */
public final class PersistentSinks {
    private static final Logger LOG = LoggerFactory.getLogger(PersistentSinks.class);
    private static final long FIRST_PAUSE_MILLIS = 100;
    private static final long LONGEST_PAUSE_MILLIS = 2_000;

    private final Job stream;
    private final BooleanSupplier giveUp;
    private final Consumer<@Nullable String> onProblem;
    private final AtomicBoolean failing = new AtomicBoolean();
    private final AtomicInteger sending = new AtomicInteger();
    private volatile boolean proven;

    /** The listener is told why an outage began, and null when it is over. */
    public PersistentSinks(Job stream, BooleanSupplier giveUp, Consumer<@Nullable String> onProblem) {
        this.stream = stream;
        this.giveUp = giveUp;
        this.onProblem = onProblem;
    }

    public Sink wrap(Sink sink) {
        return new Sink() {
            @Override
            public void put(OutputFile file, Payload payload, Job job) {
                store(sink, file, payload, job);
            }

            @Override
            public void delete(OutputFile file, Job job) {
                sink.impatient().delete(file, job);
            }

            @Override
            public Optional<ByteBuffer> read(OutputFile file, Job job) {
                return sink.persisting(PersistentSinks.this::waitsOut).read(file, job);
            }

            @Override
            public Kind kind() {
                return sink.kind();
            }

            @Override
            public String place() {
                return sink.place();
            }

            @Override
            public Claim claim(String folder, String name) {
                return sink.claim(folder, name);
            }
        };
    }

    private void store(Sink sink, OutputFile file, Payload payload, Job job) {
        boolean last;
        sending.incrementAndGet();
        try {
            send(sink, file, payload, job);
        } finally {
            last = sending.decrementAndGet() == 0;
        }
        proven = true;
        // Until then, another request may have yet to report the same outage.
        if (last && failing.getAndSet(false)) {
            onProblem.accept(null);
            LOG.info("{}: its sink takes files again", stream.label());
        }
    }

    private void send(Sink sink, OutputFile file, Payload payload, Job job) {
        for (long pause = FIRST_PAUSE_MILLIS; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MILLIS)) {
            boolean known = proven;
            try {
                (known ? sink.impatient() : sink.persisting(this::waitsOut)).put(file, payload, job);
                return;
            } catch (OutputException e) {
                job.check();
                if (!known || !waitsOut(String.valueOf(e.getMessage()))) {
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
            onProblem.accept(failure);
            LOG.warn("{}; the segments of {} wait until it can", failure, stream.label());
        }
        return true;
    }
}
