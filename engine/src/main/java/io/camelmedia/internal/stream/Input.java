package io.camelmedia.internal.stream;

import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.job.Job;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A probed source, held open for as long as any exchange or job has a lease on it. Safe for many threads. */
public final class Input {
    private static final Logger LOG = LoggerFactory.getLogger(Input.class);

    private final Source source;
    private final Limits limits;
    private final Probe probe;
    private int leases;
    private @Nullable String lastStage;
    private boolean consumed;
    private volatile @Nullable InputPath path;

    /** A hold on the input. Closing it again does nothing. */
    public final class Lease implements AutoCloseable {
        private final AtomicBoolean open = new AtomicBoolean(true);

        private Lease() {}

        @Override
        public void close() {
            if (open.getAndSet(false)) {
                release();
            }
        }

        public Input input() {
            return Input.this;
        }
    }

    private Input(Source source, Limits limits, Probe probe) {
        this.source = source;
        this.limits = limits;
        this.probe = probe;
    }

    /** Probes a source and returns the first lease on it. The source is released if that fails. */
    public static Lease open(Source source, Limits limits, Job job) {
        source.acquire();
        try {
            Input input = new Input(source, limits, source.probe(limits, job));
            job.advance();
            return input.lease();
        } catch (RuntimeException | Error e) {
            source.release();
            throw e;
        }
    }

    public synchronized Lease lease() {
        if (leases == 0) {
            source.acquire();
        }
        leases++;
        return new Lease();
    }

    /** Returns another lease, unless all have been closed. */
    public synchronized Optional<Lease> leaseIfOpen() {
        return leases == 0 ? Optional.empty() : Optional.of(lease());
    }

    private synchronized void release() {
        if (--leases > 0) {
            return;
        }
        source.release();
        if (lastStage != null && !consumed) {
            LOG.warn(
                    "Nothing was done with {}: its route ends on {}, which only describes work; follow it with ffmpeg:package or ffmpeg:write",
                    label(),
                    lastStage);
        }
    }

    /** Notes that a stage described work, which is worth a warning if no terminal ever does it. */
    public synchronized void staged(String stage) {
        lastStage = stage;
    }

    /** Notes that a terminal took the input, or that its exchange failed and has said why. */
    public synchronized void consumed() {
        consumed = true;
    }

    /** Notes where it came from, if it is named after that. */
    public void cameFrom(@Nullable InputPath origin) {
        path = origin;
    }

    public Optional<InputPath> path() {
        return Optional.ofNullable(path);
    }

    public String label() {
        return source.label();
    }

    public Source source() {
        return source;
    }

    public Limits limits() {
        return limits;
    }

    public Probe probe() {
        return probe;
    }
}
